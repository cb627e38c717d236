#include "core/light/shared_motion.h"

#include <algorithm>

#include "core/dsp/dot_product.h"
#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace {

// The factor is infrared regressed on red, over about 3 s.
constexpr float kMeanRate = 1.0F / (3 * kGridRateHz);
// A red that swings by less than a wrist's pulse is left in.
constexpr float kRedFloor = 0.0003F;
// Motion has given factors up to the first. A healthy pulse gives the second or more, so then it is
// the pulse that the lights share, and there is nothing to cancel.
constexpr float kLargestFactor = 1.5F;
constexpr float kPulseFactor = 1.7F;

// At rest all that the lights share is the pulse, so the factor fades in with the motion.
constexpr float kFullMotionG = 0.15F;
constexpr float kLeastMotionG = 0.05F;
constexpr int kWindowS = 8;

constexpr float kSwampingSize = 4.0F;
// A wrist at rest gives up to a third of this, and any motion swamps that.
constexpr float kFingerPulse = 0.001F;
constexpr float kStillG = 0.02F;

}  // namespace

void SharedMotionCanceller::step(const LightSwings& swings, float motion_g, float* difference) {
  const float fade = clamp(motion_g / kFullMotionG, 0.0F, 1.0F);
  const float fade_step = (fade - fade_) / static_cast<float>(std::max(swings.count, 1));
  float cross = cross_;
  float red_power = red_power_;
  float share = fade_;
  for (int i = 0; i < swings.count; ++i) {
    const float infrared = swings.infrared[i];
    const float red = swings.red[i];
    cross += kMeanRate * (infrared * red - cross);
    red_power += kMeanRate * (red * red - red_power);
    const float factor = clamp(cross / (red_power + kRedFloor * kRedFloor), 0.0F, kLargestFactor);
    share += fade_step;
    difference[i] = infrared - share * factor * red;
  }
  const bool faded_out = red_power < kNegligibleSwing * kNegligibleSwing;
  cross_ = faded_out ? 0.0F : cross;
  red_power_ = faded_out ? 0.0F : red_power;
  fade_ = fade;

  const bool cancelled =
      swings.has_red && motion_g >= kLeastMotionG && cross < kPulseFactor * red_power;
  seconds_left_ = !swings.has_infrared ? 0 : cancelled ? kWindowS : std::max(seconds_left_ - 1, 0);
  if (motion_g < kStillG && swings.has_infrared) follow_resting_pulse(swings);
}

// It can only double in a second, so a jolt does not pass for a strong pulse.
void SharedMotionCanceller::follow_resting_pulse(const LightSwings& swings) {
  const float power =
      dot(swings.infrared, swings.infrared, swings.count) / static_cast<float>(swings.count);
  const float most = 2.0F * std::max(resting_power_, kRedFloor * kRedFloor);
  resting_power_ = std::min(0.5F * (resting_power_ + power), most);
}

SharedMotion SharedMotionCanceller::motion() const {
  if (seconds_left_ == 0) return SharedMotion::kNone;
  const bool mild = resting_power_ > kFingerPulse * kFingerPulse &&
                    cross_ < kSwampingSize * kSwampingSize * resting_power_;
  return mild ? SharedMotion::kMild : SharedMotion::kSwamping;
}

}  // namespace steadybeat
