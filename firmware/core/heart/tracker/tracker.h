// The estimator that keeps a belief over the rate: spectra, network, Bayes filter, confidence.
#pragma once

#include "core/dsp/signal_history.h"
#include "core/heart/tracker/track.h"
#include "core/quality/channel_chooser.h"
#include "core/reading.h"

namespace steadybeat {

class Tracker {
 public:
  // The model must outlive the tracker.
  explicit Tracker(const TrackerModel* model) : model_(model) {}

  // Takes in the newest `seconds` of signal, from tracker::kShortestWindowSeconds up, on the
  // channels that the chooser names. `motion_g` is this second's motion_level_g().
  RateEstimate update(const SignalHistory& history, ChannelChooser& chooser, int seconds,
                      float motion_g);

  // Notes the rate that another estimator gave, so that the next update starts from there.
  void follow(const RateEstimate& rate, float motion_g);

  void reset();

  const tracker::Track& track() const { return track_; }

 private:
  // Beside other channels, each has a track of its own, which shows what it is worth alone.
  struct Channel {
    tracker::FeatureExtractor extractor;
    tracker::Track track;
  };
  struct Signal;
  struct Verdict;

  void take_up(const ChannelList& channels);
  RateEstimate read(const Signal& signal, int channel, tracker::Track& track, Verdict* verdict);
  void weigh(const tracker::Features& features, tracker::Track& track,
             tracker::RateDistribution* likelihood, tracker::Evidence* evidence, Verdict* verdict);
  RateEstimate fuse(const Signal& signal, const ChannelList& channels, ChannelChooser& chooser);

  const TrackerModel* model_;
  tracker::LongHistory long_history_;
  tracker::Track track_;
  Channel channels_[kReadableChannels];
  ChannelList last_read_ = {};
  float last_confidence_ = 0.0F;
};

}  // namespace steadybeat
