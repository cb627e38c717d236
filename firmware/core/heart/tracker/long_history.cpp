#include "core/heart/tracker/long_history.h"

#include <algorithm>
#include <cstring>

namespace steadybeat {
namespace tracker {
namespace {

// A slope spans three grid samples before its own two, and the grid may end on an odd one.
constexpr int kMostNewSlopes = (kLongestWindow - 4) / 2;
constexpr uint32_t kHalfOfLowerBits = 0x8000;

}  // namespace

void LongHistory::catch_up(const SignalHistory& history) {
  const int32_t end = history.end() / 2;
  const int count = static_cast<int>(std::min<int32_t>(end - end_, kMostNewSlopes));
  if (count < end - end_) first_ = end - count;
  end_ = end;
  const int length = 2 * count + 3 + static_cast<int>(history.end() % 2);
  float samples[kLongestWindow];
  for (int channel = 0; channel < kReadableChannels; ++channel) {
    if (!history.may_read(channel)) continue;
    history.read_ppg(channel, length, samples);
    write(samples, count, ppg_[channel]);
  }
  for (int axis = 0; axis < kAxes; ++axis) {
    history.read_motion(MotionSensor::kAccelerometer, axis, length, samples);
    write(samples, count, acc_g_[axis]);
  }
}

int LongHistory::blocks(int usable_seconds) const {
  const int32_t held = (end_ - first_ + kGridLag) / kBlock;
  return static_cast<int>(std::min<int32_t>({held, usable_seconds / 2, kBlocks}));
}

// A binomial mean of three slopes, over two samples each, damps what halving the rate would alias.
void LongHistory::write(const float* samples, int count, Slopes& slopes) const {
  for (int32_t index = end_ - count; index < end_; ++index, samples += 2) {
    const float slope = 0.25F * (samples[4] - samples[0]) + 0.5F * (samples[3] - samples[1]);
    uint32_t bits = 0;
    std::memcpy(&bits, &slope, sizeof bits);
    slopes[index & (kCapacity - 1)] = static_cast<uint16_t>((bits + kHalfOfLowerBits) >> 16);
  }
}

void LongHistory::read(const Slopes& slopes, float* out) const {
  const int32_t start = std::max(first_, end_ - kWindow);
  out = std::fill_n(out, kWindow + 1 - (end_ - start), 0.0F);
  float level = 0.0F;
  for (int32_t index = start; index < end_; ++index) {
    const uint32_t bits = static_cast<uint32_t>(slopes[index & (kCapacity - 1)]) << 16;
    float slope = 0.0F;
    std::memcpy(&slope, &bits, sizeof slope);
    *out++ = level += slope;
  }
}

}  // namespace tracker
}  // namespace steadybeat
