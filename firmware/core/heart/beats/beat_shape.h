// The shapes of beats: how alike they are, whether they are those of a pulse, and how far apart.
#pragma once

#include "core/heart/beats/upstrokes.h"

namespace steadybeat {

// For a positive number of grid steps.
inline int nearest_step(float steps) { return (static_cast<int>(2.0F * steps) + 1) / 2; }

// Sets each upstroke's likeness to the mean of the strong ones, and drops those that are not fully
// in view. Returns the share of that mean's power which a sine at their rate does not explain.
float compare_shapes(const PulseSlope& slope, Upstrokes* upstrokes);

struct BeatMatch {
  bool in_view = true;    // if not, the later beat must wait for more signal
  float interval = 0.0F;  // in grid steps, to a fraction of one
  float likeness = 0.0F;  // the correlation at that interval, or zero if there is none
};

// Finds the shift that best lays one beat on the next, given the positions of their upstrokes.
BeatMatch match_beats(const PulseSlope& slope, int earlier, int later, float period);

}  // namespace steadybeat
