// The slope of the PPG, in which a beat is a sharp peak, and how well two beats match.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"

namespace steadybeat {

// For a positive number of grid steps.
inline int nearest_step(float steps) { return (static_cast<int>(2.0F * steps) + 1) / 2; }

struct SlopeRange {
  float lowest;
  float mean;  // over a whole beat, this is the drift
  float highest;
  int32_t highest_at;
};

// Positions are indices on the time grid, and periods are in grid steps.
class PulseSlope {
 public:
  // Covers one PPG channel from `from`, or from as early as the history allows, up to the
  // present. `polarity` is 1 or -1. Slower pulses are smoothed more.
  PulseSlope(const SignalHistory& history, int channel, int32_t from, float period, float polarity);

  int32_t first() const { return first_; }
  int32_t end() const { return end_; }
  float at(int32_t position) const { return values_[position - first_]; }
  const float* from(int32_t position) const { return values_ + (position - first_); }
  // A slope no larger than this can come from rounding alone.
  float rounding() const { return rounding_; }

  // The tallest local maximum in [low, high], or kNoPeak. Reads one position beyond each end.
  int32_t tallest_peak(int32_t low, int32_t high) const;
  static constexpr int32_t kNoPeak = -1;

  // Over [low, high), which is not empty.
  SlopeRange range(int32_t low, int32_t high) const;

 private:
  float values_[kLongestWindow];
  int32_t first_;
  int32_t end_;
  float rounding_ = 0.0F;
};

// The stretch of slope that stands for a beat, about its steepest point.
struct BeatExtent {
  explicit BeatExtent(float period);

  int before;
  int after;
  int slack;  // how far the second of two beats may be moved to fit the first
};

struct BeatMatch {
  float interval = 0.0F;    // in grid steps, to a fraction of one
  float likeness = 0.0F;    // the correlation at that interval
  float size_ratio = 0.0F;  // the smaller beat over the larger
};

// Finds the shift that best lays one beat on the next. Likeness is zero if there is none.
// `slope` must cover the extent of both beats, and the slack around the second.
BeatMatch match_beats(const PulseSlope& slope, int32_t earlier, int32_t later,
                      const BeatExtent& extent);

}  // namespace steadybeat
