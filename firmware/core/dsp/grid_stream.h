// One sensor's timestamped samples, low-passed and resampled onto the core's time grid.
#pragma once

#include <cstdint>
#include <cstring>

#include "core/dsp/inline.h"

namespace steadybeat {

constexpr int kGridRateHz = 25;
constexpr int32_t kGridStepUs = 1000000 / kGridRateHz;

// Silence up to this long is bridged with a straight line; anything longer is a gap.
constexpr int32_t kLongestBridgeUs = 400000;

// Grid sample n describes the signal at n * kGridStepUs + kGridOffsetUs.
constexpr int32_t kGridOffsetUs = -10000;
// The grid runs up to this many samples behind the clock.
constexpr int32_t kGridLag = 4;

// The newest kCapacity samples of one signal, by their index on the grid.
template <int kCapacity>
struct GridRing {
  static_assert((kCapacity & (kCapacity - 1)) == 0, "the ring is indexed with a mask");

  STEADYBEAT_INLINE float& at(int32_t index) { return samples[index & (kCapacity - 1)]; }

  // Copies samples [end - length, end), which must still be in the ring.
  void copy(int32_t end, int length, float* out) const {
    const int first = (end - length) & (kCapacity - 1);
    const int before_wrap = length < kCapacity - first ? length : kCapacity - first;
    std::memcpy(out, &samples[first], before_wrap * sizeof(float));
    std::memcpy(out + before_wrap, samples, (length - before_wrap) * sizeof(float));
  }

  float samples[kCapacity] = {};
};

// The line through the samples is averaged over cells of half a grid step, which is exact at any
// input rate and puts a null on 50 and 100 Hz lamp flicker. A binomial filter then halves the rate.
// Keeps the newest kCapacity grid samples.
template <int kMaxChannels, int kCapacity>
class GridStream {
  static_assert(kMaxChannels == 3, "the loops over channels are written out");

 public:
  explicit GridStream(int channels = kMaxChannels) : channels_(channels) {}

  // Takes one finite value per channel. A sample older than the one before it is dropped.
  // kChannels must be channels(): known at compile time, it halves the cost of a sample.
  template <int kChannels>
  STEADYBEAT_INLINE void push(int64_t time_us, const float* values) {
    // A sample from the past gives a huge span.
    const uint64_t span_us = static_cast<uint64_t>(time_us) - static_cast<uint64_t>(position_us_);
    if (span_us <= kLongestBridgeUs && !in_gap_) {
      position_us_ = time_us;
      draw_line<kChannels>(static_cast<int32_t>(span_us), values);
    } else if (time_us >= position_us_) {
      resume(time_us, values);
    }
  }

  // Tells the stream that no sample before `time_us` is still to come, so that a gap shows.
  void advance_to(int64_t time_us) {
    if (time_us <= position_us_) return;
    if (in_gap_ || time_us - position_us_ > kLongestBridgeUs) hold_until(time_us);
  }

  // The number of grid samples made so far.
  int32_t count() const { return count_; }
  int channels() const { return channels_; }
  bool in_gap() const { return in_gap_; }
  // The first grid sample after the latest gap, and how many samples that gap held.
  int32_t gap_end() const { return gap_end_; }
  int32_t gap_length() const { return gap_end_ - gap_start_; }

  void copy(int channel, int32_t end, int length, float* out) const {
    ring_[channel].copy(end, length, out);
  }

 private:
  static constexpr int32_t kCellUs = kGridStepUs / 2;

  struct Channel {
    float value;    // at position_us_
    float area;     // twice the integral over the open cell
    float taps[2];  // partial sums of the filter 1 4 6 4 1
  };

  template <int kChannels>
  STEADYBEAT_INLINE void draw_line(int32_t span_us, const float* values) {
    while (span_us >= cell_left_us_) {
      const float width = static_cast<float>(cell_left_us_);
      const float share = width / static_cast<float>(span_us);
      close_cell(0, values[0], share, width);
      if (kChannels > 1) close_cell(1, values[1], share, width);
      if (kChannels > 2) close_cell(2, values[2], share, width);
      span_us -= cell_left_us_;
      cell_left_us_ = kCellUs;
      count_ += second_cell_ ? 1 : 0;
      second_cell_ = !second_cell_;
    }
    const float width = static_cast<float>(span_us);
    extend(state_[0], values[0], width);
    if (kChannels > 1) extend(state_[1], values[1], width);
    if (kChannels > 2) extend(state_[2], values[2], width);
    cell_left_us_ -= span_us;
  }

  static STEADYBEAT_INLINE void extend(Channel& channel, float value, float width) {
    channel.area += width * (channel.value + value);
    channel.value = value;
  }

  // Draws `share` of the line toward `value`, which reaches the end of the cell.
  STEADYBEAT_INLINE void close_cell(int c, float value, float share, float width) {
    Channel& channel = state_[c];
    extend(channel, channel.value + share * (value - channel.value), width);
    const float sixteenth = channel.area * (1.0F / (32.0F * kCellUs));
    channel.area = 0.0F;
    float* taps = channel.taps;
    if (second_cell_) {
      ring_[c].at(count_) = taps[0] + sixteenth;
      taps[0] = taps[1] + 6.0F * sixteenth;
      taps[1] = sixteenth;
    } else {
      taps[0] += 4.0F * sixteenth;
      taps[1] += 4.0F * sixteenth;
    }
  }

  // Fills a gap with the last value, in bounded time however long the gap is.
  void hold_until(int64_t time_us) {
    if (!in_gap_) gap_start_ = count_;
    in_gap_ = true;
    const int32_t end = static_cast<int32_t>(time_us / kGridStepUs);
    if (!started_ && end > count_) count_ = end;  // an absent sensor's ring is zero already
    if (end - count_ > kCapacity) count_ = end - kCapacity;
    for (; count_ < end; ++count_) {
      for (int c = 0; c < channels_; ++c) ring_[c].at(count_) = state_[c].value;
    }
    gap_end_ = count_;
    position_us_ = time_us;
  }

  // Restarts the filter as if the signal had always stood at `values`.
  STEADYBEAT_OUT_OF_LINE void resume(int64_t time_us, const float* values) {
    hold_until(time_us);
    const int32_t into_step_us = static_cast<int32_t>(time_us % kGridStepUs);
    second_cell_ = into_step_us >= kCellUs;
    cell_left_us_ = kCellUs - into_step_us % kCellUs;
    for (int c = 0; c < channels_; ++c) {
      Channel& channel = state_[c];
      channel.value = values[c];
      channel.area = 2.0F * values[c] * static_cast<float>(kCellUs - cell_left_us_);
      channel.taps[0] = values[c] * (second_cell_ ? 15.0F / 16.0F : 11.0F / 16.0F);
      channel.taps[1] = values[c] * (second_cell_ ? 5.0F / 16.0F : 1.0F / 16.0F);
      if (!started_) {
        for (float& sample : ring_[c].samples) sample = values[c];
      }
    }
    started_ = true;
    in_gap_ = false;
  }

  int channels_;
  int64_t position_us_ = 0;
  int32_t cell_left_us_ = kCellUs;
  int32_t count_ = 0;
  int32_t gap_start_ = 0;
  int32_t gap_end_ = 0;
  bool second_cell_ = false;
  bool started_ = false;
  bool in_gap_ = true;
  Channel state_[kMaxChannels] = {};
  GridRing<kCapacity> ring_[kMaxChannels];
};

}  // namespace steadybeat
