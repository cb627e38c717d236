#include "core/heart/beats/pulse_slope.h"

#include <cmath>

namespace steadybeat {
namespace {

constexpr float kDriftRate = 0.08F;      // a high-pass at 0.3 Hz, below the slowest pulse
constexpr float kRoundingNoise = 4e-6F;  // of the level

// Sums the slope back into a wave with no level.
constexpr float kWaveMemory = 0.93F;
// A narrow pulse can fall as steeply as it rises, and then only its peaks show which way is up.
constexpr float kWeightOfPeaks = 1.0F;

float skewness(float squares, float cubes, float count) {
  return squares > 0.0F ? cubes / squares * std::sqrt(count / squares) : 0.0F;
}

}  // namespace

PulseSlope::PulseSlope(const SignalHistory& history, int channel, int samples, bool inverted)
    : length_(samples - 2), first_(history.end() - samples + 1), sign_(inverted ? -1.0F : 1.0F) {
  history.read_ppg(channel, samples, levels_);
  float drift = (levels_[kGridRateHz] - levels_[0]) * (2.0F / kGridRateHz);
  const float sign = sign_;
  const float* level = levels_;
  float* value = values_;
  const float* const end = values_ + length_;
  do {
    const float slope = level[2] - level[0] - drift;
    ++level;
    drift += kDriftRate * slope;
    *value++ = sign * slope;
  } while (value != end);
}

float PulseSlope::uprightness() const {
  float size = rounding();
  for (int i = 0; i < length_; ++i) size += std::fabs(values_[i]);
  if (size <= 0.0F) return 0.0F;
  const float scale = 1.0F / size;  // keeps the cubes finite in any unit
  float wave = 0.0F;
  float slope_squares = 0.0F;
  float slope_cubes = 0.0F;
  float wave_squares = 0.0F;
  float wave_cubes = 0.0F;
  for (int i = 0; i < length_; ++i) {
    const float slope = scale * values_[i];
    wave = kWaveMemory * wave + slope;
    slope_squares += slope * slope;
    slope_cubes += slope * slope * slope;
    wave_squares += wave * wave;
    wave_cubes += wave * wave * wave;
  }
  const float count = static_cast<float>(length_);
  return skewness(slope_squares, slope_cubes, count) +
         kWeightOfPeaks * skewness(wave_squares, wave_cubes, count);
}

void PulseSlope::set_inverted(bool inverted) {
  if (inverted == is_inverted()) return;
  sign_ = -sign_;
  float* value = values_;
  const float* const end = values_ + length_;
  do {
    *value = -*value;
  } while (++value != end);
}

void PulseSlope::smooth() {
  float before = values_[0];
  for (int i = 1; i + 1 < length_; ++i) {
    const float here = values_[i];
    values_[i] = (before + here + values_[i + 1]) * (1.0F / 3.0F);
    before = here;
  }
}

float PulseSlope::level(float position) const {
  const int whole = static_cast<int>(position);
  const float* const before = levels_ + whole + 1;
  return sign_ * (before[0] + (position - static_cast<float>(whole)) * (before[1] - before[0]));
}

float PulseSlope::rounding() const { return kRoundingNoise * std::fabs(levels_[length_]); }

}  // namespace steadybeat
