// How far to trust an estimate of Sindorf and Redkar's filters. They give no such measure.
#pragma once

#include "core/heart/filters/filter_parameters.h"
#include "core/heart/filters/frequency_cuts.h"
#include "core/heart/filters/peak_to_peak.h"

namespace steadybeat {

// Just short of what the status `ok` needs.
constexpr float kAmbiguousConfidence = 0.75F;

struct Cues {
  float values[kCueCount] = {};
  // Motion or a harmonic would explain the estimate as well as a pulse at that rate does.
  bool ambiguous = false;
};

struct FilterEvidence {
  const float* samples;  // the window in which the peaks were found
  int length;
  PeakRate peaks;
  const WindowMotion* motion;
  float reported_bpm;  // from kLowestBpm to kHighestBpm
  float spread_bpm;    // between the highest and lowest of the windows in the mean
};

Cues measure_cues(const FilterEvidence& evidence);

// Never above kAmbiguousConfidence for an ambiguous estimate.
float filter_confidence(const ConfidenceModel& model, const Cues& cues);

}  // namespace steadybeat
