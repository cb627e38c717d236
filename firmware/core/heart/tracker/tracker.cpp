#include "core/heart/tracker/tracker.h"

#include <new>

#include "core/dsp/fast_math.h"
#include "core/dsp/inline.h"
#include "core/heart/tracker/network.h"

namespace steadybeat {
namespace {

using tracker::Evidence;
using tracker::kRates;
using tracker::RateDistribution;

// A channel's agreement is a mean over about five updates.
constexpr float kAgreementRate = 0.2F;
// Keeps the weights' sum above zero when no channel agrees.
constexpr float kLeastWeight = 1e-6F;

// Pedalling moves a hand on the handlebar by about 0.04 g.
constexpr float kFaintestRhythmG = 0.025F;
constexpr float kRhythmShare = 0.25F;  // of the acceleration's strongest rhythm
// Fidgeting is as strong at every rate, and does not make a pulse this clear.
constexpr float kClearConfidence = 0.98F;
constexpr float kRhythmProminence = 2.0F;

struct Verdict {
  float log_likelihood[kRates];
  Evidence evidence;
};

void blend(float* mean, const float* values, int count, float share) {
  for (int i = 0; i < count; ++i) mean[i] += share * (values[i] - mean[i]);
}

bool lies_on_rhythm(const RateEstimate& estimate, const tracker::MotionSpectra& motion) {
  if (motion.share_at(estimate.bpm) <= kRhythmShare) return false;
  return estimate.confidence < kClearConfidence ||
         motion.prominence_at(estimate.bpm) >= kRhythmProminence;
}

// Runs the network on one channel, and updates `belief` with it. Returns their agreement.
// Out of line, so that the network and the spectra are never on the stack together.
STEADYBEAT_OUT_OF_LINE float judge(const TrackerModel& model, const tracker::Features& features,
                                   RateDistribution* belief, RateDistribution* likelihood,
                                   Verdict* verdict) {
  const tracker::Network network(model, features);
  network.log_likelihood(verdict->log_likelihood);
  *likelihood = RateDistribution::from_logarithms(verdict->log_likelihood);
  const float agreement = belief->update(*likelihood);
  network.summarise(belief->values(), verdict->evidence.activations);
  return agreement;
}

}  // namespace

RateEstimate Tracker::update(const SignalHistory& history, int seconds, float motion_g) {
  const tracker::Window window(history, seconds);
  const tracker::MotionSpectra motion(window);
  RateDistribution prior = followed_bpm_ > 0.0F ? RateDistribution::around(followed_bpm_) : belief_;
  followed_bpm_ = 0.0F;

  // Channels count by how well they have agreed with the belief, so a dead one does no harm.
  Verdict fused;
  RateDistribution likelihood = prior;
  float agreement = 0.0F;
  float total_weight = 0.0F;
  for (int c = 0; c < history.ppg_channels(); ++c) {
    Channel& channel = channels_[c];
    tracker::Features features;
    channel.extractor.extract(window, motion, c, motion_g, &features);
    Verdict verdict;
    for (int i = 0; i < tracker::kWindowFeatures; ++i) {
      verdict.evidence.window[i] = static_cast<float>(features.window[i]) / tracker::kOne;
    }
    if (c == 0) prior.predict(*model_, verdict.evidence.window);
    belief_ = prior;
    agreement = judge(*model_, features, &belief_, &likelihood, &verdict);

    channel.agreement += kAgreementRate * (agreement - channel.agreement);
    const float weight = channel.agreement * channel.agreement + kLeastWeight;
    total_weight += weight;
    if (c == 0) {
      fused = verdict;
      leading_channel_ = 0;
    } else {
      if (channel.agreement > channels_[leading_channel_].agreement) leading_channel_ = c;
      const float share = weight / total_weight;
      blend(fused.log_likelihood, verdict.log_likelihood, kRates, share);
      blend(fused.evidence.activations, verdict.evidence.activations, tracker::kChannels, share);
      blend(fused.evidence.window, verdict.evidence.window, tracker::kWindowFeatures, share);
    }
  }
  if (history.ppg_channels() > 1) {
    likelihood = RateDistribution::from_logarithms(fused.log_likelihood);
    belief_ = prior;
    agreement = belief_.update(likelihood);
  }

  const float bpm = belief_.median_bpm();
  const float confidence =
      confidence_.update(*model_, fused.evidence, belief_, likelihood, agreement, bpm);
  const RateEstimate estimate{clamp(bpm, kLowestBpm, kHighestBpm), confidence};
  return gate_.apply(estimate, motion_g > kFaintestRhythmG && lies_on_rhythm(estimate, motion));
}

void Tracker::reset() {
  const TrackerModel* model = model_;
  new (this) Tracker(model);  // assigning a fresh one would put 7 KiB on the stack
}

}  // namespace steadybeat
