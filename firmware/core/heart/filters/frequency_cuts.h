// The walking and running filters of Sindorf and Redkar, section 2.2.1.
#pragma once

#include "core/dsp/signal_history.h"
#include "core/heart/filters/filter_parameters.h"

namespace steadybeat {

// Bins of 0.098 Hz, the nearest to Sindorf and Redkar's 0.104 Hz.
constexpr int kCutFftSize = 256;
constexpr float kCutBinBpm = 60.0F * kGridRateHz / kCutFftSize;
constexpr int kFirstPulseBin = 6;  // the first above 0.5 Hz
constexpr int kLastMidBin = 13;    // the last below 1.33 Hz
constexpr int kLastPulseBin = 40;  // the last below 4 Hz

// Magnitudes with a maximum of 1, and zeros outside the pulse bins.
struct BandSpectrum {
  float bins[kLastPulseBin + 2] = {};
};

// Below this, the spectrum is the sensor's noise and the recoil of the heartbeat itself.
constexpr float kStillG = 0.02F;

struct WindowMotion {
  float level_g = 0.0F;          // the root mean square about the trend
  BandSpectrum spectrum;         // the sum over the axes; all zeros when the sensor is still
  float fast_peak_share = 0.0F;  // of the power, in each axis's tallest bin above 4 Hz

  bool moving() const { return level_g >= kStillG; }
};

// The motion during the newest `length` samples. Without an accelerometer there is none.
WindowMotion measure_window_motion(const SignalHistory& history, int length);

// Filters a window in place. `samples` has room for kCutFftSize values. A peak of the PPG matches
// one of the acceleration that is at most `match_bins` away.
void cut_frequencies(float* samples, int length, const BandSpectrum& motion,
                     const MotionFilterParameters& parameters, int match_bins);

}  // namespace steadybeat
