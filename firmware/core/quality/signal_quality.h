// Whether there is a PPG to read, and how much of it can be used.
#pragma once

#include "core/dsp/signal_history.h"
#include "core/quality/channel_monitor.h"

namespace steadybeat {

// With several channels, a fault counts only when it spoils them all. One that has never had
// any light to speak of has no say on whether the skin is there.
struct Condition {
  bool silent;     // no samples are arriving
  bool flat;       // there is nothing to estimate from
  bool dark;       // the skin seems gone, unless a pulse shows otherwise
  bool saturated;  // an estimate is possible, but not to be trusted
  // Since the latest break: the start, a long gap, a flat stretch or a jump in level. At most 60.
  int usable_seconds;
  // Neither flat nor saturated. If no channel is, those that are not flat.
  bool usable[kMaxPpgChannels];
  bool clipped[kMaxPpgChannels];
};

class SignalQuality {
 public:
  explicit SignalQuality(int channels) : channels_(channels) {}

  void add(const float* samples) {
    for (int c = 0; c < channels_; ++c) monitors_[c].add(samples[c]);
  }

  // Call once a second, after SignalHistory::advance_to().
  Condition assess(const SignalHistory& history, bool skin_lost);

  void pulse_found();

 private:
  int channels_;
  ChannelMonitor monitors_[kMaxPpgChannels];
  int32_t usable_from_ = 0;  // on the grid
  int restarts_ = 0;
  bool started_ = false;
};

}  // namespace steadybeat
