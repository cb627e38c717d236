// The slope of the latest PPG, in which a beat's upstroke is a sharp peak.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"

namespace steadybeat {

// Positions count grid steps from the start of the window.
class PulseSlope {
 public:
  // Covers the newest `samples` of one channel, from two seconds' worth to kLongestWindow.
  PulseSlope(const SignalHistory& history, int channel, int samples, bool inverted);

  // Above zero if the pulse, inverted or not, now points up as blood volume does. Light points
  // down. A clear pulse gives about 1.
  float uprightness() const;
  bool is_inverted() const { return sign_ < 0.0F; }
  void set_inverted(bool inverted);
  // Averages over three samples.
  void smooth();

  int length() const { return length_; }
  // The grid index of position zero.
  int32_t first() const { return first_; }
  // With the drift taken out.
  const float* values() const { return values_; }
  // The PPG itself, the same way up as the slope.
  float level(float position) const;
  // A slope no larger than this can come from rounding alone.
  float rounding() const;

 private:
  float levels_[kLongestWindow];
  float values_[kLongestWindow];
  int length_;
  int32_t first_;
  float sign_;
};

}  // namespace steadybeat
