#include "core/heart/beats/stop_monitor.h"

#include <algorithm>

namespace steadybeat {
namespace {

// How like the clean pulse a wave must be. Noise makes one such wave now and then, but seldom two a
// period apart. It has many tries in a stop, so more is asked to end one.
struct Resemblance {
  float likeness;
  float size_factor;
  float period_spread;
};
constexpr Resemblance kToGoOn = {0.94F, 2.5F, 0.3F};
constexpr Resemblance kToReturn = {0.98F, 1.4F, 0.15F};

// Silences, in grid steps. One missed beat is borne, within these limits, and so is any one period.
// A beat takes a while to come into view, and an irregular pulse has longer pauses.
constexpr int32_t kShortestSilence = 45;
constexpr int32_t kLongestSilence = 57;
constexpr int32_t kViewLag = 22;
constexpr int32_t kIrregularExtra = 25;

// A pulse that keeps breaking off, as on a restless wrist, is not watched again so soon.
constexpr int kSecondsToClean = 4;
constexpr int kSecondsAfterStop = 20;
constexpr int kLongestStopS = 8;

}  // namespace

void StopMonitor::watch(const PulseSlope& slope, const BeatTrain& train, bool counted) {
  const Upstrokes& upstrokes = train.upstrokes();
  const Resemblance& asked = stopped_s_ > 0 && !counted ? kToReturn : kToGoOn;
  const auto is_alike = [&](int i) {
    const float rise = upstrokes[i].size * upstrokes.usual_rise;
    return upstrokes[i].likeness >= asked.likeness && rise * asked.size_factor > rise_ &&
           rise < asked.size_factor * rise_;
  };
  for (int i = upstrokes.count - 1; i > 0; --i) {
    if (!is_alike(i)) continue;
    const bool paired =
        is_alike(i - 1) && is_near(upstrokes.interval(i), period_, asked.period_spread);
    if (paired || (counted && upstrokes[i].likeness >= kToReturn.likeness)) {
      last_beat_ = std::max(last_beat_, slope.first() + static_cast<int32_t>(upstrokes[i].at));
      return;
    }
  }
}

void StopMonitor::note_clean(const BeatTrain& train) {
  rise_ = train.upstrokes().usual_rise;
  period_ = train.period();
  if (clean_s_ < kSecondsToClean) ++clean_s_;
}

bool StopMonitor::step(int32_t now, bool irregular) {
  const auto period = static_cast<int32_t>(period_);
  const int32_t patience =
      std::max(
          {kShortestSilence, std::min(2 * period + kViewLag, kLongestSilence), period + kViewLag}) +
      (irregular ? kIrregularExtra : 0);
  const bool silent = now - last_beat_ >= patience;
  if (silent && clean_s_ == kSecondsToClean && ++stopped_s_ <= kLongestStopS) return true;
  if (silent) clean_s_ = std::min(clean_s_, 0);
  if (stopped_s_ > 0) clean_s_ = kSecondsToClean - kSecondsAfterStop;
  stopped_s_ = 0;
  return false;
}

}  // namespace steadybeat
