// The 54 features of Sindorf and Redkar (2024). For each of nine axes, doubled and low-passed at 5
// Hz: the root mean square, skewness and kurtosis about the mean, and the power in the three bins
// that a 64-point transform at 100 Hz has below 5 Hz. On the 25 Hz grid, 16 points give those same
// bins.
#include <cmath>

#include "core/activity/motion_features.h"
#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace {

constexpr int kLength = kActivityWindow;
constexpr int kFeaturesPerAxis = kPaperFeatureCount / kAllMotionAxes;
constexpr float kAxisScale = 2.0F;
constexpr float kTinyPower = 1e-8F;  // keeps a constant axis finite

constexpr int kFrame = 16;
constexpr int kFrames = kLength / kFrame;
constexpr int kBins = 3;
// 2 cos(2 pi k / 16) for k = 1, 2, 3
constexpr float kGoertzel[kBins] = {1.84775907F, 1.41421356F, 0.76536686F};

// A fourth-order Butterworth as two sections, each gain (1 + 2/z + 1/z^2) / (1 + a1/z + a2/z^2).
struct Section {
  float a1;
  float a2;
};
constexpr Section kLowPass[] = {{-0.32897568F, 0.06458765F}, {-0.45311952F, 0.46632557F}};

void low_pass(const Section& section, float* values) {
  const float gain = 0.25F * (1.0F + section.a1 + section.a2);
  float state1 = 0.0F;
  float state2 = 0.0F;
  for (int i = 0; i < kLength; ++i) {
    const float in = gain * values[i];
    const float out = in + state1;
    state1 = 2.0F * in - section.a1 * out + state2;
    state2 = in - section.a2 * out;
    values[i] = out;
  }
}

float bin_power(const float* frame, float coefficient) {
  float newer = 0.0F;
  float older = 0.0F;
  for (int i = 0; i < kFrame; ++i) {
    const float next = frame[i] + coefficient * newer - older;
    older = newer;
    newer = next;
  }
  return std::fabs(newer * newer + older * older - coefficient * newer * older) / kFrame;
}

void put_axis_features(const float* row, float scale, float* out) {
  // Measured from the first sample, the filter starts at rest.
  float values[kLength];
  for (int i = 0; i < kLength; ++i) values[i] = scale * (row[i] - row[0]);
  for (const Section& section : kLowPass) low_pass(section, values);

  float mean = 0.0F;
  for (const float value : values) mean += value;
  mean /= kLength;
  float second = 0.0F;
  float third = 0.0F;
  float fourth = 0.0F;
  for (float& value : values) {
    value -= mean;
    const float square = value * value;
    second += square;
    third += square * value;
    fourth += square * square;
  }
  const float variance = second / kLength + kTinyPower;
  *out++ = 0.5F * fast_log2(variance);  // as a logarithm, or eight bits could not span it
  *out++ = third / (kLength * variance * std::sqrt(variance));
  *out++ = fourth / (kLength * variance * variance) - 3.0F;

  const float* newest_frames = values + kLength - kFrames * kFrame;
  for (const float coefficient : kGoertzel) {
    float power = 0.0F;
    for (int frame = 0; frame < kFrames; ++frame) {
      power += bin_power(newest_frames + frame * kFrame, coefficient);
    }
    *out++ = fast_log2(power / kFrames + kTinyPower);
  }
}

// Magnetometers report in many units, so the field is measured against its own strength.
float field_strength(const float* field) {
  float squares = 0.0F;
  for (int i = 0; i < kAxes * kLength; ++i) squares += field[i] * field[i];
  return squares > 0.0F ? std::sqrt(squares / kLength) : 1.0F;
}

}  // namespace

void compute_paper_features(const float* window, float* features) {
  constexpr int kFirstFieldAxis = 2 * kAxes;
  const float field_scale = kAxisScale / field_strength(window + kFirstFieldAxis * kLength);
  for (int axis = 0; axis < kAllMotionAxes; ++axis) {
    const float scale = axis < kFirstFieldAxis ? kAxisScale : field_scale;
    put_axis_features(window + axis * kLength, scale, features + axis * kFeaturesPerAxis);
  }
}

}  // namespace steadybeat
