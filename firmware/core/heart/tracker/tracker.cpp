#include "core/heart/tracker/tracker.h"

#include <new>

#include "core/dsp/inline.h"
#include "core/heart/tracker/network.h"

namespace steadybeat {

using tracker::Evidence;
using tracker::kRates;
using tracker::RateDistribution;
using tracker::Track;

struct Tracker::Signal {
  const SignalHistory& history;
  int seconds;
  float motion_g;
};

// What one channel, or the mean of several, tells the track that they share.
struct Tracker::Verdict {
  bool is_first;
  float log_likelihood[kRates];
  Evidence evidence;
  tracker::MotionMagnitudes* motion;  // takes the first channel's
};

namespace {

void blend(float* mean, const float* values, int count, float share) {
  for (int i = 0; i < count; ++i) mean[i] += share * (values[i] - mean[i]);
}

}  // namespace

RateEstimate Tracker::update(const SignalHistory& history, ChannelChooser& chooser, int seconds,
                             float motion_g) {
  const ChannelList channels = chooser.choose();
  take_up(channels);
  long_history_.catch_up(history);
  for (const int c : channels) {
    channels_[c].extractor.update_long_spectrum(long_history_, c, seconds, history.end());
  }
  const Signal signal = {history, seconds, motion_g};
  RateEstimate estimate;
  if (channels.count == 1) {
    estimate = read(signal, channels.channels[0], track_, nullptr);
    chooser.judge(history, channels.channels[0], track_.own(), track_.on_rhythm());
  } else {
    estimate = fuse(signal, channels, chooser);
  }
  chooser.conclude();
  last_confidence_ = track_.own().confidence;
  return estimate;
}

// A channel that was not read last time starts from the shared track. It takes over the spectra
// that led there only if they were trusted.
void Tracker::take_up(const ChannelList& channels) {
  for (const int c : channels) {
    const bool was_read = last_read_.has(c);
    if (channels.count > 1 && !(was_read && last_read_.count > 1)) channels_[c].track = track_;
    if (was_read || last_read_.count == 0) continue;
    channels_[c].extractor = channels_[last_read_.channels[0]].extractor;
    if (last_confidence_ < kOkConfidence) channels_[c].extractor.forget_spectra();
  }
  if (last_read_.channels[0] != channels.channels[0]) track_.forget_ridge();
  last_read_ = channels;
}

// Updates `track` with one channel. With a verdict, it also reports to the shared track.
RateEstimate Tracker::read(const Signal& signal, int channel, Track& track, Verdict* verdict) {
  const tracker::ShortSignals signals(signal.history, channel);
  const tracker::Window window(signals, signal.seconds, tracker::Span::kShort);
  const tracker::MotionSpectra motion(window);
  tracker::Features features;
  channels_[channel].extractor.extract(window, motion, signal.motion_g, signal.history.end(),
                                       &features);
  Evidence evidence;
  for (int i = 0; i < tracker::kWindowFeatures; ++i) {
    evidence.window[i] = static_cast<float>(features.window[i]) / tracker::kOne;
  }
  track.predict(*model_, evidence.window);
  if (verdict != nullptr) {
    verdict->evidence = evidence;
    if (verdict->is_first) {
      track_.predict(*model_, evidence.window);
      *verdict->motion = motion;
    }
  }
  RateDistribution likelihood = track.belief();
  weigh(features, track, &likelihood, &evidence, verdict);
  return track.conclude(*model_, evidence, likelihood,
                        {motion, channels_[channel].extractor, signal.motion_g});
}

// Out of line, so that the network and the PPG's spectra are never on the stack together.
STEADYBEAT_OUT_OF_LINE void Tracker::weigh(const tracker::Features& features, Track& track,
                                           RateDistribution* likelihood, Evidence* evidence,
                                           Verdict* verdict) {
  const tracker::Network network(*model_, features);
  float own_logarithms[kRates];
  float* logarithms = verdict != nullptr ? verdict->log_likelihood : own_logarithms;
  network.log_likelihood(logarithms);
  *likelihood = RateDistribution::from_logarithms(logarithms);
  track.weigh(*likelihood);
  network.summarise(track.belief().values(), evidence->activations);
  if (verdict == nullptr) return;
  RateDistribution shared = track_.belief();
  shared.update(*likelihood);
  network.summarise(shared.values(), verdict->evidence.activations);
}

// The shared track takes the weighted mean of the channels' log-likelihoods.
STEADYBEAT_OUT_OF_LINE RateEstimate Tracker::fuse(const Signal& signal, const ChannelList& channels,
                                                  ChannelChooser& chooser) {
  tracker::MotionMagnitudes motion = {};
  Verdict mean = {};
  float total_weight = 0.0F;
  for (const int c : channels) {
    Verdict verdict = {c == channels.channels[0], {}, {}, &motion};
    Track& alone = channels_[c].track;
    read(signal, c, alone, &verdict);
    const float weight = chooser.judge(signal.history, c, alone.own(), alone.on_rhythm());
    total_weight += weight;
    const float share = weight / total_weight;
    blend(mean.log_likelihood, verdict.log_likelihood, kRates, share);
    blend(mean.evidence.activations, verdict.evidence.activations, tracker::kChannels, share);
    blend(mean.evidence.window, verdict.evidence.window, tracker::kWindowFeatures, share);
  }
  const RateDistribution likelihood = RateDistribution::from_logarithms(mean.log_likelihood);
  track_.weigh(likelihood);
  const tracker::FeatureExtractor& lead = channels_[channels.channels[0]].extractor;
  return track_.conclude(*model_, mean.evidence, likelihood, {motion, lead, signal.motion_g});
}

// A lone channel's own track is not in use, and take_up() renews it when it is needed.
void Tracker::follow(const RateEstimate& rate, float motion_g) {
  track_.follow(rate, motion_g);
  if (last_read_.count < 2) return;
  for (const int c : last_read_) channels_[c].track.follow(rate, motion_g);
}

void Tracker::reset() {
  const TrackerModel* model = model_;
  new (this) Tracker(model);  // assigning a fresh one would put 7 KiB on the stack
}

}  // namespace steadybeat
