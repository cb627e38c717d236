// Takes out of infrared the motion that red shares. Motion moves the two lights by nearly the same
// share, and the pulse moves infrared twice as much. docs/two-lights.md has the method.
#pragma once

#include "core/light/light_pair.h"

namespace steadybeat {

class SharedMotionCanceller {
 public:
  // Call once a second, with its motion_level_g(). Writes swings.count samples of the difference,
  // each from no later sample.
  void step(const LightSwings& swings, float motion_g, float* difference);

  // Whether anything was taken out of the last window. If not, infrared itself is as good.
  bool is_cancelling() const { return seconds_left_ > 0; }

 private:
  float cross_ = 0.0F;
  float red_power_ = 0.0F;
  float fade_ = 0.0F;
  int seconds_left_ = 0;
};

}  // namespace steadybeat
