// Features of the accelerometer alone. The first three give the direction of gravity, which is
// all that tells sitting from standing. No other changes when the sensor is turned or mirrored.
#include <cmath>
#include <cstring>
#include <initializer_list>

#include "core/activity/motion_features.h"
#include "core/dsp/fast_math.h"
#include "core/dsp/fft.h"

namespace steadybeat {
namespace {

constexpr int kLength = kActivityWindow;
constexpr int kFftSize = 64;  // bins of 0.39 Hz

// Added to every variance, so that a sensor's own noise (under 0.01 g) leaves no mark.
constexpr float kQuietVariance = 1e-4F;

// The first bin of each band, and the end of the last. Above 6 Hz the sensor's sample rate and
// filters show more than the wearer does.
constexpr int kStepBands[] = {1, 3, 4, 5, 6, 7, 9, 12, 16};
constexpr int kSwingBands[] = {1, 2, 3, 4, 6, 9, 16};
constexpr int kBins = 16;

// In samples: from 214 down to 68 steps a minute.
constexpr int kShortestStep = 7;
constexpr int kLongestStep = 22;

constexpr int kTaperLength = 6;
constexpr float kTaper[kTaperLength] = {0.017F, 0.146F, 0.371F, 0.629F, 0.854F, 0.983F};

// These two do most of the work, and the board's -Os unrolls nothing by itself.
float sum_of(const float* values, int count) {
  float sum = 0.0F;
  for (; count >= 5; count -= 5, values += 5) {
    sum += values[0] + values[1] + values[2] + values[3] + values[4];
  }
  for (; count > 0; --count) sum += *values++;
  return sum;
}

float dot(const float* a, const float* b, int count) {
  float sum = 0.0F;
  for (; count >= 5; count -= 5, a += 5, b += 5) {
    sum += a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4];
  }
  for (; count > 0; --count) sum += *a++ * *b++;
  return sum;
}

// Takes the mean out of a window's row, and returns it.
float centre(const float* row, float* centred) {
  const float mean = sum_of(row, kLength) / kLength;
  for (int i = 0; i < kLength; ++i) centred[i] = row[i] - mean;
  return mean;
}

float level(float variance) { return fast_log2(variance + kQuietVariance); }

float share(float part, float whole) {
  return part > 0.0F ? std::sqrt(part / (whole + kQuietVariance)) : 0.0F;
}

// Adds each bin's part of the variance to `power`.
void add_spectrum(const float* centred, float* power) {
  float data[kFftSize];
  std::memcpy(data, centred, kLength * sizeof(float));
  for (int i = kLength; i < kFftSize; ++i) data[i] = 0.0F;
  for (int i = 0; i < kTaperLength; ++i) {
    data[i] *= kTaper[i];
    data[kLength - 1 - i] *= kTaper[i];
  }
  real_fft(data, kFftSize);
  for (int bin = 1; bin < kBins; ++bin) {
    const float real = data[2 * bin];
    const float imaginary = data[2 * bin + 1];
    power[bin] += (real * real + imaginary * imaginary) * (2.0F / (kFftSize * kLength));
  }
}

template <int kEdges>
float* put_bands(const float* power, const int (&edges)[kEdges], float variance, float* out) {
  for (int band = 0; band + 1 < kEdges; ++band) {
    *out++ = share(sum_of(power + edges[band], edges[band + 1] - edges[band]), variance);
  }
  return out;
}

// How well the signal matches itself one step later, at the step length that suits it best.
float regularity(const float* centred, float variance) {
  float best = -variance;
  for (int lag = kShortestStep; lag <= kLongestStep; ++lag) {
    const int overlap = kLength - lag;
    const float match = dot(centred, centred + lag, overlap) / static_cast<float>(overlap);
    if (match > best) best = match;
  }
  return best / (variance + kQuietVariance);
}

// The variance of the calmest third of the window. A gait never pauses; a gesture does.
float calmest_variance(const float* centred) {
  constexpr int kThird = kLength / 3;
  float calmest = 0.0F;
  for (int part = 0; part < 3; ++part) {
    const float* values = centred + part * (kThird + 1);
    const float mean = sum_of(values, kThird) / kThird;
    const float variance = dot(values, values, kThird) / kThird - mean * mean;
    if (part == 0 || variance < calmest) calmest = variance;
  }
  return calmest > 0.0F ? calmest : 0.0F;
}

// The magnitude of the acceleration vector shows each step, however the arm is held. 15 features.
float* put_step_features(const float* window, float* out) {
  const float* x = window;
  const float* y = x + kLength;
  const float* z = y + kLength;
  float magnitude[kLength];
  for (int i = 0; i < kLength; ++i) {
    magnitude[i] = std::sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
  }
  const float mean = centre(magnitude, magnitude);
  float lowest = 0.0F;
  float highest = 0.0F;
  for (const float value : magnitude) {
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  const float variance = dot(magnitude, magnitude, kLength) / kLength;
  *out++ = mean;
  *out++ = level(variance);
  *out++ = level(calmest_variance(magnitude));
  *out++ = share(lowest * lowest, variance);
  *out++ = share(highest * highest, variance);
  *out++ = mean + lowest;  // near zero in a runner's flight
  *out++ = regularity(magnitude, variance);

  float power[kBins] = {};
  add_spectrum(magnitude, power);
  return put_bands(power, kStepBands, variance, out);
}

// The whole vector shows the arm's swing. 10 features.
float* put_swing_features(const float* centred, const float* down, float* out) {
  const float* x = centred;
  const float* y = x + kLength;
  const float* z = y + kLength;
  const float variance = dot(centred, centred, kAxes * kLength) / kLength;
  float vertical = 0.0F;
  for (int i = 0; i < kLength; ++i) {
    const float along = x[i] * down[0] + y[i] * down[1] + z[i] * down[2];
    vertical += along * along;
  }
  *out++ = level(variance);
  *out++ = share(vertical / kLength, variance);

  float drift = 0.0F;  // between the halves: a change of posture, which a gait does not make
  float jerk = 0.0F;
  float power[kBins] = {};
  for (const float* row : {x, y, z}) {
    const float half_mean = sum_of(row, kLength / 2) * (2.0F / kLength);
    drift += half_mean * half_mean;
    for (int i = 2; i < kLength; i += 2) jerk += (row[i] - row[i - 2]) * (row[i] - row[i - 2]);
    add_spectrum(row, power);
  }
  *out++ = share(drift, variance);
  *out++ = level(jerk * (2.0F / kLength));
  return put_bands(power, kSwingBands, variance, out);
}

}  // namespace

void compute_wrist_features(const float* window, float* features) {
  float centred[kAxes * kLength];
  float down[kAxes];
  for (int axis = 0; axis < kAxes; ++axis) {
    down[axis] = centre(window + axis * kLength, centred + axis * kLength);
  }
  const float to_unit = 1.0F / std::sqrt(dot(down, down, kAxes) + kQuietVariance);
  for (float& component : down) component *= to_unit;

  features[0] = down[0];
  features[1] = std::fabs(down[1]);  // the other wrist is the mirror image in y
  features[2] = down[2];
  put_swing_features(centred, down, put_step_features(window, features + kAxes));
}

}  // namespace steadybeat
