#include "core/heart/beats/sorted_list.h"

namespace steadybeat {

void SortedList::add(float value) {
  if (count_ == kCapacity) return;
  float* place = values_ + count_++;
  for (; place != values_ && place[-1] > value; --place) *place = place[-1];
  *place = value;
}

}  // namespace steadybeat
