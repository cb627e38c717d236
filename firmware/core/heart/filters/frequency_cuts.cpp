#include "core/heart/filters/frequency_cuts.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/conditioning.h"
#include "core/dsp/fft.h"

namespace steadybeat {
namespace {

// A bump lower than this share of the tallest is not a peak.
constexpr float kLowestPeak = 0.2F;

void transform(float* samples, int length) {
  std::fill(samples + length, samples + kCutFftSize, 0.0F);
  real_fft(samples, kCutFftSize);
}

void add_magnitudes(const float* packed, BandSpectrum& spectrum) {
  for (int k = kFirstPulseBin; k <= kLastPulseBin; ++k) {
    const float re = packed[2 * k];
    const float im = packed[2 * k + 1];
    spectrum.bins[k] += std::sqrt(re * re + im * im);
  }
}

float tallest_fast_power(const float* packed) {
  float tallest = 0.0F;
  for (int i = 2 * (kLastPulseBin + 1); i < kCutFftSize; i += 2) {
    tallest = std::max(tallest, packed[i] * packed[i] + packed[i + 1] * packed[i + 1]);
  }
  return tallest;
}

void scale_to_unit_maximum(BandSpectrum& spectrum) {
  const float tallest = *std::max_element(spectrum.bins, spectrum.bins + kLastPulseBin + 1);
  if (tallest > 0.0F) scale(spectrum.bins, kLastPulseBin + 1, 1.0F / tallest);
}

// Zero where there is no peak.
float peak_height(const BandSpectrum& spectrum, int k) {
  const float* bin = spectrum.bins + k;
  return *bin >= kLowestPeak && *bin > bin[-1] && *bin > bin[1] ? *bin : 0.0F;
}

void divide_bins(float* packed, int first, int last, float divisor) {
  scale(packed + 2 * first, 2 * (last - first + 1), 1.0F / divisor);
}

}  // namespace

WindowMotion measure_window_motion(const SignalHistory& history, int length) {
  WindowMotion motion;
  length = std::min<int32_t>(length, history.unbroken_motion(MotionSensor::kAccelerometer));
  if (length < kGridRateHz) return motion;
  float samples[kCutFftSize];
  const auto read_axis = [&](int axis) {
    history.read_motion(MotionSensor::kAccelerometer, axis, length, samples);
    return remove_trend(samples, length);
  };
  float power = 0.0F;
  for (int axis = 0; axis < kAxes; ++axis) {
    const float level_g = read_axis(axis);
    power += level_g * level_g;
  }
  motion.level_g = std::sqrt(power);
  if (!motion.moving()) return motion;
  // Magnitudes are added, not complex values, which could cancel and would depend on the wrist.
  float fast_power = 0.0F;
  for (int axis = 0; axis < kAxes; ++axis) {
    read_axis(axis);
    transform(samples, length);
    add_magnitudes(samples, motion.spectrum);
    fast_power += tallest_fast_power(samples);
  }
  motion.fast_peak_share = 2.0F * fast_power / (power * static_cast<float>(length * kCutFftSize));
  scale_to_unit_maximum(motion.spectrum);
  return motion;
}

void cut_frequencies(float* samples, int length, const BandSpectrum& motion,
                     const MotionFilterParameters& parameters, int match_bins) {
  transform(samples, length);
  BandSpectrum ppg;
  add_magnitudes(samples, ppg);
  scale_to_unit_maximum(ppg);

  samples[1] *= parameters.r_low / parameters.r_high;  // the Nyquist bin is packed among the low
  divide_bins(samples, 0, kFirstPulseBin - 1, parameters.r_low);
  divide_bins(samples, kFirstPulseBin, kLastMidBin, parameters.r_mid);
  divide_bins(samples, kLastPulseBin + 1, kCutFftSize / 2 - 1, parameters.r_high);

  for (int k = kFirstPulseBin; k <= kLastPulseBin; ++k) {
    const float ppg_peak = peak_height(ppg, k);
    if (ppg_peak == 0.0F) continue;
    float motion_peak = 0.0F;
    for (int near = k - match_bins; near <= k + match_bins; ++near) {
      motion_peak = std::max(motion_peak, peak_height(motion, near));
    }
    if (motion_peak == 0.0F) continue;
    // The tallest peaks of both spectra tie at 1, give or take the rounding; motion wins the tie.
    constexpr float kTie = 1e-6F;
    const bool motion_is_taller = motion_peak + kTie >= ppg_peak;
    divide_bins(samples, k - 1, k + 1, motion_is_taller ? parameters.r_acc : parameters.r_accr);
  }
  inverse_real_fft(samples, kCutFftSize);
}

}  // namespace steadybeat
