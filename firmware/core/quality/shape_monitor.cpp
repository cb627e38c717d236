#include "core/quality/shape_monitor.h"

#include <algorithm>
#include <cmath>

#include "core/activity/motion_level.h"
#include "core/dsp/fast_math.h"
#include "core/dsp/inline.h"
#include "core/quality/light_spectrum.h"
#include "core/quality/pure_tone.h"

namespace steadybeat {
namespace {

// A moving pulse often shows no harmonic, so none is demanded. But up to this much motion, a light
// that was found to have none must still show one.
constexpr float kVigorousMotionG = 0.15F;

// A look is costly. A confident rate gets one in each second that it takes to become `ok`, and then
// once a period or when it has moved.
constexpr int kPeriodS = 8;
constexpr int kMovingPeriodS = 16;
constexpr float kMovedBpm = 10.0F;

// In base-2 logarithms of power. Noise alone seldom puts four times its mean at the harmonic.
constexpr float kChanceHarmonic = 2.2F;
constexpr float kMostProofOfOneLook = 3.0F;
constexpr float kProofInMotion = 1.0F;
constexpr float kProofOfBeats = 1.5F;  // a noisy sine is counted now and then, but never as clean
constexpr float kEnoughProof = 1.0F;
constexpr float kMostProof = 4.0F;
constexpr float kMostDisproof = -9.0F;
// A pulse this tall would have shown its harmonic.
constexpr float kTallTone = 4.7F;
// Skin gives far more slow change than fast. One look is too noisy to say that it does not.
constexpr float kSkinWander = 1.6F;
constexpr float kPlainWander = 4.0F;
constexpr float kWanderRate = 0.25F;

}  // namespace

Shape ShapeMonitor::step(const SignalHistory& history, int channel, int usable_seconds,
                         float motion_g, const RateEstimate& rate) {
  const bool confident = rate.confidence >= kOkConfidence;
  const bool steady = confident && std::fabs(rate.bpm - looked_at_bpm_) < kMovedBpm;
  confident_s_ = steady ? confident_s_ + 1 : 0;
  const bool settled = proof_ == kMostProof && confident_s_ >= kSecondsToOk;
  const bool moving = motion_g > kStillMotionG;
  if (settled && confident_s_ % (moving ? kMovingPeriodS : kPeriodS) != 0) return Shape::kPulse;
  looked_at_bpm_ = rate.bpm;
  if (!moving) {
    look(history, channel, usable_seconds, rate, kMostProofOfOneLook);
    return wander_ < kSkinWander && rate.confidence < kSuspectConfidence ? Shape::kNoise : shape();
  }
  if (!confident) return shape();
  // Light that follows the motion can put a line where the harmonic would be, so a sine is sought
  // beneath it, and the doubt of one fades only slowly.
  if (is_pure_tone(history, channel, usable_seconds, rate.bpm) ||
      is_pure_tone_beside_motion(history, channel, usable_seconds, rate.bpm)) {
    proof_ = std::max(std::min(proof_, kEnoughProof) - kProofInMotion, kMostDisproof);
    without_proof_ = Shape::kTone;
  } else if (motion_g > kVigorousMotionG || proof_ >= 0.0F) {
    proof_ = std::min(proof_ + kProofInMotion, kMostProof);
  } else {
    look(history, channel, usable_seconds, rate, kProofInMotion);
  }
  return shape();
}

Shape ShapeMonitor::take_beats_as_proof(bool clean) {
  proof_ = clean ? kMostProof : std::min(proof_ + kProofOfBeats, kMostProof);
  wander_ = kPlainWander;
  confident_s_ = 0;
  return shape();
}

STEADYBEAT_OUT_OF_LINE void ShapeMonitor::look(const SignalHistory& history, int channel,
                                               int usable_seconds, const RateEstimate& rate,
                                               float most_proof) {
  const LightSpectrum spectrum(history, channel, usable_seconds);
  const float proof = spectrum.weaker_harmonic(rate.bpm) - kChanceHarmonic;
  // A rate in doubt may just be the wrong place to look, so it can only use up the proof there is.
  const bool credible = rate.confidence >= kSuspectConfidence;
  const float least = credible ? kMostDisproof : std::min(proof_, 0.0F);
  proof_ = clamp(proof_ + std::min(proof, credible ? most_proof : 0.0F), least, kMostProof);
  if (proof < 0.0F || proof_ >= 0.0F) {
    const bool tone = proof < 0.0F && spectrum.tone(rate.bpm) > kTallTone;
    without_proof_ = tone ? Shape::kTone : Shape::kUnproven;
  }
  wander_ += kWanderRate * (std::min(spectrum.slow_wander(), kPlainWander) - wander_);
}

Shape ShapeMonitor::shape() const {
  return proof_ >= kEnoughProof ? Shape::kPulse : without_proof_;
}

}  // namespace steadybeat
