#include "core/heart/filters/paper_estimators.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/conditioning.h"
#include "core/dsp/fast_math.h"
#include "core/heart/filters/frequency_cuts.h"
#include "core/heart/filters/peak_to_peak.h"

namespace steadybeat {
namespace {

constexpr int kShortestWindow = 3 * kGridRateHz;

// Variation under this share of the level is rounding, which scaling would blow up into peaks.
constexpr float kRoundingNoise = 1e-6F;

// Peaks further apart than this are breathing or drift.
constexpr float kSlowestPeaksBpm = 0.9F * kLowestBpm;

// The baseline of the unfiltered estimator is the mean over 1.5 s.
constexpr int kBaselineReach = 18;

constexpr float kLargestJumpBpm = 10.0F;  // Eq. 2

// Reads the window without its trend and at unit variance. False if it is flat.
bool read_window(const SignalHistory& history, int channel, int length, float* samples) {
  history.read_ppg(channel, length, samples);
  const float level = std::max(std::fabs(samples[0]), std::fabs(samples[length - 1]));
  const float deviation = remove_trend(samples, length);
  if (deviation <= kRoundingNoise * level) return false;
  scale(samples, length, 1.0F / deviation);
  return true;
}

void remove_baseline(float* samples, int length) {
  float raw[kLongestWindow];
  std::copy_n(samples, length, raw);
  remove_moving_mean(raw, length, kBaselineReach, samples);
}

// Filters the window in place, and returns the prominence that a beat must then have.
float apply_filter(Estimator which, const FilterParameters& parameters, const WindowMotion& motion,
                   float* samples, int length) {
  if (which == Estimator::kWalk) {
    cut_frequencies(samples, length, motion.spectrum, parameters.walk, 1);
    return parameters.walk.prominence;
  }
  if (which == Estimator::kRun) {
    cut_frequencies(samples, length, motion.spectrum, parameters.run, 0);
    return parameters.run.prominence;
  }
  remove_baseline(samples, length);
  return parameters.peaks_prominence;
}

}  // namespace

RateEstimate PaperEstimators::step(Estimator which, const FilterParameters& parameters,
                                   const SignalHistory& history, int channel) {
  const int length = std::min<int32_t>(history.unbroken_ppg(), kLongestWindow);
  float samples[kCutFftSize];
  if (length < kShortestWindow || !read_window(history, channel, length, samples)) {
    reset();
    return {};
  }
  const WindowMotion motion = measure_window_motion(history, length);
  const float prominence = apply_filter(which, parameters, motion, samples, length);
  const PeakRate peaks =
      peak_to_peak(samples, length, prominence * root_mean_square(samples, length));
  if (!(peaks.bpm >= kSlowestPeaksBpm)) {
    reset();
    return {};
  }
  smooth(clamp(peaks.bpm, kLowestBpm, kHighestBpm));
  cues_ = measure_cues({samples, length, peaks, &motion, reported_bpm_, spread_bpm()});
  return {reported_bpm_, filter_confidence(parameters.confidence, cues_)};
}

void PaperEstimators::follow(float bpm) {
  if (!(bpm > 0.0F)) {
    reset();
    return;
  }
  reported_bpm_ = clamp(bpm, kLowestBpm, kHighestBpm);
  window_count_ = kWindowsInMean;
  std::fill_n(window_bpm_, window_count_, reported_bpm_);
}

void PaperEstimators::smooth(float window_bpm) {
  const bool has_previous = window_count_ > 0;
  if (window_count_ < kWindowsInMean) ++window_count_;
  float sum = window_bpm;
  for (int i = window_count_ - 1; i > 0; --i) {
    window_bpm_[i] = window_bpm_[i - 1];
    sum += window_bpm_[i];
  }
  window_bpm_[0] = window_bpm;
  const float mean = sum / static_cast<float>(window_count_);
  const bool jumps = has_previous && std::fabs(mean - reported_bpm_) > kLargestJumpBpm;
  reported_bpm_ = jumps ? 0.5F * (mean + reported_bpm_) : mean;
}

float PaperEstimators::spread_bpm() const {
  const auto extremes = std::minmax_element(window_bpm_, window_bpm_ + window_count_);
  return *extremes.second - *extremes.first;
}

}  // namespace steadybeat
