// From the ratio of the two lights' pulses to oxygen saturation.
#pragma once

namespace steadybeat {

// Per cent = a R² + b R + c.
struct OxygenCurve {
  float a;
  float b;
  float c;
};

// Maxim's published curve for the MAX30102. It is no calibration of any one sensor or housing.
constexpr OxygenCurve kMaximOxygenCurve = {-45.060F, 30.354F, 94.845F};

}  // namespace steadybeat
