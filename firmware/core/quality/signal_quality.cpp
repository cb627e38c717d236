#include "core/quality/signal_quality.h"

#include <algorithm>

namespace steadybeat {
namespace {

// The estimators carry on across a gap up to this long, with the signal held level in it.
constexpr int32_t kLongestMendedGap = 2 * kGridRateHz;
constexpr int32_t kLongestStartUp = 3 * kGridRateHz + kGridLag;
constexpr int kMostRestarts = 3;
constexpr int32_t kLongestUsable = 60 * kGridRateHz;
// A dim green has 6% of the level of infrared.
constexpr float kDimmestShare = 0.01F;

}  // namespace

Condition SignalQuality::assess(const SignalHistory& history, bool skin_lost) {
  Condition condition = {history.unbroken_ppg() == 0, true, true, true, 0, {}, {}};
  bool broken = true;
  bool some_calmed = false;
  bool others_constant = true;
  float brightest = 0.0F;
  for (int c = 0; c < channels_; ++c) {
    monitors_[c].close_second();
    if (!monitors_[c].flat()) brightest = std::max(brightest, monitors_[c].highest_level());
  }
  for (int c = 0; c < channels_; ++c) {
    const ChannelMonitor& monitor = monitors_[c];
    const bool idle = monitor.flat() || monitor.highest_level() < kDimmestShare * brightest;
    condition.clipped[c] = monitor.clipped();
    condition.flat &= monitor.flat();
    condition.dark &= monitor.dark() || idle;
    condition.saturated &= monitor.saturated() || monitor.flat();
    broken &= monitor.level_jumped() || idle;
    some_calmed |= monitor.calmed();
    others_constant &= monitor.calmed() || monitor.constant();
  }
  for (int c = 0; c < channels_; ++c) {
    condition.usable[c] =
        !monitors_[c].flat() && (condition.saturated || !monitors_[c].saturated());
  }

  if (!started_ || history.ppg_gap_length() > kLongestMendedGap) {
    usable_from_ = std::max(usable_from_, history.end() - history.unbroken_ppg());
  }
  started_ |= !condition.silent;
  if (broken || skin_lost) usable_from_ = history.end();
  condition.flat |= skin_lost;
  condition.silent &= !skin_lost;  // the driver has put the sensor to sleep
  // Waiting a second for a clean start is quicker than waiting for a transient to leave the window.
  // A pulse with one tall beat every two seconds calms for ever, so it is done only a few times.
  if (history.end() - usable_from_ >= kLongestStartUp) {
    restarts_ = 0;
  } else if (some_calmed && others_constant && restarts_ < kMostRestarts) {
    usable_from_ = std::max(usable_from_, history.end() - kGridRateHz);
    ++restarts_;
  }
  condition.usable_seconds = static_cast<int>(
      std::min(history.end() - usable_from_ + kGridLag, kLongestUsable) / kGridRateHz);
  return condition;
}

void SignalQuality::pulse_found() {
  for (ChannelMonitor& monitor : monitors_) monitor.pulse_found();
}

}  // namespace steadybeat
