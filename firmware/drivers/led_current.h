// The rule that suits an LED's current to the light that comes back.
#pragma once

#include <algorithm>
#include <cstdint>

#include "drivers/max30102.h"

namespace steadybeat {

// The band is wide, so that the swings of a moving arm do not move the current.
constexpr bool is_in_band(uint32_t level) {
  return level >= kPpgFullScale / 5 && level <= kPpgFullScale / 8 * 7;
}

// `current` times `to` over `from`, within what an LED is given.
inline uint8_t scaled_current(uint8_t current, uint32_t from, uint32_t to) {
  constexpr uint32_t kLowest = 2;
  constexpr uint32_t kHighest = 200;  // 40 mA
  const uint32_t wanted = current * to / std::max<uint32_t>(from, 1);
  return static_cast<uint8_t>(std::max(kLowest, std::min(kHighest, wanted)));
}

// The current that would bring `level` to the middle of the ADC's range.
inline uint8_t centred_current(uint8_t current, uint32_t level) {
  return scaled_current(current, level, kPpgFullScale / 2);
}

}  // namespace steadybeat
