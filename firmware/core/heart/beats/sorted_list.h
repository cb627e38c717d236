// The median of a few numbers.
#pragma once

namespace steadybeat {

// Holds a value for every rise in a window, and ignores any more.
class SortedList {
 public:
  static constexpr int kCapacity = 48;

  void add(float value);
  int count() const { return count_; }
  // The lower of two middle values. Zero if there are none.
  float median() const { return count_ > 0 ? values_[(count_ - 1) / 2] : 0.0F; }
  float lower_third() const { return count_ > 0 ? values_[count_ / 3] : 0.0F; }

 private:
  float values_[kCapacity];
  int count_ = 0;
};

}  // namespace steadybeat
