// The estimator that keeps a belief over the rate: spectra, network, Bayes filter, confidence.
#pragma once

#include "core/dsp/signal_history.h"
#include "core/heart/tracker/confidence.h"
#include "core/heart/tracker/track_gate.h"
#include "core/reading.h"

namespace steadybeat {

class Tracker {
 public:
  // The model must outlive the tracker.
  explicit Tracker(const TrackerModel* model) : model_(model) {}

  // Takes in the newest `seconds` of signal, from tracker::kShortestWindowSeconds up, on every PPG
  // channel. `motion_g` is this second's motion_level_g().
  RateEstimate update(const SignalHistory& history, int seconds, float motion_g);

  // Notes the rate that another estimator gave, so that the next update starts from there.
  void follow(float bpm) {
    followed_bpm_ = bpm;
    gate_.follow(bpm);
  }

  // The channel that counted most in the latest update.
  int leading_channel() const { return leading_channel_; }

  void reset();

 private:
  struct Channel {
    tracker::FeatureExtractor extractor;
    float agreement = 1.0F;  // with the belief, lately
  };

  const TrackerModel* model_;
  tracker::RateDistribution belief_ = tracker::RateDistribution::uniform();
  tracker::ConfidenceEstimator confidence_;
  tracker::TrackGate gate_;
  float followed_bpm_ = 0.0F;
  int leading_channel_ = 0;
  Channel channels_[kMaxPpgChannels];
};

}  // namespace steadybeat
