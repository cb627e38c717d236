#include "drivers/red_light.h"

#include <algorithm>

#include "drivers/led_current.h"

namespace steadybeat {
namespace {

// Counts for each step of current. With fewer, even the highest current would give too little.
constexpr uint32_t kDeadCounts = 50;
constexpr int32_t kRetryIntervalUs = 1000000;

}  // namespace

// Infrared moves on while red settles. Red rejoins it in the old proportion, since the core cancels
// motion by their difference.
float RedLight::take(int64_t time_us, uint32_t counts, float infrared) {
  if (!lit_ || time_us < steady_from_us_) return 0.0F;
  level_ = counts;
  settled_ = true;
  if (!returns_light() || counts >= kPpgFullScale) return 0.0F;
  const float value = static_cast<float>(counts);
  if (splice_pending_ && share_of_infrared_ > 0.0F) gain_ = share_of_infrared_ * infrared / value;
  splice_pending_ = false;
  share_of_infrared_ = gain_ * value / infrared;
  return std::max(1.0F, gain_ * value);
}

bool RedLight::adapt(int64_t now_us, uint8_t infrared_current) {
  const uint8_t before = current();
  if (!wanted_) {
    put_out();
  } else if (!lit_) {
    if (current_ == 0) current_ = infrared_current;
    lit_ = now_us >= retry_us_;
  } else if (settled_ && !returns_light()) {
    put_out();
    current_ = 0;
    retry_us_ = now_us + kRetryIntervalUs;
  } else if (settled_ && !is_in_band(level_)) {
    current_ = centred_current(current_, level_);
  }
  return current() != before;
}

// No samples come while infrared settles, so this is the time to centre red as well. Without a
// level of its own, it is taken to have changed as infrared did.
void RedLight::follow_infrared(uint8_t from_current, uint8_t to_current) {
  if (current_ == 0) return;
  current_ = lit_ && settled_ && returns_light()
                 ? centred_current(current_, level_)
                 : scaled_current(current_, from_current, to_current);
}

void RedLight::settle_until(int64_t time_us) {
  steady_from_us_ = time_us;
  settled_ = false;
  splice_pending_ = true;
}

void RedLight::restart_splice() {
  gain_ = 1.0F;
  share_of_infrared_ = 0.0F;
}

void RedLight::forget_skin() {
  put_out();
  current_ = 0;
  retry_us_ = 0;
}

bool RedLight::returns_light() const { return level_ >= kDeadCounts * current_; }

void RedLight::put_out() {
  lit_ = false;
  restart_splice();
}

}  // namespace steadybeat
