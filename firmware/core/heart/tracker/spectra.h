// Spectra of one window.
#pragma once

#include <cmath>

#include "core/dsp/inline.h"
#include "core/heart/tracker/window.h"

namespace steadybeat {
namespace tracker {

// std::complex would bring the C library's slow handling of infinities to every product.
struct Complex {
  float re;
  float im;

  STEADYBEAT_INLINE float power() const { return re * re + im * im; }
};

STEADYBEAT_INLINE Complex operator*(const Complex& a, const Complex& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

// The sine of the angle from b to a, times both lengths.
STEADYBEAT_INLINE float cross(const Complex& a, const Complex& b) {
  return a.im * b.re - a.re * b.im;
}

// Spectral magnitudes of acceleration below this are sensor noise: about 5 mg at 90 BPM.
constexpr float kMotionFloor = 0.15F;
// Well above the tallest bin of that noise, so that a still sensor seems to have no rhythm.
constexpr float kNoisePeak = 4.0F * kMotionFloor;

struct MotionMagnitudes {
  // What magnitudes are measured against: the peak, unless that is sensor noise.
  float unit() const { return peak + kNoisePeak; }
  float magnitude_at(float bpm) const { return magnitude[std::lround(bpm / kBpmPerBin)]; }
  float share_at(float bpm) const { return magnitude_at(bpm) / unit(); }
  // The magnitude at a rate, over the band's mean. The band must not be silent.
  float prominence_at(float bpm) const;

  float magnitude[kMagnitudeBins];  // over all three axes, so it is the same however they lie
  float peak;                       // in the band
};

struct MotionSpectra : MotionMagnitudes {
  explicit MotionSpectra(const Window& window);

  Complex band[kBins][kAxes];
};

struct PpgSpectra {
  explicit PpgSpectra(const Window& window);

  Complex band[kBins];
  float magnitude[kMagnitudeBins];
};

}  // namespace tracker
}  // namespace steadybeat
