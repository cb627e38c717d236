// Notices that a clean pulse has stopped. A spectrum would remember it for 8 s.
#pragma once

#include <cstdint>

#include "core/heart/beats/beat_train.h"

namespace steadybeat {

class StopMonitor {
 public:
  // Looks for the pulse's latest beats, whether or not the window could be `counted`.
  void watch(const PulseSlope& slope, const BeatTrain& train, bool counted);
  // For a window whose beats were counted, and clean.
  void note_clean(const BeatTrain& train);
  // For a second whose motion may hide the beats. The pulse must then be clean again.
  void excuse() { clean_s_ = clean_s_ > 0 ? 0 : clean_s_; }

  // Call once a second, after those, with the history's end. Returns whether it has stopped.
  bool step(int32_t now, bool irregular);

 private:
  float rise_ = 0.0F;  // of the clean pulse
  float period_ = 0.0F;
  int32_t last_beat_ = 0;  // on the grid
  int clean_s_ = 0;
  int stopped_s_ = 0;
};

}  // namespace steadybeat
