// A queue in fixed memory.
#pragma once

#include <algorithm>
#include <cstddef>

namespace steadybeat {

template <typename Item, size_t kCapacity>
class Ring {
 public:
  size_t size() const { return size_; }
  size_t room() const { return kCapacity - size_; }

  // There must be room.
  void push(const Item& item) { items_[(first_ + size_++) % kCapacity] = item; }

  // The oldest item, and how many lie side by side from there.
  const Item* front() const { return &items_[first_]; }
  size_t run_length() const { return std::min(size_, kCapacity - first_); }

  const Item& operator[](size_t index) const { return items_[(first_ + index) % kCapacity]; }

  void pop(size_t count) {
    first_ = (first_ + count) % kCapacity;
    size_ -= count;
  }

 private:
  Item items_[kCapacity] = {};
  size_t first_ = 0;
  size_t size_ = 0;
};

}  // namespace steadybeat
