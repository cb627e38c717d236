// One chip's registers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>

#include "drivers/sensor_bus.h"

namespace steadybeat {

struct RegisterValue {
  uint8_t reg;
  uint8_t value;
};

enum class Setup : uint8_t { kDone, kFailed, kWrongChip };

class Registers {
 public:
  Registers(SensorBus& bus, uint8_t address) : bus_(bus), address_(address) {}

  bool read(uint8_t reg, uint8_t* out, size_t length) {
    return bus_.read(address_, reg, out, length);
  }
  bool write(uint8_t reg, uint8_t value) { return bus_.write(address_, reg, value); }
  // Writes each value and reads it back, because chips silently change what they cannot do.
  bool set(std::initializer_list<RegisterValue> values);
  // For registers that do not read back.
  bool send(std::initializer_list<RegisterValue> values);
  // One register, with the patience of set().
  bool get(uint8_t reg, uint8_t& value);
  Setup identify(RegisterValue identity);

 private:
  SensorBus& bus_;
  uint8_t address_;
};

}  // namespace steadybeat
