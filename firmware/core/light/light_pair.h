// Infrared and red on one scale: the logarithm of each, in the band of the pulse.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"
#include "core/light/light.h"

namespace steadybeat {

// A light that has stopped is set to zero below this, since subnormal numbers are slow.
constexpr float kNegligibleSwing = 1e-12F;

// What is new since the last second, oldest first. 0.01 is one per cent of a light's level.
struct LightSwings {
  // One sensor can lag another, so a second may bring more than its share.
  static constexpr int kCapacity = 2 * kGridRateHz;

  int count;
  // False for a light that is dark, stuck, absent or stored without its DC level. It then counts
  // as standing still.
  bool has_infrared;
  bool has_red;
  float infrared[kCapacity];
  float red[kCapacity];
};

class LightPair {
 public:
  explicit LightPair(const PpgLayout& layout);

  // Call once a second, if the layout has both lights.
  void step(const SignalHistory& history, LightSwings* out);

  int infrared_channel() const { return infrared_channel_; }
  int red_channel() const { return red_channel_; }

 private:
  // Butterworth, of the second order at each edge. It takes the slopes of its input.
  struct BandPass {
    void apply(float* slopes, int count);

    float high[2] = {};
    float low[2] = {};
  };

  void remove_steps(LightSwings* slopes);

  int infrared_channel_;
  int red_channel_;
  int32_t end_ = 0;
  BandPass infrared_;
  BandPass red_;
  float usual_difference_ = 0.0F;  // between the two slopes
  bool in_step_ = false;
};

}  // namespace steadybeat
