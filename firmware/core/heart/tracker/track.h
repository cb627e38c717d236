// One belief over the rate, with its confidence and what its past says about it.
#pragma once

#include "core/heart/tracker/calibration.h"
#include "core/heart/tracker/confidence.h"
#include "core/heart/tracker/track_gate.h"
#include "core/heart/tracker/usual_rate.h"
#include "core/on_host.h"
#include "core/reading.h"

namespace steadybeat {
namespace tracker {

// What a track is checked against, apart from the network.
struct Context {
  const MotionMagnitudes& motion;
  const FeatureExtractor& memory;  // of the channel, or of the one that leads
  float motion_g;                  // this second's motion_level_g()
};

// Each update is predict(), weigh() and conclude().
class Track {
 public:
  // Lets one second pass. `window` is Features::window as floats.
  void predict(const TrackerModel& model, const float* window);
  void weigh(const RateDistribution& likelihood) { agreement_ = belief_.update(likelihood); }
  RateEstimate conclude(const TrackerModel& model, const Evidence& evidence,
                        const RateDistribution& likelihood, const Context& context);

  // Notes the rate that another estimator gave, so that the next update starts from there.
  void follow(const RateEstimate& rate, float motion_g);

  void forget_ridge() { calibration_.forget_ridge(); }

  // The latest estimate as the network gave it, limited on a rhythm. Channels are compared by it,
  // since the correction remembers the past of whichever channel led before.
  const RateEstimate& own() const { return own_; }
  // Whether the latest rate lay on a rhythm of the acceleration.
  bool on_rhythm() const { return ground_ == Ground::kRhythm; }
  const Calibration& calibration() const { return calibration_; }
  const RateDistribution& belief() const { return belief_; }
  STEADYBEAT_ON_HOST(const RateDistribution& likelihood() const { return likelihood_; })

 private:
  RateDistribution belief_ = RateDistribution::uniform();
  ConfidenceEstimator confidence_;
  Calibration calibration_;
  TrackGate gate_;
  UsualRate usual_;
  float agreement_ = 0.0F;  // of the latest likelihood with the belief before it
  float followed_bpm_ = 0.0F;
  RateEstimate own_;
  Ground ground_ = Ground::kClear;
  STEADYBEAT_ON_HOST(RateDistribution likelihood_ = RateDistribution::uniform();)
};

}  // namespace tracker
}  // namespace steadybeat
