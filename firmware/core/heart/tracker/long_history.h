// The last sixteen seconds of every PPG channel and the acceleration, at half the grid's rate.
#pragma once

#include <cstdint>

#include "core/heart/tracker/window.h"

namespace steadybeat {
namespace tracker {

class LongHistory {
 public:
  // Takes in what is new. Whatever has left the signal history since the last call is lost, and the
  // window then starts after it.
  void catch_up(const SignalHistory& history);

  // How many whole blocks of a window it holds, of the newest `usable_seconds`.
  int blocks(int usable_seconds) const;

  // Each fills kWindow + 1 samples, oldest first and less their level.
  void read_ppg(int channel, float* out) const { read(ppg_[channel], out); }
  void read_acceleration(int axis, float* out) const { read(acc_g_[axis], out); }

 private:
  static constexpr int kCapacity = 256;
  // Slopes have no level, so the top half of each float is precise enough.
  using Slopes = uint16_t[kCapacity];

  void write(const float* samples, int count, Slopes& slopes) const;
  void read(const Slopes& slopes, float* out) const;

  Slopes ppg_[kReadableChannels] = {};
  Slopes acc_g_[kAxes] = {};
  int32_t end_ = 0;  // in its own samples
  int32_t first_ = 0;
};

class LongSignals final : public Signals {
 public:
  LongSignals(const LongHistory& history, int channel) : history_(history), channel_(channel) {}

  void read_ppg(float* out) const override { history_.read_ppg(channel_, out); }
  void read_acceleration(int axis, float* out) const override {
    history_.read_acceleration(axis, out);
  }

 private:
  const LongHistory& history_;
  int channel_;
};

}  // namespace tracker
}  // namespace steadybeat
