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
  // Only for a second whose pulse is ok.
  Oxygen read(const OxygenCurve& curve) const;

 private:
  static constexpr int kSeconds = 4;

  // Means over one second.
  struct Products {
    float infrared;
    float cross;
    float red;
  };

  float steady_ratio() const;

  Products seconds_[kSeconds] = {};
  int next_ = 0;
  int still_seconds_ = 0;
};

}  // namespace steadybeat
