#include "core/heart/filters/filter_confidence.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"
#include "core/reading.h"

namespace steadybeat {
namespace {

constexpr int kRecentSamples = 2 * kGridRateHz;

// The correlation of the newest `span` samples with those `lag` earlier.
float correlation(const FilterEvidence& evidence, float lag, int span) {
  const int whole = static_cast<int>(lag);
  const float part = lag - static_cast<float>(whole);
  const float* samples = evidence.samples;
  float product = 0.0F;
  float power = 0.0F;
  float lagged_power = 0.0F;
  for (int i = std::max(whole + 1, evidence.length - span); i < evidence.length; ++i) {
    const float lagged = samples[i - whole] + part * (samples[i - whole - 1] - samples[i - whole]);
    product += samples[i] * lagged;
    power += samples[i] * samples[i];
    lagged_power += lagged * lagged;
  }
  // A pulse that fades or swells is less periodic, so the powers are averaged, not multiplied.
  return power > 0.0F ? 2.0F * product / (power + lagged_power) : 0.0F;
}

// The share of the motion's power that lies within a bin and a half of a rate.
float motion_share(const BandSpectrum& motion, float bpm) {
  const float centre = bpm / kCutBinBpm;
  float near = 0.0F;
  float total = 0.0F;
  for (int k = kFirstPulseBin; k <= kLastPulseBin; ++k) {
    const float power = motion.bins[k] * motion.bins[k];
    total += power;
    if (std::fabs(static_cast<float>(k) - centre) <= 1.5F) near += power;
  }
  return total > 0.0F ? near / total : 0.0F;
}

float tallest_peak_share(const BandSpectrum& motion) {
  const float* tallest = std::max_element(motion.bins, motion.bins + kLastPulseBin + 1);
  return motion_share(motion, static_cast<float>(tallest - motion.bins) * kCutBinBpm);
}

// Light can follow a harmonic of the stride that the accelerometer hardly shows. Returns the share
// of the motion's power in the tallest peak that is in a simple ratio to the rate.
float harmonic_motion_share(const BandSpectrum& motion, float bpm) {
  constexpr float kRatios[] = {0.25F, 1.0F / 3, 0.5F, 2.0F / 3, 0.75F, 1.0F, 1.5F, 2.0F, 3.0F};
  constexpr float kTolerance = 0.05F;
  float tallest = 0.0F;
  float tallest_bpm = 0.0F;
  for (int k = kFirstPulseBin; k <= kLastPulseBin; ++k) {
    const float rise = motion.bins[k] - motion.bins[k - 1];
    const float fall = motion.bins[k] - motion.bins[k + 1];
    if (rise <= 0.0F || fall < 0.0F || motion.bins[k] <= tallest) continue;
    const float peak_bpm =
        (static_cast<float>(k) + 0.5F * (rise - fall) / (rise + fall)) * kCutBinBpm;
    for (const float ratio : kRatios) {
      if (std::fabs(ratio * bpm - peak_bpm) > kTolerance * peak_bpm + 0.25F * kCutBinBpm) continue;
      tallest = motion.bins[k];
      tallest_bpm = peak_bpm;
    }
  }
  return tallest > 0.0F ? motion_share(motion, tallest_bpm) : 0.0F;
}

// Zero up to about `floor`, and then one more for each doubling.
float doublings(float value, float floor) { return fast_log2(1.0F + value / floor); }

// Real recordings always have a pulse, so a fit to them cannot learn when one might be missing.
bool is_ambiguous(const FilterEvidence& evidence, const Cues& cues) {
  constexpr float kClearlyBetterAtTwoPeriods = 0.1F;
  constexpr float kSharpIrregularity = 0.12F;
  constexpr float kSharpDisagreementBpm = 5.0F;
  constexpr float kSharpSpreadBpm = 10.0F;
  constexpr float kRhythmicShare = 0.2F;
  constexpr float kFastRhythmShare = 0.12F;

  const PeakRate& peaks = evidence.peaks;
  const WindowMotion& motion = *evidence.motion;
  if (peaks.bpm > kHighestBpm) return true;
  if (cues.values[kCueDoublePeriod] > kClearlyBetterAtTwoPeriods) return true;
  if (!motion.moving()) return false;
  if (motion.fast_peak_share > kFastRhythmShare) return true;  // out of the spectrum's sight
  if (tallest_peak_share(motion.spectrum) < kRhythmicShare) return false;
  // A rate that is not sharp could come from a harmonic of the motion without lying on it.
  const bool sharp = evidence.length == kLongestWindow && peaks.irregularity < kSharpIrregularity &&
                     std::fabs(peaks.bpm - evidence.reported_bpm) < kSharpDisagreementBpm &&
                     evidence.spread_bpm < kSharpSpreadBpm;
  return !sharp || cues.values[kCueMotionHarmonic] > kRhythmicShare;
}

}  // namespace

Cues measure_cues(const FilterEvidence& evidence) {
  const float bpm = evidence.reported_bpm;
  const float period = 60.0F * kGridRateHz / bpm;
  const float periodicity = correlation(evidence, period, evidence.length);
  Cues cues;
  float* cue = cues.values;
  cue[kCueIrregularity] = doublings(evidence.peaks.irregularity, 0.05F);
  cue[kCueFewBeats] = 1.0F / static_cast<float>(evidence.peaks.intervals);
  cue[kCuePeriodicity] = periodicity;
  cue[kCueRecentPeriodicity] = correlation(evidence, period, kRecentSamples);
  // A signal that repeats after half the period, or better after two, has another rate.
  cue[kCueHalfPeriod] = std::max(0.0F, correlation(evidence, 0.5F * period, evidence.length));
  cue[kCueDoublePeriod] =
      std::max(0.0F, correlation(evidence, 2.0F * period, evidence.length) - periodicity);
  cue[kCueDisagreement] = doublings(std::fabs(evidence.peaks.bpm - bpm), 3.0F);
  cue[kCueSpread] = doublings(evidence.spread_bpm, 3.0F);
  cue[kCueMotionLevel] = doublings(evidence.motion->level_g, 0.05F);
  if (evidence.motion->moving()) {
    cue[kCueMotionAtRate] = motion_share(evidence.motion->spectrum, bpm);
    cue[kCueMotionHarmonic] = harmonic_motion_share(evidence.motion->spectrum, bpm);
  }
  cues.ambiguous = is_ambiguous(evidence, cues);
  return cues;
}

float filter_confidence(const ConfidenceModel& model, const Cues& cues) {
  float score = model.bias;
  for (int i = 0; i < kCueCount; ++i) score += model.weights[i] * cues.values[i];
  const float chance = logistic(score);
  return cues.ambiguous && chance > kAmbiguousConfidence ? kAmbiguousConfidence : chance;
}

}  // namespace steadybeat
