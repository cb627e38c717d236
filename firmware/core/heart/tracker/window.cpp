#include "core/heart/tracker/window.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

// Slopes beyond this many times the typical one are steps or spikes, never the pulse.
constexpr float kLargestSlope = 5.0F;
// Limits how much a quiet second can outweigh the others.
constexpr float kWeightFloor = 0.3F;
// Gives the leaky sum below a gain near one in the middle of the band.
constexpr float kWeightScale = 0.65F;
// The weight one second in from either end, which rounds the taper's shoulders.
constexpr float kShoulder = 0.8F;
// Summing the slopes with this leak levels the spectrum above 85 BPM, where slopes alone would
// favour harmonics over the pulse.
constexpr float kLeak = 0.7F;

// A typical slope below this is no signal in any unit, and its inverse could overflow.
constexpr float kFlatSlope = 1e-30F;
// Keeps a step after a nearly flat stretch finite.
constexpr float kLargestRelativeSize = 1e3F;

float median(const float* values, int count) {
  float sorted[kWindowSeconds];
  for (int i = 0; i < count; ++i) {
    int slot = i;
    for (; slot > 0 && sorted[slot - 1] > values[i]; --slot) sorted[slot] = sorted[slot - 1];
    sorted[slot] = values[i];
  }
  return 0.5F * (sorted[(count - 1) / 2] + sorted[count / 2]);
}

}  // namespace

Window::Window(const SignalHistory& history, int channel, int seconds)
    : history_(history),
      channel_(channel),
      first_second_(std::max(0, kWindowSeconds - seconds)),
      envelope_(measure()) {
  const float* sizes = envelope_.relative_size;
  float knots[kWindowSeconds + 1] = {};
  for (int knot = first_second_ + 1; knot < kWindowSeconds; ++knot) {
    const float size =
        0.5F * (std::min(sizes[knot - 1], kLargestSlope) + std::min(sizes[knot], kLargestSlope));
    const bool shoulder = knot == first_second_ + 1 || knot == kWindowSeconds - 1;
    knots[knot] = (shoulder ? kShoulder : 1.0F) * kWeightScale / (size + kWeightFloor);
  }
  for (int second = first_second_; second < kWindowSeconds; ++second) {
    const float step = (knots[second + 1] - knots[second]) / kGridRateHz;
    float weight = knots[second] - 0.5F * step;
    float* out = weights_ + second * kGridRateHz;
    for (int i = 0; i < kGridRateHz; ++i) out[i] = weight += step;
  }
}

Window::Envelope Window::measure() const {
  float samples[kWindow + 1];
  history_.read_ppg(channel_, kWindow + 1, samples);
  Envelope envelope = {};
  float rises[kWindowSeconds] = {};
  for (int second = first_second_; second < kWindowSeconds; ++second) {
    rises[second] = samples[(second + 1) * kGridRateHz] - samples[second * kGridRateHz];
  }
  envelope.drift = median(rises + first_second_, seconds()) / kGridRateHz;

  float* sizes = envelope.relative_size;
  for (int second = first_second_; second < kWindowSeconds; ++second) {
    const float* x = samples + second * kGridRateHz;
    float sum = 0.0F;
    for (int i = 0; i < kGridRateHz; ++i) sum += std::fabs(x[i + 1] - x[i] - envelope.drift);
    sizes[second] = sum / kGridRateHz;
  }
  const float typical = median(sizes + first_second_, seconds());
  const bool flat = typical < kFlatSlope;
  envelope.inverse_size = flat ? 0.0F : 1.0F / typical;
  for (float& size : envelope.relative_size) {
    size = flat ? 1.0F : std::min(size * envelope.inverse_size, kLargestRelativeSize);
  }
  return envelope;
}

void Window::weighted_ppg(float* out) const {
  float samples[kWindow + 1];
  history_.read_ppg(channel_, kWindow + 1, samples);
  const float drift = envelope_.drift;
  const float scale = envelope_.inverse_size;
  float level = 0.0F;
  for (int i = 0; i < kWindow; ++i) {
    float slope = (samples[i + 1] - samples[i] - drift) * scale;
    if (std::fabs(slope) > kLargestSlope) slope = slope > 0.0F ? kLargestSlope : -kLargestSlope;
    out[i] = level = kLeak * level + weights_[i] * slope;
  }
}

void Window::weighted_acceleration(int axis, float* out) const {
  float samples[kWindow + 1];
  history_.read_motion(MotionSensor::kAccelerometer, axis, kWindow + 1, samples);
  float level = 0.0F;
  const float* weight = weights_;
  const float* x = samples;
  static_assert(kWindow % 4 == 0, "unrolled by four, because the board builds with -Os");
  do {
    const float x0 = x[0], x1 = x[1], x2 = x[2], x3 = x[3], x4 = x[4];
    out[0] = level = kLeak * level + weight[0] * (x1 - x0);
    out[1] = level = kLeak * level + weight[1] * (x2 - x1);
    out[2] = level = kLeak * level + weight[2] * (x3 - x2);
    out[3] = level = kLeak * level + weight[3] * (x4 - x3);
    out += 4;
    weight += 4;
    x += 4;
  } while (x != samples + kWindow);
}

float Window::recent_size() const {
  const float* sizes = envelope_.relative_size;
  return 0.5F * (sizes[kWindowSeconds - 1] + sizes[kWindowSeconds - 2]);
}

float Window::largest_size() const {
  const float* sizes = envelope_.relative_size;
  return *std::max_element(sizes + first_second_, sizes + kWindowSeconds);
}

}  // namespace tracker
}  // namespace steadybeat
