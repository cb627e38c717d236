#include "core/heart/beats/beat_timer.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace {

constexpr float kStepsPerMinute = 60.0F * kGridRateHz;
constexpr float kStepMs = 1000.0F / kGridRateHz;

// Where the next beat is sought, in expected periods. A dicrotic wave or a second harmonic, at 0.5
// and 1.5, stays outside.
constexpr float kEarliestBeat = 0.65F;
constexpr float kLatestBeat = 1.35F;

// Two neighbouring beats must be this alike to count as beats, and more so to be timed.
constexpr float kCountedLikeness = 0.75F;
constexpr float kCountedSizeRatio = 0.3F;
constexpr float kTimedLikeness = 0.9F;
constexpr float kTimedSizeRatio = 0.6F;

// Noise makes two like beats now and then, but seldom a chain.
constexpr int kFewestTimedLinks = 3;
constexpr int kShortestTimedChain = 60;  // 2.4 s

// A rise this much steeper between two beats shows that they are not the pulse's upstrokes.
constexpr float kSteeperRise = 1.5F;

// The upstroke is the steeper edge. The lead is averaged over a few beats, and must be clear.
constexpr float kLeadWeight = 0.15F;
constexpr float kClearLead = 0.06F;

// A larger change from one interval to the next is an artefact or a premature beat.
constexpr float kLargestChange = 0.25F;

constexpr float kMeanSpan = 8.0F * kGridRateHz;
constexpr float kShortestMeanSpan = 4.2F * kGridRateHz;
constexpr int32_t kFreshVariabilitySteps = 5 * kGridRateHz;

}  // namespace

Beats BeatTimer::step(const SignalHistory& history, int channel, bool at_rest, float expected_bpm) {
  Beats beats;
  mean_bpm_ = 0.0F;
  const bool was_resting = resting_;
  resting_ = at_rest && expected_bpm > 0.0F;
  if (!resting_) return beats;
  const int32_t now = history.end();
  if (!was_resting) give_from_ = std::max(give_from_, now - kGridRateHz);

  const float period = kStepsPerMinute / clamp(expected_bpm, kLowestBpm, kHighestBpm);
  const bool starting = beat_ == PulseSlope::kNoPeak || now - beat_ > kLongestWindow;
  // At the start, a first pass over the history only finds out which edge is the upstroke.
  follow_pulse(history, channel, period, starting ? nullptr : &beats);
  const bool wrong_edge = steepness_lead_ < (starting ? 0.0F : -kClearLead);
  if (wrong_edge) {
    polarity_ = -polarity_;
    steepness_lead_ = -steepness_lead_;
  }
  if (starting || wrong_edge) {
    beat_ = PulseSlope::kNoPeak;
    follow_pulse(history, channel, period, &beats);
  }
  mean_bpm_ = chain_bpm(now);
  if (now - last_given_beat_ <= kFreshVariabilitySteps) variability_.summarise(now, beats);
  return beats;
}

void BeatTimer::reset() { *this = BeatTimer(); }

// Judges every beat that has come fully into view. With no recent beat to go on from, it starts as
// far back as the history reaches. Without `beats` it only weighs the polarity.
void BeatTimer::follow_pulse(const SignalHistory& history, int channel, float period,
                             Beats* beats) {
  const BeatExtent extent(period);
  const PulseSlope slope(history, channel, beat_ - extent.before, period, polarity_);
  const int32_t last_in_view = slope.end() - 1 - extent.after - extent.slack;
  const int earliest = nearest_step(kEarliestBeat * period);
  const int latest = nearest_step(kLatestBeat * period);
  const int whole_period = nearest_step(period);

  if (beat_ - extent.before < slope.first()) {
    break_chain();
    const int32_t from = slope.first() + extent.before;
    if (from + whole_period > last_in_view) return;
    beat_ = std::max(from, slope.tallest_peak(from, from + whole_period));
  }
  while (beat_ + latest < slope.end() - 1) {
    const int32_t found = slope.tallest_peak(beat_ + earliest, beat_ + latest);
    if (found > last_in_view) return;
    if (found == PulseSlope::kNoPeak) {
      break_chain();
      beat_ += whole_period;
      continue;
    }
    const SlopeRange range = slope.range(beat_, found);
    const float tallest = range.highest - range.mean;
    weigh_polarity(tallest, range.mean - range.lowest);
    const float earlier = slope.at(beat_) - range.mean;
    const float later = slope.at(found) - range.mean;
    const bool outdone =
        range.highest_at > beat_ && tallest > kSteeperRise * std::max(earlier, later);
    // Drift is like itself at any shift, but its slope does not peak at both ends.
    if (outdone || std::min(earlier, later) < kCountedSizeRatio * std::max(earlier, later)) {
      break_chain();
    } else if (beats != nullptr) {
      judge_beat(slope, found, extent, *beats);
    }
    beat_ = outdone ? range.highest_at : found;
  }
}

void BeatTimer::weigh_polarity(float rise, float fall) {
  if (rise + fall <= 0.0F) return;
  steepness_lead_ += kLeadWeight * ((rise - fall) / (rise + fall) - steepness_lead_);
}

void BeatTimer::judge_beat(const PulseSlope& slope, int32_t beat, const BeatExtent& extent,
                           Beats& beats) {
  const BeatMatch match = match_beats(slope, beat_, beat, extent);
  if (!(match.likeness >= kCountedLikeness && match.size_ratio >= kCountedSizeRatio)) {
    break_chain();
    return;
  }
  if (chain_length_ == 0) chain_start_ = beat_;
  chain_[chain_next_++ % kChainCapacity] = match.interval;
  if (chain_length_ < kChainCapacity) ++chain_length_;
  if (chain_length_ < kFewestTimedLinks || beat - chain_start_ < kShortestTimedChain) return;
  if (beat_ < give_from_) return;
  const float before = chain_interval(1);
  const bool timed = match.likeness >= kTimedLikeness && match.size_ratio >= kTimedSizeRatio &&
                     std::fabs(match.interval - before) <= kLargestChange * before;
  if (timed && beats.count < kMaxBeatsPerReading) give(beat, match.interval * kStepMs, beats);
}

void BeatTimer::give(int32_t beat, float interval_ms, Beats& beats) {
  beats.interval_ms[beats.count++] = interval_ms;
  variability_.add(beat, interval_ms, beat_ == last_given_beat_ ? last_given_ms_ : 0.0F);
  last_given_ms_ = interval_ms;
  last_given_beat_ = beat;
  give_from_ = beat;
}

// A chain that is not broken reaches the present: follow_pulse() has judged all that is in view.
float BeatTimer::chain_bpm(int32_t now) const {
  const float room = kMeanSpan - static_cast<float>(now - beat_);
  float span = 0.0F;
  int count = 0;
  while (count < chain_length_ &&
         (span < kShortestMeanSpan || span + 0.5F * chain_interval(count) <= room)) {
    span += chain_interval(count++);
  }
  if (span < kShortestMeanSpan) return 0.0F;
  return clamp(kStepsPerMinute * static_cast<float>(count) / span, kLowestBpm, kHighestBpm);
}

}  // namespace steadybeat
