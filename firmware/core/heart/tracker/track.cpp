#include "core/heart/tracker/track.h"

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

// Pedalling moves a hand on the handlebar by about 0.04 g.
constexpr float kFaintestRhythmG = 0.025F;
constexpr float kRhythmShare = 0.25F;  // of the acceleration's strongest rhythm
// Fidgeting is as strong at every rate, and does not make a pulse this clear.
constexpr float kClearConfidence = 0.98F;
constexpr float kRhythmProminence = 2.0F;

bool lies_on_rhythm(const RateEstimate& estimate, const MotionMagnitudes& motion) {
  if (motion.share_at(estimate.bpm) <= kRhythmShare) return false;
  return estimate.confidence < kClearConfidence ||
         motion.prominence_at(estimate.bpm) >= kRhythmProminence;
}

}  // namespace

void Track::predict(const TrackerModel& model, const float* window) {
  if (followed_bpm_ > 0.0F) belief_ = RateDistribution::around(followed_bpm_);
  followed_bpm_ = 0.0F;
  belief_.predict(model, window);
}

RateEstimate Track::conclude(const TrackerModel& model, const Evidence& evidence,
                             const RateDistribution& likelihood, const MotionMagnitudes& motion,
                             float motion_g) {
  const float bpm = belief_.median_bpm();
  const float confidence =
      confidence_.update(model, evidence, belief_, likelihood, agreement_, bpm);
  const RateEstimate estimate{clamp(bpm, kLowestBpm, kHighestBpm), confidence};
  on_rhythm_ = motion_g > kFaintestRhythmG && lies_on_rhythm(estimate, motion);
  return gate_.apply(estimate, on_rhythm_);
}

}  // namespace tracker
}  // namespace steadybeat
