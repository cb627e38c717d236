#include "core/heart/tracker/calibration.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/dot_product.h"
#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

// The trained weights depend on every one of these.
constexpr float kOddsFloor = 0.002F;
// Past these, a ridge says no more.
constexpr float kLowestRidge = -2.0F;
constexpr float kHighestRidge = 4.0F;
constexpr int kRidgeMemory = 12;  // updates

// The trusted rate follows a confident track as fast as a heart can change, and a doubtful one
// far more slowly. In BPM for each update.
constexpr float kFastestChange = 2.5F;
constexpr float kSlowestChange = 0.5F;
// A heart moves this far from it with ease. Each further such step counts one.
constexpr float kEasyStepBpm = 10.0F;
constexpr float kLongestLeap = 3.0F;

}  // namespace

float Calibration::correct(const TrackerModel& model, const RateEstimate& estimate,
                           const LongSpectrum& spectrum) {
  updates_ = std::min(updates_ + 1, kRidgeMemory);
  const float odds = (estimate.confidence + kOddsFloor) / (1.0F + kOddsFloor - estimate.confidence);
  cues_[kNetworkOdds] = fast_log2(odds) / kLog2OfE;
  cues_[kRidge] = clamp(spectrum.ridge_at(estimate.bpm), kLowestRidge, kHighestRidge);
  cues_[kLastingRidge] += (cues_[kRidge] - cues_[kLastingRidge]) / static_cast<float>(updates_);
  cues_[kLeap] = leap_from_trusted(estimate);
  const float change =
      dot(model.calibration, cues_, kCalibrationCues) + model.calibration[kCalibrationCues];
  return change == 0.0F ? estimate.confidence : logistic(cues_[kNetworkOdds] + change);
}

float Calibration::leap_from_trusted(const RateEstimate& estimate) {
  if (trusted_bpm_ == 0.0F) {
    if (estimate.confidence < kOkConfidence) return 0.0F;
    trusted_bpm_ = estimate.bpm;
  }
  const float most = estimate.confidence >= kOkConfidence ? kFastestChange : kSlowestChange;
  trusted_bpm_ += clamp(estimate.bpm - trusted_bpm_, -most, most);
  return clamp(std::fabs(estimate.bpm - trusted_bpm_) / kEasyStepBpm - 1.0F, 0.0F, kLongestLeap);
}

}  // namespace tracker
}  // namespace steadybeat
