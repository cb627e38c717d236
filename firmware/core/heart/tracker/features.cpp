#include "core/heart/tracker/features.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/dsp/fast_math.h"
#include "core/dsp/sine_table.h"
#include "core/heart/tracker/canceller.h"

namespace steadybeat {
namespace tracker {
namespace {

constexpr int kResidualMemory = 10;  // windows
constexpr int kMotionMemory = 30;
// Adding windows in phase with this decay resolves a steady pulse as about 14 s would.
constexpr float kCoherentDecay = 0.8F;
// After a longer pause the pulse's phase can no longer be foretold, so that sum starts again.
constexpr uint32_t kLongestCoherentHop = 3 * kGridRateHz;
// The phase of a bin under this share of the peak is mostly noise, and counts for less.
constexpr float kFaintShare = 0.1F;
constexpr float kTiny = 1e-3F;  // against magnitudes of 10 to 150

// The network trains best on features from about -1 to 1, and these scales put them there. A floor
// keeps a logarithm from following the noise down. The trained weights depend on every one.
constexpr float kLogShareGain = 4.0F;
constexpr float kLogResidualFloor = 0.1F;   // a fortieth of the peak
constexpr float kLogHarmonicFloor = 0.05F;  // half that, since a second harmonic is weaker
constexpr float kLogMotionGain = 0.5F;      // sensor noise gives about -1
// A motion level of 0 gives -1, 0.09 g gives 0, and 1 g gives 1.
constexpr float kLevelsPerG = 10.0F;
constexpr float kLevelFloor = 0.1F;
constexpr float kLogLevelScale = 0.3F;
constexpr float kLogSizeScale = 0.5F;  // four times the typical size gives 1
constexpr float kMissingSecondScale = 1.0F / (kWindowSeconds - kShortestWindowSeconds);
constexpr float kMiddlingPeak = 60.0F;  // a lone tone gives about 130, and white noise about 15
constexpr int kBinsPerPlace = kBins / 3;

float peak_of(const float* band) { return largest_of(band, kBins) + kTiny; }

int16_t fixed(float value) {
  return static_cast<int16_t>(kOne * clamp(value, -kLargestValue, kLargestValue));
}

static_assert(kStepsPerTurn == kFftSize, "one step is one bin's phase advance in one sample");
STEADYBEAT_INLINE Complex turn(uint32_t steps) { return {cosine_at(steps), sine_at(steps)}; }

STEADYBEAT_INLINE int16_t at_half(const int16_t* spectrum, int bin) {
  return static_cast<int16_t>((spectrum[bin / 2] + spectrum[(bin + 1) / 2]) / 2);
}

}  // namespace

void FeatureExtractor::describe_residual(const Complex* residual, const float* magnitude,
                                         float peak, int32_t end, Features* out) {
  const uint32_t hop = static_cast<uint32_t>(end - last_end_);
  last_end_ = end;
  if (hop > kLongestCoherentHop) std::memset(coherent_, 0, sizeof coherent_);
  spectra_seen_ = std::min(spectra_seen_ + 1, kResidualMemory);
  const float novelty = 1.0F / static_cast<float>(spectra_seen_);
  const float scale = 1.0F / peak;
  const Complex to_middle = turn(kWindow / 2);
  float coherent[kBins];
  for (int k = 0; k < kBins; ++k) {
    int16_t* features = out->bins[k];
    const float size = magnitude[k] * scale;
    lasting_residual_[k] += novelty * (size - lasting_residual_[k]);
    features[kResidual] = static_cast<int16_t>(kOne * size);
    features[kLogResidual] = quarter_log2(kLogShareGain * size + kLogResidualFloor);
    features[kLastingResidual] = static_cast<int16_t>(kOne * lasting_residual_[k]);

    const Complex now = {residual[k].re * scale, residual[k].im * scale};
    const Complex expected = coherent_[k] * turn(hop * (kFirstBin + k));
    features[kPhaseAdvance] = static_cast<int16_t>(kOne * cross(now, expected) /
                                                   (std::sqrt(expected.power()) + kFaintShare));
    coherent_[k] = {kCoherentDecay * expected.re + (1.0F - kCoherentDecay) * now.re,
                    kCoherentDecay * expected.im + (1.0F - kCoherentDecay) * now.im};
    coherent[k] = std::sqrt(coherent_[k].power());

    const Complex next = residual[k < kBins - 1 ? k + 1 : k] * to_middle;
    features[kPhaseSlope] = static_cast<int16_t>(
        k < kBins - 1 ? kOne * cross(now, next) / (magnitude[k] + kFaintShare * peak) : 0.0F);
  }
  quantise(coherent, kBins, peak_of(coherent) + kFaintShare, &out->bins[0][kCoherentResidual],
           kBinFeatures);
}

void FeatureExtractor::forget_spectra() {
  std::memset(coherent_, 0, sizeof coherent_);
  spectra_seen_ = 0;
  long_spectrum_.forget();
}

void FeatureExtractor::extract(const Window& window, const MotionSpectra& motion, float motion_g,
                               int32_t end, Features* out) {
  const PpgSpectra ppg(window);
  const float ppg_peak = peak_of(ppg.magnitude + kFirstBin);

  Complex residual[kBins];
  float residual_magnitude[kBins];
  cancel_motion(ppg, motion, residual);
  for (int k = 0; k < kBins; ++k) residual_magnitude[k] = std::sqrt(residual[k].power());
  const float residual_peak = peak_of(residual_magnitude);
  describe_residual(residual, residual_magnitude, residual_peak, end, out);

  int16_t light[kMagnitudeBins];
  int16_t shake[kMagnitudeBins];
  quantise(ppg.magnitude, kMagnitudeBins, ppg_peak, light, 1);
  quantise(motion.magnitude, kMagnitudeBins, motion.unit(), shake, 1);
  motions_seen_ = std::min(motions_seen_ + 1, kMotionMemory);
  const float ppg_log_scale = kLogShareGain / ppg_peak;
  for (int k = 0; k < kBins; ++k) {
    const int bin = kFirstBin + k;
    int16_t* features = out->bins[k];
    features[kPpg] = light[bin];
    features[kPpgAtThirds] = std::min(light[(bin + 1) / 3], light[(2 * bin + 1) / 3]);
    features[kPpgAtHalf] = at_half(light, bin);
    features[kMotion] = shake[bin];
    features[kMotionAtDouble] = shake[2 * bin];
    features[kMotionAtHalf] = at_half(shake, bin);
    features[kMotionAtThirds] = std::max(shake[(bin + 1) / 3], shake[(2 * bin + 1) / 3]);
    features[kLogMotion] = quarter_log2(kLogMotionGain * (motion.magnitude[bin] + kMotionFloor));
    features[kLogPpgAtDouble] =
        quarter_log2(ppg.magnitude[2 * bin] * ppg_log_scale + kLogHarmonicFloor);
    out->long_bins[k][kLongShare] = long_spectrum_.share(bin);
    out->long_bins[k][kLongLastingHeight] = long_spectrum_.lasting_height(bin);
    out->long_bins[k][kLastingLogMotion] = rhythms_.add(k, features[kLogMotion], motions_seen_);
    features[kPlaceInBand] =
        static_cast<int16_t>((k - kBins / 2) * (1 << kFractionBits) / kBinsPerPlace);
  }

  const bool has_motion = motion_g >= 0.0F;
  const float motion_now =
      has_motion ? kLogLevelScale * fast_log2(kLevelsPerG * motion_g + kLevelFloor) : 0.0F;
  lasting_motion_ += (motion_now - lasting_motion_) / static_cast<float>(motions_seen_);
  out->window[kLogMotionLevel] = fixed(motion_now);
  out->window[kLastingMotionLevel] = fixed(lasting_motion_);
  out->window[kNoAccelerometer] = fixed(has_motion ? 0.0F : 1.0F);
  out->window[kMissingSeconds] =
      fixed(kMissingSecondScale * static_cast<float>(kWindowSeconds - window.blocks()));
  out->window[kLogRecentSize] = fixed(kLogSizeScale * fast_log2(window.recent_size() + kTiny));
  out->window[kLogLargestSize] = fixed(kLogSizeScale * fast_log2(window.largest_size() + kTiny));
  out->window[kLogResidualShare] = fixed(fast_log2(residual_peak / ppg_peak));
  out->window[kLogPpgPeak] = fixed(fast_log2(ppg_peak / kMiddlingPeak));
}

}  // namespace tracker
}  // namespace steadybeat
