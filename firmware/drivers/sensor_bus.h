// A sensor's transfers. Counts those that fail, frees a stuck bus, and keeps one that stays stuck
// from taking the other sensor's time: a transfer on it spins for about 143 ms.
#pragma once

#include <cstddef>
#include <cstdint>

#include "drivers/bus.h"
#include "drivers/clock.h"
#include "drivers/sensor_health.h"

namespace steadybeat {

class SensorBus {
 public:
  SensorBus(Bus& bus, SensorHealth& health) : bus_(bus), health_(health) {}

  // Comes before any transfer. Once the bus is found stuck, all fail at once until the next poll.
  void begin_poll(Clock& clock);

  // A short read fails.
  bool read(uint8_t address, uint8_t reg, uint8_t* out, size_t length);
  bool write(uint8_t address, uint8_t reg, uint8_t value);

 private:
  bool is_free();
  bool checked(bool succeeded);
  void clear();

  Bus& bus_;
  SensorHealth& health_;
  Clock* clock_ = nullptr;
  int64_t poll_began_us_ = 0;
  bool stuck_ = true;
};

}  // namespace steadybeat
