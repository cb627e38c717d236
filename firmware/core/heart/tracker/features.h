// What the tracker's network sees. A change here needs a new model format version.
#pragma once

#include <cstdint>

#include "core/heart/tracker/fixed_point.h"
#include "core/heart/tracker/long_spectrum.h"
#include "core/heart/tracker/rhythm_memory.h"
#include "core/heart/tracker/spectra.h"

namespace steadybeat {
namespace tracker {

// Of each frequency. The residual is the PPG less what the acceleration explains. Unless it says
// otherwise, a magnitude is a share of its own spectrum's peak.
enum BinFeature : uint8_t {
  kResidual,
  kLogResidual,
  kLastingResidual,   // its mean over the last windows
  kPhaseAdvance,      // beyond this bin's own frequency: the way to the true peak
  kPhaseSlope,        // from bin to bin: whether the energy is early or late in the window
  kCoherentResidual,  // of the last windows, added in phase
  kPpg,
  kPpgAtThirds,  // large where this is the third harmonic of a slower pulse
  kPpgAtHalf,
  kMotion,
  // A gait puts harmonics into the PPG that the accelerometer hardly shows. Its others mark them.
  kMotionAtDouble,
  kMotionAtHalf,
  kMotionAtThirds,
  kLogMotion,  // not a share, so that faint motion differs from strong
  kLogPpgAtDouble,
  kPlaceInBand,  // a convolution cannot otherwise tell which rate it is at
};
constexpr int kBinFeatures = kPlaceInBand + 1;

// Of the whole window.
enum WindowFeature : uint8_t {
  kLogMotionLevel,
  kLastingMotionLevel,
  kNoAccelerometer,
  kMissingSeconds,    // while the window fills
  kLogRecentSize,     // of the PPG in the last two seconds, over its typical size
  kLogLargestSize,    // likewise, in its largest second
  kLogResidualShare,  // how much of the PPG's peak the canceller left
  kLogPpgPeak,        // how much the PPG is like one tone
};
constexpr int kWindowFeatures = kLogPpgPeak + 1;

// Of each frequency, over a longer time than the window.
enum LongFeature : uint8_t {
  kLongShare,  // of the long spectrum
  kLongLastingHeight,
  kLastingLogMotion,
};
constexpr int kLongFeatures = kLastingLogMotion + 1;

// None depends on the PPG's unit or polarity, or on how the accelerometer is turned.
struct Features {
  int16_t bins[kBins][kBinFeatures];
  int16_t long_bins[kBins][kLongFeatures];
  int16_t window[kWindowFeatures];
};

// The features of one PPG channel, with the memory that some of them need.
class FeatureExtractor {
 public:
  // Call before each extract(). It is apart, so that the two windows never share the stack.
  void update_long_spectrum(const LongHistory& history, int channel, int usable_seconds,
                            int32_t end) {
    long_spectrum_.update(history, channel, usable_seconds, end);
  }

  // `motion_g` is motion_level_g() of this second, and `end` the signal history's.
  void extract(const Window& window, const MotionSpectra& motion, float motion_g, int32_t end,
               Features* out);

  const LongSpectrum& long_spectrum() const { return long_spectrum_; }
  const RhythmMemory& rhythms() const { return rhythms_; }

  // For a memory that came from another channel. The motion's stays.
  void forget_spectra();

 private:
  void describe_residual(const Complex* residual, const float* magnitude, float peak, int32_t end,
                         Features* out);

  LongSpectrum long_spectrum_;
  RhythmMemory rhythms_;
  Complex coherent_[kBins] = {};
  float lasting_residual_[kBins] = {};
  float lasting_motion_ = 0.0F;
  int32_t last_end_ = 0;
  int spectra_seen_ = 0;
  int motions_seen_ = 0;
};

}  // namespace tracker
}  // namespace steadybeat
