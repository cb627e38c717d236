// Everything that the tracker has learnt. `steadybeat train tracker` fits it.
#pragma once

#include <cstdint>

#include "core/heart/tracker/features.h"

namespace steadybeat {
namespace tracker {

constexpr int kLayers = 3;
constexpr int kChannels = kBinFeatures;
constexpr int kTaps = 3;
// Weights stay within this, so that no 32-bit sum can overflow.
constexpr int kLargestWeight = 2 << kFractionBits;

// In one second the rate moves by up to this many places on the rate axis, or else jumps.
constexpr int kLongestStep = 6;
constexpr int kSteps = 2 * kLongestStep + 1;

constexpr int kBeliefCues = 4;
constexpr int kConfidenceInputs = kChannels + kWindowFeatures + kBeliefCues;
constexpr int kConfidenceMemory = 12;

enum CalibrationCue : uint8_t {
  kNetworkOdds,   // the natural logarithm of the odds that the network gives
  kRidge,         // of the long spectrum, at the rate
  kLastingRidge,  // its mean along the track
  kLeap,          // from the rate that was lately trusted
};
constexpr int kCalibrationCues = kLeap + 1;

}  // namespace tracker

struct TrackerModel {
  // Convolutions along frequency, dilated by 1, 2 and 4, in fixed point.
  alignas(8) int16_t
      convolution[tracker::kLayers][tracker::kChannels][tracker::kTaps][tracker::kChannels];
  alignas(8) int16_t output[2][tracker::kTaps][tracker::kChannels];
  // What the whole window adds to each layer: weights, and then a bias.
  int16_t context[tracker::kLayers][tracker::kChannels][tracker::kWindowFeatures + 1];
  // The log-odds of each step of the rate, from the window's features and a bias.
  float step[tracker::kSteps][tracker::kWindowFeatures + 1];
  float jump;
  // A gated recurrent unit: gates and then candidates, from inputs, memory and a bias.
  float recurrence[2 * tracker::kConfidenceMemory]
                  [tracker::kConfidenceInputs + tracker::kConfidenceMemory + 1];
  float confidence[tracker::kConfidenceMemory + 1];

  // Version 1 ends here. With zeros in the rest, it tracks as it always did.

  // What the long spectrum adds to each feature of a frequency, before the first convolution.
  int16_t long_input[tracker::kBinFeatures][tracker::kLongFeatures];
  // Most people's rate at rest, and what full effort adds to it.
  float resting_bpm;
  float effort_bpm;
  // What each cue adds to the log-odds of the confidence, and then a bias.
  float calibration[tracker::kCalibrationCues + 1];
};

}  // namespace steadybeat
