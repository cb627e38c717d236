// The last ten seconds of every sensor, aligned on one time grid.
#pragma once

#include <cstdint>

#include "core/dsp/grid_stream.h"

namespace steadybeat {

constexpr int kMaxPpgChannels = 3;
// Read like a channel, but made by the core: infrared less the motion that red shares.
constexpr int kDifferenceChannel = kMaxPpgChannels;
constexpr int kReadableChannels = kMaxPpgChannels + 1;
constexpr int kAxes = 3;

// The longest windows that can be read: Sindorf and Redkar's 1000 samples at 104 Hz, and 2 s.
constexpr int kLongestWindow = 240;
constexpr int kLongestRotationWindow = 50;

enum class MotionSensor : uint8_t { kAccelerometer, kGyroscope, kMagnetometer };

// Times are microseconds from the start, and rise within each sensor. Samples that are not finite
// count as missing. Reads give the newest `length` grid samples, oldest first, as of the last
// advance_to(). Before a sensor's first sample they hold its first value, and in a gap its last.
class SignalHistory {
 public:
  explicit SignalHistory(int ppg_channels = 1) : ppg_(ppg_channels) {}

  // A channel that is missing beside others keeps its last value. Returns the values taken, or null
  // if every channel is missing.
  const float* push_ppg(int64_t time_us, const float* channels);
  void push_motion(MotionSensor sensor, int64_t time_us, const float* xyz);

  // Call when every sample up to `time_us` has been pushed, and none after it.
  void advance_to(int64_t time_us);

  // Sets the newest `length` samples of kDifferenceChannel.
  void write_difference(const float* samples, int length);

  // Whether there is such a channel. Any two may be the lights that make a difference.
  bool may_read(int channel) const {
    return channel == kDifferenceChannel ? ppg_.channels() > 1 : channel < ppg_.channels();
  }
  void read_ppg(int channel, int length, float* out) const;
  void read_motion(MotionSensor sensor, int axis, int length, float* out) const;

  // The index of the grid sample after the newest one that reads return.
  int32_t end() const { return end_; }
  // How many of the newest grid samples came from the sensor with no gap among them.
  int32_t unbroken_ppg() const { return unbroken(ppg_); }
  int32_t unbroken_motion(MotionSensor sensor) const;
  // The length in grid samples of the PPG's present or latest gap.
  int32_t ppg_gap_length() const { return ppg_.gap_length(); }

 private:
  template <typename Stream>
  int32_t unbroken(const Stream& stream) const {
    return stream.in_gap() || stream.gap_end() > end_ ? 0 : end_ - stream.gap_end();
  }

  // The rings are longer than the windows because one sensor can run ahead of another.
  GridStream<kMaxPpgChannels, 256> ppg_;
  GridStream<kAxes, 256> acc_g_;
  GridStream<kAxes, 64> gyro_dps_;
  GridStream<kAxes, 64> mag_;
  GridRing<256> difference_;
  float latest_ppg_[kMaxPpgChannels] = {};
  int32_t end_ = 0;
};

}  // namespace steadybeat
