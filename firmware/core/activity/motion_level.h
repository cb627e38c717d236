// The nearly free observation: how much the sensor moves.
#pragma once

#include "core/dsp/signal_history.h"

namespace steadybeat {

constexpr float kUnknownMotion = -1.0F;
// Up to here a sensor lies still.
constexpr float kStillMotionG = 0.02F;

// The root mean square of the acceleration about its mean over the last second, in g.
// kUnknownMotion when the accelerometer has not delivered that second.
float motion_level_g(const SignalHistory& history);

}  // namespace steadybeat
