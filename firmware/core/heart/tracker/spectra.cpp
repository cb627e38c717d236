#include "core/heart/tracker/spectra.h"

#include <cmath>
#include <cstring>

#include "core/dsp/fast_math.h"
#include "core/dsp/fft.h"

namespace steadybeat {
namespace tracker {
namespace {

static_assert(kFftSize == kLargestFft, "the size that a window is padded to");

void transform(const float* samples, float* data) {
  padded_real_fft(samples, kWindow, data);
  data[1] = 0.0F;  // the Nyquist term, which is packed beside DC
}

STEADYBEAT_INLINE float power_at(const float* packed, int bin) {
  return Complex{packed[2 * bin], packed[2 * bin + 1]}.power();
}

}  // namespace

MotionSpectra::MotionSpectra(const Window& window) : MotionMagnitudes() {
  float samples[kWindow];
  float data[kFftSize];
  for (int axis = 0; axis < kAxes; ++axis) {
    window.weighted_acceleration(axis, samples);
    transform(samples, data);
    const float* in = data + 2 * kFirstBin;
    for (int k = 0; k < kBins; ++k) band[k][axis] = {in[2 * k], in[2 * k + 1]};
    for (int k = 0; k < kMagnitudeBins; ++k) magnitude[k] += power_at(data, k);
  }
  for (float& value : magnitude) value = std::sqrt(value);
  peak = largest_of(magnitude + kFirstBin, kBins);
}

float MotionMagnitudes::prominence_at(float bpm) const {
  float total = 0.0F;
  for (int k = 0; k < kBins; ++k) total += magnitude[kFirstBin + k];
  return magnitude_at(bpm) * kBins / total;
}

PpgSpectra::PpgSpectra(const Window& window) {
  float samples[kWindow];
  float data[kFftSize];
  window.weighted_ppg(samples);
  transform(samples, data);
  std::memcpy(band, data + 2 * kFirstBin, sizeof band);
  for (int k = 0; k < kMagnitudeBins; ++k) magnitude[k] = std::sqrt(power_at(data, k));
}

}  // namespace tracker
}  // namespace steadybeat
