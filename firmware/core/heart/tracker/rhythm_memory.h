// The acceleration's spectrum over the last half minute. One fidget hides a faint rhythm for a
// whole window, but hardly moves a mean of logarithms.
#pragma once

#include <cstdint>

#include "core/heart/tracker/rate_axis.h"

namespace steadybeat {
namespace tracker {

// Whether the acceleration has lately stood out.
struct Rhythms {
  bool anywhere;  // as in a gait, or in pedalling
  bool at_rate;
};

class RhythmMemory {
 public:
  // `log_motion` is that bin's feature, and `windows` how many the mean is now over. Returns the
  // mean, as a feature.
  int16_t add(int bin, int16_t log_motion, int windows);

  // `bpm` is from kLowestBpm to kHighestBpm.
  Rhythms find(float bpm) const;

 private:
  int16_t means_[kBins] = {};
  int windows_ = 0;
};

}  // namespace tracker
}  // namespace steadybeat
