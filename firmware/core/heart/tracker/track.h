// One belief over the rate, with its confidence and what its past says about it.
#pragma once

#include "core/heart/tracker/confidence.h"
#include "core/heart/tracker/track_gate.h"
#include "core/reading.h"

namespace steadybeat {
namespace tracker {

// Each update is predict(), weigh() and conclude().
class Track {
 public:
  // Lets one second pass. `window` is Features::window as floats.
  void predict(const TrackerModel& model, const float* window);
  void weigh(const RateDistribution& likelihood) { agreement_ = belief_.update(likelihood); }
  // `motion_g` is this second's motion_level_g().
  RateEstimate conclude(const TrackerModel& model, const Evidence& evidence,
                        const RateDistribution& likelihood, const MotionMagnitudes& motion,
                        float motion_g);

  // Notes the rate that another estimator gave, so that the next update starts from there.
  void follow(float bpm) {
    followed_bpm_ = bpm;
    gate_.follow(bpm);
  }

  // Whether the latest rate lay on a rhythm of the acceleration.
  bool on_rhythm() const { return on_rhythm_; }
  const RateDistribution& belief() const { return belief_; }

 private:
  RateDistribution belief_ = RateDistribution::uniform();
  ConfidenceEstimator confidence_;
  TrackGate gate_;
  float agreement_ = 0.0F;  // of the latest likelihood with the belief before it
  float followed_bpm_ = 0.0F;
  bool on_rhythm_ = false;
};

}  // namespace tracker
}  // namespace steadybeat
