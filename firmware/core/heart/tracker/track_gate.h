// What the track's past says about its present, over longer times than the network sees.
#pragma once

#include "core/reading.h"

namespace steadybeat {
namespace tracker {

class TrackGate {
 public:
  // `on_motion` says that the acceleration has a rhythm at this very rate.
  //
  // Such a rhythm can look just like a pulse, so a track is trusted there only if it was first
  // seen clear of it. And in doubt, the rate stays near the last trusted one.
  RateEstimate apply(RateEstimate estimate, bool on_motion);

  // Another estimator's rate was shown, so that is the one to stay near.
  void follow(float bpm) { shown_bpm_ = bpm; }

 private:
  // Returns whether the track has been seen clear of the motion for long enough.
  bool update_lock(const RateEstimate& estimate, bool on_motion);
  float hold_rate(const RateEstimate& estimate);

  float track_bpm_ = 0.0F;
  float shown_bpm_ = 0.0F;
  float anchor_ = 0.0F;  // 1 while trusted, and fading afterwards
  int clear_updates_ = 0;
  int doubtful_updates_ = 0;
  int confident_updates_ = 0;
};

}  // namespace tracker
}  // namespace steadybeat
