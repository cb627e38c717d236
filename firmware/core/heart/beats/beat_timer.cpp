#include "core/heart/beats/beat_timer.h"

#include <algorithm>
#include <cmath>

#include "core/heart/beats/beat_rate.h"
#include "core/heart/beats/beat_shape.h"

namespace steadybeat {
namespace {

constexpr float kStepMs = 1000.0F / kGridRateHz;

// What differs between two beats also moves them. That error adds to the variability, which
// therefore asks for more. But above 150 BPM a beat is so few samples that even its twin fails
// that.
constexpr float kTimedLikeness = 0.9F;
constexpr float kPreciseLikeness = 0.95F;
constexpr float kFastPeriod = 10.0F;
constexpr float kTimedSizeRatio = 0.6F;
// A larger change from one interval to the next is an artefact or a premature beat.
constexpr float kLargestChange = 0.25F;
// One mildly early beat can double a steady heart's RMSSD. So the variability also leaves out a
// change of this many times the usual one, unless it is small.
constexpr float kOddChange = 5.0F;
constexpr float kSmallestOddChange = 0.09F;
constexpr int kFewestChanges = 8;
constexpr int kChangeMemory = 20;

constexpr int32_t kLatestToGive = 3 * kGridRateHz;
constexpr int32_t kFreshVariabilitySteps = 5 * kGridRateHz;

}  // namespace

void BeatTimer::time(const PulseSlope& slope, const BeatTrain& train, Beats* beats) {
  const Upstrokes& upstrokes = train.upstrokes();
  for (int i = 2; i < upstrokes.count && beats->count < kMaxBeatsPerReading; ++i) {
    const int earlier = nearest_step(upstrokes[i - 1].at);
    if (slope.first() + earlier < give_from_) continue;
    const int later = nearest_step(upstrokes[i].at);
    if (later < slope.length() - kLatestToGive) continue;
    if (!ends_chain(train, i)) continue;

    const BeatMatch match = match_beats(slope, earlier, later, train.period());
    if (!match.in_view) return;
    const float growth = upstrokes[i].size / upstrokes[i - 1].size;
    const float before = upstrokes.interval(i - 1);
    if (match.likeness < kTimedLikeness || growth < kTimedSizeRatio ||
        growth * kTimedSizeRatio > 1.0F ||
        std::fabs(match.interval - before) > kLargestChange * before) {
      continue;
    }
    const bool follows = slope.first() + earlier <= last_beat_ + kSameBeatSteps;
    const float interval_ms = match.interval * kStepMs;
    last_beat_ = slope.first() + later;
    give_from_ = last_beat_ - kSameBeatSteps;
    STEADYBEAT_ON_HOST(
        timed_[beats->count] = {last_beat_, upstrokes[i].at - static_cast<float>(later), follows};)
    beats->interval_ms[beats->count++] = interval_ms;
    const bool usual = is_usual_change(std::fabs(match.interval - before) / before);
    const bool precise =
        usual && (match.likeness >= kPreciseLikeness || match.interval < kFastPeriod);
    if (precise) variability_.add(last_beat_, interval_ms, follows ? last_ms_ : 0.0F);
    last_ms_ = precise ? interval_ms : 0.0F;
  }
}

bool BeatTimer::is_usual_change(float share) {
  const float limit = std::max(kOddChange * usual_change_, kSmallestOddChange);
  changes_ = std::min(changes_ + 1, kChangeMemory);
  const bool known = changes_ > kFewestChanges;
  usual_change_ +=
      ((known ? std::min(share, limit) : share) - usual_change_) / static_cast<float>(changes_);
  return !known || share <= limit;
}

void BeatTimer::summarise(int32_t now, Beats* beats) const {
  if (now - last_beat_ <= kFreshVariabilitySteps) variability_.summarise(now, *beats);
}

}  // namespace steadybeat
