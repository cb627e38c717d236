#include "core/heart/beats/beat_timer.h"

#include <cmath>

#include "core/heart/beats/beat_match.h"
#include "core/heart/beats/beat_rate.h"

namespace steadybeat {
namespace {

constexpr float kStepMs = 1000.0F / kGridRateHz;

constexpr float kTimedLikeness = 0.9F;
constexpr float kTimedSizeRatio = 0.6F;
// A larger change from one interval to the next is an artefact or a premature beat.
constexpr float kLargestChange = 0.25F;

constexpr int32_t kLatestToGive = 3 * kGridRateHz;
constexpr int32_t kFreshVariabilitySteps = 5 * kGridRateHz;

}  // namespace

void BeatTimer::time(const PulseSlope& slope, const BeatTrain& train, bool counted, Beats* beats) {
  const Upstrokes& upstrokes = train.upstrokes();
  const BeatExtent extent(train.period());
  const int last_in_view = slope.length() - 1 - extent.after - BeatExtent::kSlack;
  for (int i = 2; i < upstrokes.count && beats->count < kMaxBeatsPerReading; ++i) {
    const int earlier = nearest_step(upstrokes[i - 1].at);
    if (slope.first() + earlier < give_from_) continue;
    const int later = nearest_step(upstrokes[i].at);
    if (later > last_in_view) return;
    if (later < slope.length() - kLatestToGive) continue;
    if (!(counted ? train.is_interval(i) : ends_chain(train, i))) continue;

    const BeatMatch match = match_beats(slope, earlier, later, extent);
    const float before = upstrokes.interval(i - 1);
    if (match.likeness < kTimedLikeness || match.size_ratio < kTimedSizeRatio ||
        std::fabs(match.interval - before) > kLargestChange * before) {
      continue;
    }
    const bool follows = slope.first() + earlier <= last_beat_ + kSameBeatSteps;
    const float interval_ms = match.interval * kStepMs;
    last_beat_ = slope.first() + later;
    give_from_ = last_beat_ - kSameBeatSteps;
    variability_.add(last_beat_, interval_ms, follows ? last_ms_ : 0.0F);
    beats->interval_ms[beats->count++] = last_ms_ = interval_ms;
  }
}

void BeatTimer::summarise(int32_t now, Beats* beats) const {
  if (now - last_beat_ <= kFreshVariabilitySteps) variability_.summarise(now, *beats);
}

}  // namespace steadybeat
