// The time between two beats, far finer than the grid.
#pragma once

#include "core/heart/beats/pulse_slope.h"

namespace steadybeat {

// For a positive number of grid steps.
inline int nearest_step(float steps) { return (static_cast<int>(2.0F * steps) + 1) / 2; }

// The stretch of slope that is matched, about a beat's steepest point.
struct BeatExtent {
  static constexpr int kSlack = 2;  // how far the second of two beats may be moved to fit the first

  explicit BeatExtent(float period);

  int before;
  int after;
};

struct BeatMatch {
  float interval = 0.0F;    // in grid steps, to a fraction of one
  float likeness = 0.0F;    // the correlation at that interval
  float size_ratio = 0.0F;  // the smaller beat over the larger
};

// Finds the shift that best lays one beat on the next. Likeness is zero if there is none.
// `slope` must cover the extent of the second beat, and the slack after it.
BeatMatch match_beats(const PulseSlope& slope, int earlier, int later, const BeatExtent& extent);

}  // namespace steadybeat
