// A probability for each rate, and the steps of the Bayes filter that carries it through time.
#pragma once

#include "core/heart/tracker/model.h"

namespace steadybeat {
namespace tracker {

class RateDistribution {
 public:
  static RateDistribution uniform();
  static RateDistribution around(float bpm);
  static RateDistribution from_logarithms(const float* logarithms);

  // Lets one second pass. `window` is Features::window as floats.
  void predict(const TrackerModel& model, const float* window);
  // The same for smoothing: a Gaussian step with this standard deviation, or by chance a jump.
  void diffuse(float step_bpm, float jump);
  // Bayes' rule. Returns how much likelier the evidence was than under a uniform belief.
  float update(const RateDistribution& likelihood);

  // The rate with the least expected absolute error.
  float median_bpm() const;
  float mass_near(float bpm) const;
  float peak() const;
  const float* values() const { return values_; }

 private:
  RateDistribution() = default;
  void scale(float factor);

  float values_[kRates];
};

}  // namespace tracker
}  // namespace steadybeat
