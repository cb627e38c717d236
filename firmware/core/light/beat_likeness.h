// How well a pulse repeats, which oxygen needs of the infrared itself.
#pragma once

#include "core/dsp/signal_history.h"

namespace steadybeat {

// The correlation of the channel's newest slopes with those about one beat earlier.
float beat_likeness(const SignalHistory& history, int channel, float bpm);

}  // namespace steadybeat
