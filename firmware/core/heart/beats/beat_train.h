// The beats of one window, and how clearly they are a pulse.
#pragma once

#include <cmath>

#include "core/heart/beats/upstrokes.h"

namespace steadybeat {

// Intervals within this share of their median are even.
constexpr float kEvenSpread = 0.16F;

inline bool is_near(float interval, float period, float spread) {
  return std::fabs(interval - period) <= spread * period;
}

class BeatTrain {
 public:
  // An `expected_period` of zero lets the beats speak for themselves.
  BeatTrain(const PulseSlope& slope, float expected_period);

  const Upstrokes& upstrokes() const { return upstrokes_; }
  bool is_beat(int index) const;
  // Whether the interval that ends at this upstroke lies between two beats.
  bool is_interval(int index) const { return index > 0 && is_beat(index - 1) && is_beat(index); }
  float period() const { return period_; }

  // The power that all beats share and a sine does not explain, over the power in which they
  // differ. Noise of any colour stays under 3, and a finger mostly gives over 10. Zero for what
  // repeats but may not be one wave a beat.
  float clarity() const { return clarity_; }
  // One less the strong beats' mean likeness: under 0.01 for a still finger.
  float roughness() const { return roughness_; }
  bool is_clean() const;

 private:
  void drop_ripples();
  bool settle_waves_between_beats();
  void measure_clarity(float shaped_share);
  bool falls_back(const PulseSlope& slope) const;
  bool may_be_harmonic(const PulseSlope& slope) const;

  Upstrokes upstrokes_;
  float period_ = 0.0F;  // the median interval
  float clarity_ = 0.0F;
  float roughness_ = 1.0F;
};

}  // namespace steadybeat
