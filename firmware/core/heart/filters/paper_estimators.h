// The three estimators of Sindorf and Redkar (2024): peak to peak, and the walking and running
// filters. They share one moving mean, so that a change of estimator causes no jump.
#pragma once

#include "core/dsp/signal_history.h"
#include "core/heart/filters/filter_confidence.h"
#include "core/heart/filters/filter_parameters.h"
#include "core/reading.h"

namespace steadybeat {

class PaperEstimators {
 public:
  // Call once a second with kPeaks, kWalk or kRun. Uses one PPG channel: its last 9.6 s, or
  // what there is since the latest gap. Gives no rate, and starts afresh, when that is under 3 s,
  // is flat, or has no peaks at a heart's pace.
  RateEstimate step(Estimator which, const FilterParameters& parameters,
                    const SignalHistory& history, int channel);

  // Call instead of step() when another estimator gave this second's rate.
  void follow(float bpm);

  void reset() { window_count_ = 0; }

  // What the latest confidence was made from, for fitting its model.
  const Cues& cues() const { return cues_; }

 private:
  static constexpr int kWindowsInMean = 5;

  void smooth(float window_bpm);
  float spread_bpm() const;

  float window_bpm_[kWindowsInMean] = {};  // newest first
  int window_count_ = 0;
  float reported_bpm_ = 0.0F;
  Cues cues_;
};

}  // namespace steadybeat
