#include "core/heart/beats/beat_variability.h"

#include <cmath>

#include "core/dsp/grid_stream.h"

namespace steadybeat {
namespace {

constexpr int32_t kSlotSteps = 5 * kGridRateHz;
constexpr float kShortestTotalMs = 10000.0F;
constexpr float kFewestDifferences = 8.0F;

}  // namespace

// Chan's update: raw sums of squares would lose a small variance to rounding.
void BeatVariability::Sums::merge(const Sums& other) {
  if (intervals > 0.0F && other.intervals > 0.0F) {
    const float apart_ms = total_ms / intervals - other.total_ms / other.intervals;
    deviations += apart_ms * apart_ms * intervals * other.intervals / (intervals + other.intervals);
  }
  intervals += other.intervals;
  total_ms += other.total_ms;
  deviations += other.deviations;
  differences += other.differences;
  difference_squares += other.difference_squares;
}

void BeatVariability::add(int32_t position, float interval_ms, float previous_ms) {
  Sums one;
  one.slot = position / kSlotSteps;
  one.intervals = 1.0F;
  one.total_ms = interval_ms;
  if (previous_ms > 0.0F) {
    one.differences = 1.0F;
    one.difference_squares = (interval_ms - previous_ms) * (interval_ms - previous_ms);
  }
  Sums& sums = sums_[one.slot % kSlots];
  if (sums.slot == one.slot) {
    sums.merge(one);
  } else {
    sums = one;
  }
}

void BeatVariability::summarise(int32_t position, Beats& beats) const {
  const int32_t oldest_slot = position / kSlotSteps - kSlots + 1;
  Sums all;
  for (const Sums& sums : sums_) {
    if (sums.slot >= oldest_slot) all.merge(sums);
  }
  if (all.total_ms < kShortestTotalMs || all.differences < kFewestDifferences) return;
  beats.rmssd_ms = std::sqrt(all.difference_squares / all.differences);
  beats.sdnn_ms = std::sqrt(all.deviations / (all.intervals - 1.0F));
}

}  // namespace steadybeat
