// Takes out of infrared the motion that red shares. Motion moves the two lights by nearly the same
// share, and the pulse moves infrared twice as much. docs/two-lights.md has the method.
#pragma once

#include <cstdint>

#include "core/light/light_pair.h"

namespace steadybeat {

enum class SharedMotion : uint8_t {
  kNone,  // nothing was taken out of the last window, so infrared itself is as good
  kMild,  // no more than a few times a strong pulse that was seen at rest
  kSwamping,
};

class SharedMotionCanceller {
 public:
  // Call once a second, with its motion_level_g(). Writes swings.count samples of the difference,
  // each from no later sample.
  void step(const LightSwings& swings, float motion_g, float* difference);

  SharedMotion motion() const;

 private:
  void follow_resting_pulse(const LightSwings& swings);

  float cross_ = 0.0F;
  float red_power_ = 0.0F;
  float resting_power_ = 0.0F;
  float fade_ = 0.0F;
  int seconds_left_ = 0;
};

}  // namespace steadybeat
