// Notices when the light that comes back changes, as it does when a sensor is put on or taken off.
#pragma once

#include <algorithm>
#include <cstdint>

namespace steadybeat {

class LevelWatch {
 public:
  // Whether `level` is far from the one at the last change. An LED's light is not in proportion to
  // its current, so a new current only starts a new comparison.
  bool has_changed(uint32_t level, uint8_t current) {
    // Skin and a white surface are a fifth apart or more. A lamp leaves less than the floor.
    constexpr uint32_t kPercent = 15;
    constexpr uint32_t kFloorPerStep = 50;
    const uint32_t lower = std::min(level, level_);
    const bool far =
        std::max(level, level_) - lower > std::max(lower * kPercent / 100, kFloorPerStep * current);
    const bool comparable = current == current_;
    if (far || !comparable) expect(level, current);
    return far && comparable;
  }

  void expect(uint32_t level, uint8_t current) {
    level_ = level;
    current_ = current;
  }

 private:
  uint32_t level_ = 0;
  uint8_t current_ = 0;
};

}  // namespace steadybeat
