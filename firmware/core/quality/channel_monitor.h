// Faults that show in one PPG channel's raw samples, before any filter hides them.
#pragma once

#include <cstdint>

#include "core/dsp/inline.h"

namespace steadybeat {

class ChannelMonitor {
 public:
  STEADYBEAT_INLINE void add(float sample) {
    if (count_++ == 0) {
      lowest_ = highest_ = sample;
    } else if (sample >= highest_) {
      at_highest_ = sample == highest_ ? at_highest_ + 1 : 0;
      highest_ = sample;
    } else if (sample <= lowest_) {
      at_lowest_ = sample == lowest_ ? at_lowest_ + 1 : 0;
      lowest_ = sample;
    }
  }

  // Judges the second that has just ended. A second with no samples changes nothing.
  void close_second();

  // Stuck at one value for two seconds: dark, or at the end of its range.
  bool flat() const { return flat_seconds_ >= 2; }
  // At one value throughout the last second.
  bool constant() const { return flat_seconds_ > 0; }
  // At the end of its range for most of the last few seconds. Brief clipping does not count.
  bool saturated() const { return pinned_share_ > 0.6F; }
  // There for enough of each beat to make it look smaller.
  bool clipped() const { return pinned_share_ > 0.15F; }
  // The highest DC level that it has had, or zero.
  float highest_level() const { return highest_level_; }
  // The DC level has just fallen or risen severalfold, as it does when the skin leaves or returns.
  bool level_jumped() const { return level_jumped_; }
  // It swung many times further in the second before, as it does while a sensor starts up.
  bool calmed() const { return calmed_; }
  // The latest jump was a fall, and no pulse has been found since.
  bool dark() const { return dark_; }
  void pulse_found() { dark_ = false; }

 private:
  void follow_level();

  int32_t count_ = 0;
  int32_t at_highest_ = 0;
  int32_t at_lowest_ = 0;
  float highest_ = 0.0F;
  float lowest_ = 0.0F;

  float pinned_share_ = 0.0F;
  float level_ = 0.0F;
  float highest_level_ = 0.0F;
  float swing_ = 0.0F;
  int flat_seconds_ = 0;
  int steady_seconds_ = 0;
  bool level_jumped_ = false;
  bool calmed_ = false;
  bool dark_ = false;
};

}  // namespace steadybeat
