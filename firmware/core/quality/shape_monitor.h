// Whether the light has the shape of a pulse. A pulse has harmonics, and a lamp that beats against
// the sample rate need not.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"
#include "core/reading.h"

namespace steadybeat {

enum class Shape : uint8_t {
  kPulse,     // or nothing speaks against one
  kUnproven,  // too noisy to show harmonics
  kTone,      // one frequency, and no harmonic of it
  kNoise,     // a sensor's own, with none of the slow changes that skin gives
};

// The proof of a harmonic adds up over time, so that one lucky second shows nothing.
class ShapeMonitor {
 public:
  // Call once a second. `motion_g` is that second's motion_level_g().
  Shape step(const SignalHistory& history, int channel, int usable_seconds, float motion_g,
             const RateEstimate& rate);
  // Call instead while beats are counted, which takes a shape that no sine has.
  Shape take_beats_as_proof(bool clean);

 private:
  void look(const SignalHistory& history, int channel, int usable_seconds, const RateEstimate& rate,
            float most_proof);
  Shape shape() const;

  float proof_ = 0.0F;  // of harmonics, summed over the last looks
  Shape without_proof_ = Shape::kUnproven;
  float wander_ = 0.0F;
  float looked_at_bpm_ = 0.0F;
  int confident_s_ = 0;
};

}  // namespace steadybeat
