// What a parameter file sets: the estimators of Sindorf and Redkar, which docs/paper-filters.md
// explains, and the oxygen curve.
#pragma once

#include "core/light/oxygen_curve.h"

namespace steadybeat {

// One column of the paper's Tables 1 and 2. Each r divides a part of the PPG's spectrum.
struct MotionFilterParameters {
  float r_low;       // below 0.5 Hz
  float r_mid;       // 0.5 to 1.33 Hz
  float r_high;      // above 4 Hz
  float r_acc;       // around a shared peak that is taller in the acceleration
  float r_accr;      // around a shared peak that is taller in the PPG
  float prominence;  // of a beat, in standard deviations of the filtered window
};

// The evidence for and against an estimate; see filter_confidence.h.
enum Cue {
  kCueIrregularity,
  kCueFewBeats,
  kCuePeriodicity,
  kCueRecentPeriodicity,
  kCueHalfPeriod,
  kCueDoublePeriod,
  kCueDisagreement,
  kCueSpread,
  kCueMotionLevel,
  kCueMotionAtRate,
  kCueMotionHarmonic,
  kCueCount
};

// A logistic model of the chance that an estimate is within 10 BPM.
struct ConfidenceModel {
  float bias;
  float weights[kCueCount];
};

struct FilterParameters {
  float peaks_prominence;  // for the estimator that has no filter
  MotionFilterParameters walk;
  MotionFilterParameters run;
  ConfidenceModel confidence;
  OxygenCurve oxygen = kMaximOxygenCurve;  // a header of format version 1 has none
};

}  // namespace steadybeat
