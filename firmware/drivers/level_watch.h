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
    constexpr uint32_t kFloorPerStep = 50;  // a lamp leaves less
    const uint32_t lower = std::min(level, level_);
    const bool far =
        std::max(level, level_) - lower > std::max(lower * percent_ / 100, kFloorPerStep * current);
    const bool comparable = current == current_;
    if (far || !comparable || percent_ != kPercent) {
      level_ = level;
      current_ = current;
      percent_ = kPercent;
    }
    return far && comparable;
  }

  // For the next level alone, from one that was scaled from another current.
  void expect_roughly(uint32_t level, uint8_t current) {
    level_ = level;
    current_ = current;
    percent_ = 2 * kPercent;
  }

 private:
  // Skin and a white surface are a fifth apart or more.
  static constexpr uint32_t kPercent = 15;

  uint32_t level_ = 0;
  uint32_t percent_ = kPercent;
  uint8_t current_ = 0;
};

}  // namespace steadybeat
