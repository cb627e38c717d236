// The rate that this wearer usually has for the present effort. Where the light shows no pulse,
// that is a better guess than a track that wanders after noise.
#pragma once

#include "core/heart/tracker/model.h"
#include "core/reading.h"

namespace steadybeat {
namespace tracker {

class UsualRate {
 public:
  // Call in each second that has a rate, from any estimator, with that second's motion_level_g().
  // Returns the change in effort.
  float feel(float motion_g);
  // Call next, with that rate's confidence.
  void observe(float confidence);
  // Call after that with a rate that is trusted.
  void learn(float bpm);

  // The track's rate, drawn toward the usual one as far as it has lately been in doubt.
  float temper(const TrackerModel& model, const RateEstimate& tracked) const;

 private:
  float effort_ = 0.0F;
  float lasting_confidence_ = 0.0F;
  // Means over the latest seconds that were trusted.
  float trusted_bpm_ = 0.0F;
  float trusted_effort_ = 0.0F;
  int seconds_ = 0;
  int lessons_ = 0;
};

}  // namespace tracker
}  // namespace steadybeat
