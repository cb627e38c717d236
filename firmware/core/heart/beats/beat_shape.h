// How alike a window's beats are, and whether their shape is that of a pulse.
#pragma once

#include "core/heart/beats/upstrokes.h"

namespace steadybeat {

// Sets each upstroke's likeness to the mean of the strong ones, and drops those that are not fully
// in view. Returns the share of that mean's power which a sine at their rate does not explain.
float compare_shapes(const PulseSlope& slope, Upstrokes* upstrokes);

}  // namespace steadybeat
