// Oxygen saturation from the ratio of the two lights' pulses. docs/oxygen.md has the method.
#pragma once

#include "core/light/light_pair.h"
#include "core/light/oxygen_curve.h"
#include "core/reading.h"

namespace steadybeat {

class Oximeter {
 public:
  // Call once a second, with its motion_level_g().
  void add(const LightSwings& swings, float motion_g);
  // Whether the lights have been still for long enough to be read.
  bool is_ready() const { return still_seconds_ > kSeconds; }
  // Only for a second that is ok and ready. `likeness` is infrared's beat_likeness() at that rate.
  Oxygen read(const OxygenCurve& curve, float likeness);

 private:
  static constexpr int kSeconds = 4;

  // Means over one second.
  struct Products {
    float infrared;
    float cross;
    float red;
  };

  float steady_ratio(const Products& total) const;
  bool looks_like_motion(float ratio, float power) const;

  Products seconds_[kSeconds] = {};
  float last_ratio_ = 0.0F;  // of the latest estimate
  float last_power_ = 0.0F;
  float last_likeness_ = 0.0F;
  int next_ = 0;
  int still_seconds_ = 0;
  bool motion_known_ = false;
};

}  // namespace steadybeat
