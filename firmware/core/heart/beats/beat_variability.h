// RMSSD and SDNN over the last minute, from running sums.
#pragma once

#include <cstdint>

#include "core/reading.h"

namespace steadybeat {

// Positions are indices on the time grid, and never fall.
class BeatVariability {
 public:
  // `previous_ms` is the interval that ended where this one began, or zero if none was added.
  void add(int32_t position, float interval_ms, float previous_ms);

  // Sets rmssd_ms and sdnn_ms from the last 55 to 60 s, if those hold at least 10 s of intervals
  // and 8 successive differences.
  void summarise(int32_t position, Beats& beats) const;

 private:
  static constexpr int kSlots = 12;

  struct Sums {
    int32_t slot = 0;  // which five seconds since the start
    float intervals = 0.0F;
    float total_ms = 0.0F;
    float deviations = 0.0F;  // the sum of squares about the mean
    float differences = 0.0F;
    float difference_squares = 0.0F;

    void merge(const Sums& other);
  };

  Sums sums_[kSlots];
};

}  // namespace steadybeat
