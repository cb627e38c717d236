// The newest samples of one PPG channel and the acceleration, made ready for a Fourier transform.
#pragma once

#include "core/dsp/signal_history.h"
#include "core/heart/tracker/rate_axis.h"

namespace steadybeat {
namespace tracker {

// A block is a second of the short window, and two of the long one.
constexpr int kBlocks = kWindowSeconds;
constexpr int kBlock = kWindow / kBlocks;

// Where a window's samples come from. Each read fills kWindow + 1 of them, oldest first.
class Signals {
 public:
  virtual void read_ppg(float* out) const = 0;
  virtual void read_acceleration(int axis, float* out) const = 0;

 protected:
  ~Signals() = default;
};

class ShortSignals final : public Signals {
 public:
  ShortSignals(const SignalHistory& history, int channel) : history_(history), channel_(channel) {}

  void read_ppg(float* out) const override { history_.read_ppg(channel_, kWindow + 1, out); }
  void read_acceleration(int axis, float* out) const override {
    history_.read_motion(MotionSensor::kAccelerometer, axis, kWindow + 1, out);
  }

 private:
  const SignalHistory& history_;
  int channel_;
};

// The long window can spare the blocks in which the acceleration is unusually large, too. One
// fidget would otherwise decide how a faint, steady rhythm is cancelled.
enum class Span : uint8_t { kShort, kLong };

// The tracker works on slopes, which have no DC level and little drift. Blocks in which the PPG
// is unusually large are artefact, and count for less. Both sensors share those weights, so that a
// linear relation between acceleration and PPG survives them.
class Window {
 public:
  // Uses no more than the newest `blocks`, which must be two or more. `signals` must outlive it.
  Window(const Signals& signals, int blocks, Span span);

  // Each fills kWindow samples. The PPG's are scaled by its typical slope.
  void weighted_ppg(float* out) const;
  void weighted_acceleration(int axis, float* out) const;

  int blocks() const { return kBlocks - first_block_; }
  // The PPG's size in the last two blocks, and in its largest block, over its typical size.
  float recent_size() const;
  float largest_size() const;

 private:
  struct Envelope {
    float drift;
    float inverse_size;
    float relative_size[kBlocks];
  };

  Envelope measure() const;
  void count_motion(float* sizes) const;

  const Signals& signals_;
  int first_block_;
  float leak_;
  Envelope envelope_;
  float weights_[kWindow] = {};
};

}  // namespace tracker
}  // namespace steadybeat
