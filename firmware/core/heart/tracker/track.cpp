#include "core/heart/tracker/track.h"

#include <algorithm>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

// Pedalling moves a hand on the handlebar by about 0.04 g.
constexpr float kFaintestRhythmG = 0.025F;
constexpr float kFaintestRhythmLevel = -0.45F;  // the same, as a feature
constexpr float kRhythmShare = 0.25F;           // of the acceleration's strongest rhythm
// Fidgeting is as strong at every rate, and does not make a pulse this clear.
constexpr float kClearConfidence = 0.98F;
constexpr float kRhythmProminence = 2.0F;
// Nearly three times the power beside it. Noise that a track follows seldom keeps that up.
constexpr float kClearRidge = 1.5F;
// Such a track shows the wearer's usual rate, even if it is not proven.
constexpr float kConvincingConfidence = 0.9F;

bool lies_on_rhythm(const RateEstimate& estimate, const MotionMagnitudes& motion) {
  if (motion.share_at(estimate.bpm) <= kRhythmShare) return false;
  return estimate.confidence < kClearConfidence ||
         motion.prominence_at(estimate.bpm) >= kRhythmProminence;
}

Ground ground_of(const RateEstimate& estimate, float lasting_ridge, const Evidence& evidence,
                 const Context& context) {
  if (context.motion_g > kFaintestRhythmG && lies_on_rhythm(estimate, context.motion)) {
    return Ground::kRhythm;
  }
  if (evidence.window[kLastingMotionLevel] <= kFaintestRhythmLevel) return Ground::kClear;
  const Rhythms lasting = context.memory.rhythms().find(estimate.bpm);
  if (lasting.at_rate) return Ground::kRhythm;
  return lasting.anywhere && lasting_ridge < kClearRidge ? Ground::kNoise : Ground::kClear;
}

RateEstimate suspected(const RateEstimate& estimate) {
  return {estimate.bpm, std::min(estimate.confidence, kSuspectConfidence)};
}

}  // namespace

void Track::follow(const RateEstimate& rate, float motion_g) {
  followed_bpm_ = rate.bpm;
  calibration_.follow(rate.bpm);
  gate_.follow(rate.bpm);
  usual_.feel(motion_g);
  usual_.observe(rate.confidence);
  if (rate.confidence >= kOkConfidence) usual_.learn(rate.bpm);
}

void Track::predict(const TrackerModel& model, const float* window) {
  if (followed_bpm_ > 0.0F) belief_ = RateDistribution::around(followed_bpm_);
  followed_bpm_ = 0.0F;
  belief_.predict(model, window);
}

RateEstimate Track::conclude(const TrackerModel& model, const Evidence& evidence,
                             const RateDistribution& likelihood, const Context& context) {
  STEADYBEAT_ON_HOST(likelihood_ = likelihood;)
  // What was last trusted moves with the effort, as the heart does.
  const float expected_change_bpm = model.effort_bpm * usual_.feel(context.motion_g);
  calibration_.expect(expected_change_bpm);
  gate_.expect(expected_change_bpm);

  const float median_bpm = belief_.median_bpm();
  own_ = {clamp(median_bpm, kLowestBpm, kHighestBpm),
          confidence_.update(model, evidence, belief_, likelihood, agreement_, median_bpm)};
  RateEstimate estimate{own_.bpm,
                        calibration_.correct(model, own_, context.memory.long_spectrum())};

  ground_ = ground_of(own_, calibration_.cues()[kLastingRidge], evidence, context);
  const bool suspect = !gate_.update_lock(estimate, ground_) && ground_ != Ground::kClear;
  const bool convincing = estimate.confidence >= kConvincingConfidence;
  // Only a rhythm is a reason to leave the track. In noise it is still the best guess.
  if (suspect && on_rhythm()) {
    own_ = suspected(own_);
    estimate = suspected(estimate);
  }
  usual_.observe(estimate.confidence);
  estimate.bpm = usual_.temper(model, estimate);
  estimate.bpm = gate_.hold_rate(estimate);
  if (gate_.anchored() || convincing) usual_.learn(own_.bpm);
  return suspect ? suspected(estimate) : estimate;
}

}  // namespace tracker
}  // namespace steadybeat
