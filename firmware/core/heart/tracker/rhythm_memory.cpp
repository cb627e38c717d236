#include "core/heart/tracker/rhythm_memory.h"

#include <algorithm>
#include <cmath>

#include "core/heart/tracker/fixed_point.h"

namespace steadybeat {
namespace tracker {
namespace {

constexpr int kGain = 2;
// A feature is a quarter of a base-2 logarithm.
constexpr int kDoubling = kGain << (kFractionBits - 2);
constexpr int kProminence = 3 * kDoubling / 5;  // half as much again
// Windows overlap, so it takes this many to outlast one fidget.
constexpr int kFewestWindows = 12;

}  // namespace

int16_t RhythmMemory::add(int bin, int16_t log_motion, int windows) {
  windows_ = windows;
  const int latest = std::min(kGain * log_motion, int{kLargestFeature});
  return means_[bin] = static_cast<int16_t>(means_[bin] + (latest - means_[bin]) / windows);
}

Rhythms RhythmMemory::find(float bpm) const {
  int sum = 0;
  int tallest = means_[0];
  for (const int mean : means_) {
    sum += mean;
    tallest = std::max(tallest, mean);
  }
  const int prominent = sum / kBins + kProminence;
  const int here = means_[std::lround(bpm / kBpmPerBin) - kFirstBin];
  return {tallest > prominent,
          windows_ >= kFewestWindows && here > prominent && here > tallest - kDoubling};
}

}  // namespace tracker
}  // namespace steadybeat
