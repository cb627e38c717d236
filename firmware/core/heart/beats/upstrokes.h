// The rises of the PPG that may be beats: all but ripples and dicrotic waves.
#pragma once

#include "core/heart/beats/pulse_slope.h"
#include "core/heart/beats/sorted_list.h"

namespace steadybeat {

struct Upstroke {
  float at;        // the position of its steepest point
  float size;      // as a share of the window's usual strong beat
  float likeness;  // to the window's mean beat, once compare_shapes() has set it
};

// Oldest first.
struct Upstrokes {
  Upstroke items[SortedList::kCapacity];
  int count = 0;
  float usual_rise = 0.0F;  // a size of 1 in the PPG's unit, roughly

  Upstroke& operator[](int index) { return items[index]; }
  const Upstroke& operator[](int index) const { return items[index]; }
  // The interval that ends at this upstroke, in grid steps.
  float interval(int index) const { return items[index].at - items[index - 1].at; }
  // Between those of at least this size.
  SortedList intervals(float smallest_size = 0.0F) const;
  void remove(int index);
};

// One upstroke, found again in a later window, lies within this many grid steps of itself.
constexpr int kSameBeatSteps = 2;

// An upstroke of this size is a beat or an artefact. A smaller one may also be a ripple.
constexpr float kStrongSize = 0.5F;

// With a `period` above zero, only the largest rise near each expected beat is kept.
void find_upstrokes(const PulseSlope& slope, float period, Upstrokes* found);

}  // namespace steadybeat
