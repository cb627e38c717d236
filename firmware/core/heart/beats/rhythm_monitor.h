// How evenly the latest beats came. It describes the pulse, and diagnoses nothing.
#pragma once

#include <cstdint>

#include "core/reading.h"

namespace steadybeat {

class RhythmMonitor {
 public:
  // `interval` is in grid steps. It `follows` if it began where the one before ended.
  // `roughness` is that of its BeatTrain.
  void add(float interval, bool follows, float roughness);

  // Call once a second, after that second's intervals. `clear` says that its beats were far too
  // alike for noise. Only a run of such seconds can show an irregular rhythm.
  void step(bool clear);

  Rhythm rhythm() const { return idle_s_ <= kHoldS ? verdict_ : Rhythm::kUnknown; }

 private:
  static constexpr int kCapacity = 32;  // the bits of a mask
  // A verdict outlasts an artefact this long, and the intervals behind it a longer one.
  static constexpr int kHoldS = 15;
  static constexpr int kMemoryS = 45;

  Rhythm judge() const;
  bool swings_smoothly() const;

  float intervals_[kCapacity] = {};  // the newest first
  // Bit 0 is about the change from the interval before to the newest: that there is one, and that
  // it is large, too large for noise in the timing, or too large for breathing.
  uint32_t changes_ = 0;
  uint32_t large_ = 0;
  uint32_t beyond_noise_ = 0;
  uint32_t beyond_breathing_ = 0;
  int clear_s_ = 0;
  int count_ = 0;
  int idle_s_ = kMemoryS;
  Rhythm verdict_ = Rhythm::kUnknown;
};

}  // namespace steadybeat
