// Takes out of a long window of PPG what the acceleration explains.
#pragma once

#include "core/heart/tracker/window.h"

namespace steadybeat {
namespace tracker {

// Ridge regression on each axis at lags of 0, 80, 160 and 240 ms, so that each harmonic of a gait
// can have a gain and a phase of its own. `ppg` is the window's weighted PPG.
void cancel_lagged_motion(const Window& window, float* ppg);

}  // namespace tracker
}  // namespace steadybeat
