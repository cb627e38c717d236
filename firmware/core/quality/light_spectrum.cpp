#include "core/quality/light_spectrum.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"
#include "core/dsp/fft.h"
#include "core/dsp/sine_table.h"
#include "core/reading.h"

namespace steadybeat {
namespace {

constexpr int kLongestSeconds = 8;
constexpr float kTiny = 1e-12F;       // against a largest swing of 1
constexpr float kFlatSwing = 1e-30F;  // its inverse could overflow
// The mean of noise's power over its geometric mean: e to Euler's constant.
constexpr float kMeanOverGeometric = 1.781F;
constexpr float kDistortion = 0.025F * 0.025F;

// The noise about a second harmonic is measured from clear of the first to this far beyond it.
constexpr float kClearOfFirst = 1.45F;
constexpr float kBeyondSecondBpm = 100.0F;
constexpr float kNoiseReachesBpm = 450.0F;
// The grid's filter takes about this much from white noise, times the bin squared.
constexpr float kGridLoss = 5e-4F;

// In bins: half a tone's own width, and the stretch beside it.
constexpr int kLobe = 4;
constexpr int kFlank = 5;

constexpr float kFastestWanderBpm = 80.0F;
constexpr float kSlowestNoiseBpm = 250.0F;

}  // namespace

LightSpectrum::LightSpectrum(const SignalHistory& history, int channel, int usable_seconds) {
  const int length = std::min(usable_seconds, kLongestSeconds) * kGridRateHz - kGridLag;
  float* data = power_;
  history.read_ppg(channel, length, data);
  const float first = data[0];  // keeps the level out of the rounding
  float sum = 0.0F;
  float swing = 0.0F;
  for (int i = 0; i < length; ++i) {
    sum += data[i] -= first;
    swing = std::max(swing, std::fabs(data[i]));
  }
  const float mean = sum / static_cast<float>(length);
  const float scale = swing > kFlatSwing ? 1.0F / swing : 0.0F;
  for (int i = 0; i < length; ++i) {
    const float hann = 1.0F - cosine_at(static_cast<uint32_t>(i * kStepsPerTurn / length));
    data[i] = (data[i] - mean) * scale * hann;
  }
  std::fill(data + length, data + kSize, 0.0F);
  real_fft(data, kSize);
  for (int k = 1; k < kSize / 2; ++k) {
    power_[k] = (data[2 * k] * data[2 * k] + data[2 * k + 1] * data[2 * k + 1] + kTiny) *
                (1.0F + kGridLoss * static_cast<float>(k * k));
  }
}

float LightSpectrum::weaker_harmonic(float bpm) const {
  const float first = line_at(bpm);
  const float around = noise(bin_of(kClearOfFirst * bpm),
                             bin_of(std::max(2.0F * bpm + kBeyondSecondBpm, kNoiseReachesBpm)));
  const float second = line_at(2.0F * bpm);
  return fast_log2(std::min(first, second) / (around + kDistortion * std::max(first, second)));
}

float LightSpectrum::tone(float bpm) const {
  const int middle = bin_of(bpm);
  const float below = noise(std::max(1, middle - kLobe - kFlank), middle - kLobe);
  const float above = noise(middle + kLobe, middle + kLobe + kFlank);
  return fast_log2(line_at(bpm) / std::max(below, above));
}

float LightSpectrum::slow_wander() const {
  const int middle = bin_of(kFastestWanderBpm);
  const float slow = std::max(mean(1, middle), mean(middle, bin_of(kHighestBpm)));
  return fast_log2(slow / noise(bin_of(kSlowestNoiseBpm), bin_of(kNoiseReachesBpm)));
}

float LightSpectrum::mean(int first, int last) const {
  float sum = 0.0F;
  for (int k = first; k <= last; ++k) sum += power_[k];
  return sum / static_cast<float>(last - first + 1);
}

int LightSpectrum::bin_of(float bpm) {
  return (static_cast<int>(bpm * (2.0F * kSize / (60.0F * kGridRateHz))) + 1) / 2;
}

// A bin either side allows for a rate that is a little off.
float LightSpectrum::line_at(float bpm) const { return largest_of(power_ + bin_of(bpm) - 1, 3); }

// From the geometric mean, which a few lines hardly move.
float LightSpectrum::noise(int first, int last) const {
  float sum = 0.0F;
  for (int k = first; k <= last; ++k) sum += fast_log2(power_[k]);
  return kMeanOverGeometric * fast_exp2(sum / static_cast<float>(last - first + 1));
}

}  // namespace steadybeat
