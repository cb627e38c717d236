// Notices that a clean pulse at rest has stopped. The tracker's window would remember it for 8 s.
#pragma once

#include "core/dsp/signal_history.h"

namespace steadybeat {

// The correlation of the channel's newest slopes with those about one beat earlier.
float beat_likeness(const SignalHistory& history, int channel, float bpm);

class RepetitionMonitor {
 public:
  // Call each second at rest, with the present rate. True while a pulse that repeated from beat to
  // beat no longer does, for up to a window's length.
  bool pulse_stopped(const SignalHistory& history, int channel, float bpm);

 private:
  float usual_likeness_ = 0.0F;
  int unlike_seconds_ = 0;
};

}  // namespace steadybeat
