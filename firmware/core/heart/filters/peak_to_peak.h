// Eq. 1 of Sindorf and Redkar: a rate from the mean distance between a window's peaks.
#pragma once

namespace steadybeat {

struct PeakRate {
  float bpm = 0.0F;  // zero with fewer than two peaks
  int intervals = 0;
  float irregularity = 0.0F;  // the intervals' standard deviation over their mean
};

// Counts the peaks of grid samples that stand at least `prominence` above the lowest point on
// each side, before a higher sample or the window's edge. `prominence` is positive.
PeakRate peak_to_peak(const float* samples, int length, float prominence);

}  // namespace steadybeat
