// The plain spectrum of one PPG channel, for telling what a still sensor sees.
#pragma once

#include "core/dsp/signal_history.h"

namespace steadybeat {

// Every measure is a ratio of powers, as a base-2 logarithm.
class LightSpectrum {
 public:
  // Of the last 8 s, or of `usable_seconds` if that is less.
  LightSpectrum(const SignalHistory& history, int channel, int usable_seconds);

  // The weaker of the lines at the rate and at twice it, over the noise about the second. One under
  // a twentieth of the other, which a sensor's own distortion may give, is lost in that noise.
  float weaker_harmonic(float bpm) const;
  // At the rate, over the noise on its louder side.
  float tone(float bpm) const;
  // The slow changes that breathing and a pulse give, over the noise at 4 to 7.5 Hz.
  float slow_wander() const;

 private:
  static constexpr int kSize = 256;

  static int bin_of(float bpm);
  float line_at(float bpm) const;
  float mean(int first, int last) const;
  float noise(int first, int last) const;

  float power_[kSize];
};

}  // namespace steadybeat
