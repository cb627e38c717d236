#include "core/heart/tracker/window.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

// Slopes beyond this many times the typical one are steps or spikes, never the pulse.
constexpr float kLargestSlope = 5.0F;
// Limits how much a quiet block can outweigh the others.
constexpr float kWeightFloor = 0.3F;
// Gives the leaky sum below a gain near one in the middle of the band.
constexpr float kWeightScale = 0.65F;
// The weight one block in from either end, which rounds the taper's shoulders.
constexpr float kShoulder = 0.8F;
// Summing the slopes with these leaks levels the spectrum above 85 BPM, where slopes alone would
// favour harmonics over the pulse.
constexpr float kShortLeak = 0.7F;
constexpr float kLongLeak = 0.5F;  // at half the rate
// The summed squares of a block's slopes that a still accelerometer stays under.
constexpr float kStillBlock = 0.005F;

// A typical slope below this is no signal in any unit, and its inverse could overflow.
constexpr float kFlatSlope = 1e-30F;
// Keeps a step after a nearly flat stretch finite.
constexpr float kLargestRelativeSize = 1e3F;

float median(const float* values, int count) {
  float sorted[kBlocks];
  for (int i = 0; i < count; ++i) {
    int slot = i;
    for (; slot > 0 && sorted[slot - 1] > values[i]; --slot) sorted[slot] = sorted[slot - 1];
    sorted[slot] = values[i];
  }
  return 0.5F * (sorted[(count - 1) / 2] + sorted[count / 2]);
}

}  // namespace

Window::Window(const Signals& signals, int blocks, Span span)
    : signals_(signals),
      first_block_(std::max(0, kBlocks - blocks)),
      leak_(span == Span::kShort ? kShortLeak : kLongLeak),
      envelope_(measure()) {
  float* sizes = envelope_.relative_size;
  if (span == Span::kLong) count_motion(sizes);
  float knots[kBlocks + 1] = {};
  for (int knot = first_block_ + 1; knot < kBlocks; ++knot) {
    const float size =
        0.5F * (std::min(sizes[knot - 1], kLargestSlope) + std::min(sizes[knot], kLargestSlope));
    const bool shoulder = knot == first_block_ + 1 || knot == kBlocks - 1;
    knots[knot] = (shoulder ? kShoulder : 1.0F) * kWeightScale / (size + kWeightFloor);
  }
  for (int block = first_block_; block < kBlocks; ++block) {
    const float step = (knots[block + 1] - knots[block]) / kBlock;
    float weight = knots[block] - 0.5F * step;
    float* out = weights_ + block * kBlock;
    for (int i = 0; i < kBlock; ++i) out[i] = weight += step;
  }
}

Window::Envelope Window::measure() const {
  float samples[kWindow + 1];
  signals_.read_ppg(samples);
  Envelope envelope = {};
  float rises[kBlocks] = {};
  for (int block = first_block_; block < kBlocks; ++block) {
    rises[block] = samples[(block + 1) * kBlock] - samples[block * kBlock];
  }
  envelope.drift = median(rises + first_block_, blocks()) / kBlock;

  float* sizes = envelope.relative_size;
  for (int block = first_block_; block < kBlocks; ++block) {
    const float* x = samples + block * kBlock;
    float sum = 0.0F;
    for (int i = 0; i < kBlock; ++i) sum += std::fabs(x[i + 1] - x[i] - envelope.drift);
    sizes[block] = sum / kBlock;
  }
  const float typical = median(sizes + first_block_, blocks());
  const bool flat = typical < kFlatSlope;
  envelope.inverse_size = flat ? 0.0F : 1.0F / typical;
  for (float& size : envelope.relative_size) {
    size = flat ? 1.0F : std::min(size * envelope.inverse_size, kLargestRelativeSize);
  }
  return envelope;
}

// Raises each block's relative size to that of its acceleration.
void Window::count_motion(float* sizes) const {
  float powers[kBlocks] = {};
  for (int axis = 0; axis < kAxes; ++axis) {
    float samples[kWindow + 1];
    signals_.read_acceleration(axis, samples);
    for (int block = first_block_; block < kBlocks; ++block) {
      const float* x = samples + block * kBlock;
      float sum = 0.0F;
      for (int i = 0; i < kBlock; ++i) sum += (x[i + 1] - x[i]) * (x[i + 1] - x[i]);
      powers[block] += sum;
    }
  }
  const float typical = median(powers + first_block_, blocks()) + kStillBlock;
  for (int block = first_block_; block < kBlocks; ++block) {
    sizes[block] = std::max(sizes[block], std::sqrt(powers[block] / typical));
  }
}

void Window::weighted_ppg(float* out) const {
  float samples[kWindow + 1];
  signals_.read_ppg(samples);
  const float leak = leak_;
  const float drift = envelope_.drift;
  const float scale = envelope_.inverse_size;
  float level = 0.0F;
  for (int i = 0; i < kWindow; ++i) {
    float slope = (samples[i + 1] - samples[i] - drift) * scale;
    if (std::fabs(slope) > kLargestSlope) slope = slope > 0.0F ? kLargestSlope : -kLargestSlope;
    out[i] = level = leak * level + weights_[i] * slope;
  }
}

void Window::weighted_acceleration(int axis, float* out) const {
  float samples[kWindow + 1];
  signals_.read_acceleration(axis, samples);
  const float leak = leak_;
  float level = 0.0F;
  const float* weight = weights_;
  const float* x = samples;
  static_assert(kWindow % 4 == 0, "unrolled by four, because the board builds with -Os");
  do {
    const float x0 = x[0], x1 = x[1], x2 = x[2], x3 = x[3], x4 = x[4];
    out[0] = level = leak * level + weight[0] * (x1 - x0);
    out[1] = level = leak * level + weight[1] * (x2 - x1);
    out[2] = level = leak * level + weight[2] * (x3 - x2);
    out[3] = level = leak * level + weight[3] * (x4 - x3);
    out += 4;
    weight += 4;
    x += 4;
  } while (x != samples + kWindow);
}

float Window::recent_size() const {
  const float* sizes = envelope_.relative_size;
  return 0.5F * (sizes[kBlocks - 1] + sizes[kBlocks - 2]);
}

float Window::largest_size() const {
  const float* sizes = envelope_.relative_size;
  return *std::max_element(sizes + first_block_, sizes + kBlocks);
}

}  // namespace tracker
}  // namespace steadybeat
