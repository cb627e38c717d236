#include "core/heart/beats/beat_rate.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace {

constexpr float kStepsPerMinute = 60.0F * kGridRateHz;
constexpr float kWindowSteps = 8.0F * kGridRateHz;
constexpr float kShortestSpan = 2.4F * kGridRateHz;
constexpr int kFewestIntervals = 3;
constexpr float kShortestMeanChain = 4.2F * kGridRateHz;

// The newest beat comes into view this long after its upstroke, at the latest.
constexpr float kViewLag = 0.7F * kGridRateHz;
constexpr float kLongestWait = 1.4F;  // in the window's longest intervals

// A chain's intervals are within this share of their median.
constexpr float kChainSpread = 0.3F;
constexpr float kChainRoughness = 0.06F;

// A window is even if even intervals make up this much of it, in time and in number.
constexpr float kEvenShare = 0.66F;
constexpr float kLeastCountedShare = 0.6F;
constexpr float kMissedBeatPeriods = 1.6F;

// Even beats are evidence of a pulse in themselves, so they need the least clarity. Uneven ones
// that are not very clear must also be lopsided, as noise is not.
constexpr float kEvenClarity = 3.0F;
constexpr float kUnevenClarity = 4.0F;
constexpr float kUnmistakableClarity = 10.0F;

constexpr float kCleanConfidence = 0.99F;
constexpr float kRoughConfidence = 0.85F;
constexpr float kUnevenConfidence = 0.75F;  // short of ok

// The log odds that an uneven pulse is within 10 BPM of the ECG, from five patients in
// fibrillation. A fast heart has more beats that never reach the skin, and a long pause hides one.
constexpr float kUnevenOdds = 5.1F;
constexpr float kOddsPerBpm = -0.035F;
constexpr float kOddsPerWindowCounted = 3.3F;
constexpr float kOddsPerPeriodOfPause = -2.0F;
// Such a rate is ok only at this chance, if every beat is strong, and if no interval could be two
// of another.
constexpr float kHiddenBeatRatio = 1.8F;
constexpr float kSureChance = 0.94F;

struct Tally {
  int count = 0;
  float span = 0.0F;

  void add(float interval) {
    ++count;
    span += interval;
  }
  STEADYBEAT_OUT_OF_LINE bool is_enough() const {
    return span >= kShortestSpan &&
           (count >= kFewestIntervals || span >= kLongestWait * kShortestSpan);
  }
  STEADYBEAT_OUT_OF_LINE float bpm() const {
    return kStepsPerMinute * static_cast<float>(count) / span;
  }
};

// Those of a window that lie between two beats.
struct Intervals {
  explicit Intervals(const BeatTrain& train) {
    const Upstrokes& beats = train.upstrokes();
    for (int i = 1; i < beats.count; ++i) {
      const float interval = beats.interval(i);
      whole_span += interval;
      if (!train.is_interval(i)) continue;
      all.add(interval);
      if (is_near(interval, train.period(), kEvenSpread)) even.add(interval);
      longest = std::max(longest, interval);
      shortest = std::min(shortest, interval);
      newest_at = beats[i].at;
      all_strong = all_strong && beats[i].size >= kStrongSize;
    }
  }

  bool are_even() const {
    return even.is_enough() && even.span > kEvenShare * whole_span &&
           static_cast<float>(even.count) > kEvenShare * static_cast<float>(all.count);
  }

  Tally all;
  Tally even;
  float whole_span = 0.0F;  // with what lies beside artefacts
  float shortest = kWindowSteps;
  float longest = 0.0F;
  float newest_at = 0.0F;
  bool all_strong = true;
};

STEADYBEAT_OUT_OF_LINE bool is_recent(const PulseSlope& slope, float beat_at,
                                      float longest_interval) {
  return static_cast<float>(slope.length()) - beat_at < kLongestWait * longest_interval + kViewLag;
}

STEADYBEAT_OUT_OF_LINE RateEstimate within_range(float bpm, float confidence) {
  constexpr float kMargin = 1.07F;
  if (bpm * kMargin < kLowestBpm || bpm > kMargin * kHighestBpm) return {};
  return {clamp(bpm, kLowestBpm, kHighestBpm), confidence};
}

Tally chain_to(const BeatTrain& train, int index) {
  Tally chain;
  while (train.is_interval(index) &&
         is_near(train.upstrokes().interval(index), train.period(), kChainSpread)) {
    chain.add(train.upstrokes().interval(index--));
  }
  return chain.count >= kFewestIntervals ? chain : Tally{};
}

}  // namespace

RateEstimate count_rate(const PulseSlope& slope, const BeatTrain& train, Rhythm rhythm,
                        bool still) {
  const float clarity = train.clarity();
  if (clarity < (still ? kEvenClarity : kUnmistakableClarity)) return {};
  const Intervals intervals(train);
  const Tally& all = intervals.all;
  if (!all.is_enough() || all.span < kLeastCountedShare * intervals.whole_span ||
      !is_recent(slope, intervals.newest_at, intervals.longest)) {
    return {};
  }
  const bool clean = train.is_clean();
  const float pause = intervals.longest / train.period();
  if (rhythm != Rhythm::kIrregular && intervals.are_even()) {
    // In a pulse this even, an odd interval is more often a missed or a false beat than a true one.
    const bool all_true = clean && pause < kMissedBeatPeriods;
    return within_range((all_true ? all : intervals.even).bpm(),
                        clean ? kCleanConfidence : kRoughConfidence);
  }

  // An artefact can make an even pulse look uneven, so it must not be the first sign of that.
  if (rhythm != Rhythm::kIrregular && all.count < train.upstrokes().count - 1) return {};
  if (clarity < kUnevenClarity ||
      (clarity < kUnmistakableClarity && clarity * slope.uprightness() < kUnevenClarity)) {
    return {};
  }
  const float chance =
      logistic(kUnevenOdds + kOddsPerBpm * all.bpm() +
               kOddsPerWindowCounted * all.span / kWindowSteps + kOddsPerPeriodOfPause * pause);
  const bool sure = clean && intervals.all_strong &&
                    intervals.longest < kHiddenBeatRatio * intervals.shortest &&
                    (rhythm == Rhythm::kRegular || chance >= kSureChance);
  return within_range(all.bpm(), sure ? chance : std::min(chance, kUnevenConfidence));
}

float chain_bpm(const PulseSlope& slope, const BeatTrain& train) {
  const int newest = train.upstrokes().count - 1;
  const Tally chain = chain_to(train, newest);
  if (chain.span < kShortestMeanChain || train.roughness() > kChainRoughness) return 0.0F;
  if (!is_recent(slope, train.upstrokes()[newest].at, train.period())) return 0.0F;
  return clamp(chain.bpm(), kLowestBpm, kHighestBpm);
}

bool ends_chain(const BeatTrain& train, int index) {
  return chain_to(train, index).span >= kShortestSpan;
}

}  // namespace steadybeat
