// Whether the wearer is still enough for beats to be counted.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"

namespace steadybeat {

// A sensor with no accelerometer is taken to be at rest.
class RestMonitor {
 public:
  // Call once a second, with that second's motion_level_g(). Returns how many of the latest seconds
  // may be searched for beats, which is zero in motion. A brief fidget stays among them.
  int step(const SignalHistory& history, float motion_g);

  // False while a slight motion goes on, such as that of a hand on a handlebar.
  bool is_still() const { return stirring_s_ < kShortestGaitS; }

 private:
  static constexpr int kLongestRestS = 60;
  static constexpr int kShortestGaitS = 3;

  int rest_s_ = kLongestRestS;
  int moving_s_ = 0;
  int stirring_s_ = 0;
};

}  // namespace steadybeat
