#include "core/light/oximeter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/activity/motion_level.h"

namespace steadybeat {
namespace {

// Standing moves a hand by about 0.015 g.
constexpr float kStillG = 0.03F;
// The root mean square of infrared over its level. A wrist gives about half of this.
constexpr float kWeakestPulse = 0.0005F;
constexpr float kLeastCorrelation = 0.97F;
// The rate can be ok by another light, or through motion too slight to be felt. So infrared itself
// must repeat at that rate.
constexpr float kLeastLikeness = 0.7F;
// Pressing a finger moves both lights in step, and no accelerometer feels it. But it shows as a
// second whose ratio is this share away from the others'.
constexpr float kLargestRatioChange = 0.25F;
// Motion has a ratio near 1, as low oxygen has. With no accelerometer it is told by coming with a
// swing of this many times the power.
constexpr float kMotionPowerRise = 3.0F;

// Healthy fingers give 0.35 to 0.7, and swapped LEDs the inverse. Maxim's curve is at 70% at the
// upper limit, where the calibration of any oximeter ends.
constexpr float kLowestRatio = 0.25F;
constexpr float kHighestRatio = 1.15F;

float saturation(const OxygenCurve& curve, float ratio) {
  // A parabola falls again before its top, and a lower ratio never means less oxygen.
  if (curve.a < 0.0F) ratio = std::max(ratio, -0.5F * curve.b / curve.a);
  return std::min((curve.a * ratio + curve.b) * ratio + curve.c, 100.0F);
}

}  // namespace

void Oximeter::add(const LightSwings& swings, float motion_g) {
  motion_known_ = motion_g != kUnknownMotion;
  if (!swings.has_infrared || !swings.has_red || motion_g >= kStillG) {
    still_seconds_ = 0;
    return;
  }
  Products sums = {};
  for (int i = 0; i < swings.count; ++i) {
    sums.infrared += swings.infrared[i] * swings.infrared[i];
    sums.cross += swings.infrared[i] * swings.red[i];
    sums.red += swings.red[i] * swings.red[i];
  }
  const float share = 1.0F / static_cast<float>(swings.count);
  seconds_[next_] = {share * sums.infrared, share * sums.cross, share * sums.red};
  next_ = (next_ + 1) % kSeconds;
  // One more, in which the filter forgets what came before.
  still_seconds_ = std::min(still_seconds_ + 1, kSeconds + 1);
}

Oxygen Oximeter::read(const OxygenCurve& curve, float likeness) {
  const float mean_likeness = 0.5F * (likeness + std::exchange(last_likeness_, likeness));
  if (mean_likeness < kLeastLikeness) return {};
  Products total = {};
  for (const Products& second : seconds_) {
    total.infrared += second.infrared;
    total.cross += second.cross;
    total.red += second.red;
  }
  Oxygen oxygen;
  oxygen.ratio = steady_ratio(total);
  if (oxygen.ratio == 0.0F || looks_like_motion(oxygen.ratio, total.infrared)) return {};
  last_ratio_ = oxygen.ratio;
  last_power_ = total.infrared;
  if (oxygen.ratio >= kLowestRatio && oxygen.ratio <= kHighestRatio) {
    oxygen.spo2 = std::max(saturation(curve, oxygen.ratio), 0.0F);
  }
  return oxygen;
}

bool Oximeter::looks_like_motion(float ratio, float power) const {
  return !motion_known_ && last_ratio_ > 0.0F && power > kMotionPowerRise * last_power_ &&
         ratio > (1.0F + kLargestRatioChange) * last_ratio_;
}

// Red regressed on infrared, which the weaker light's noise does not bias. Zero unless the pulse is
// strong, and of one shape in both lights.
float Oximeter::steady_ratio(const Products& total) const {
  if (total.infrared < kSeconds * kWeakestPulse * kWeakestPulse ||
      total.cross <= kLeastCorrelation * std::sqrt(total.infrared * total.red)) {
    return 0.0F;
  }
  const float ratio = total.cross / total.infrared;
  for (const Products& second : seconds_) {
    const float expected = ratio * second.infrared;
    if (std::fabs(second.cross - expected) > kLargestRatioChange * expected) return 0.0F;
  }
  return ratio;
}

}  // namespace steadybeat
