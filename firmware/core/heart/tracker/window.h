// The last eight seconds of one PPG channel and the acceleration, made ready for a Fourier
// transform.
#pragma once

#include "core/dsp/signal_history.h"
#include "core/heart/tracker/rate_axis.h"

namespace steadybeat {
namespace tracker {

// The tracker works on slopes, which have no DC level and little drift. Seconds in which the PPG
// is unusually large are artefact, and count for less. Both sensors share those weights, so that a
// linear relation between acceleration and PPG survives them.
class Window {
 public:
  // Uses no more than the newest `seconds`, which must be kShortestWindowSeconds or more.
  Window(const SignalHistory& history, int channel, int seconds);

  // Each fills kWindow samples. The PPG's are scaled by its typical slope.
  void weighted_ppg(float* out) const;
  void weighted_acceleration(int axis, float* out) const;

  // The grid index after its last sample.
  int32_t end() const { return history_.end(); }
  int seconds() const { return kWindowSeconds - first_second_; }
  // The PPG's size in the last two seconds, and in its largest second, over its typical size.
  float recent_size() const;
  float largest_size() const;

 private:
  struct Envelope {
    float drift;
    float inverse_size;
    float relative_size[kWindowSeconds];
  };

  Envelope measure() const;

  const SignalHistory& history_;
  int channel_;
  int first_second_;
  Envelope envelope_;
  float weights_[kWindow] = {};
};

}  // namespace tracker
}  // namespace steadybeat
