// What all simulated flash has in common: it stalls the processor, and power can fail at any byte.
#pragma once

#include <cstddef>
#include <cstdint>

#include "boards/sim/machine.h"

namespace steadybeat {
namespace sim {

// The fault counts bytes down, and the last gets only some of its bits.
inline void change_byte(Machine& machine, uint8_t& byte, uint8_t value) {
  if (machine.halted()) return;
  const double left = machine.faults.take(Fault::kPowerCutInWrite);
  if (left > 1) machine.faults.set(Fault::kPowerCutInWrite, left - 1);
  if (left > 0 && left <= 1) machine.halt(ResetReason::kPowerOn);
  byte = machine.halted() ? (byte & 0xF0) | (value & 0x0F) : value;
}

// Writing can only clear bits.
inline void program(Machine& machine, uint8_t* cells, const uint8_t* bytes, size_t length) {
  constexpr int64_t kWordUs = 41;
  const size_t taken = machine.faults.has(Fault::kFlashWorn) ? length / 2 : length;
  for (size_t i = 0; i < taken; ++i) change_byte(machine, cells[i], cells[i] & bytes[i]);
  machine.stall_us(kWordUs * static_cast<int64_t>(length / 4));
}

}  // namespace sim
}  // namespace steadybeat
