// The MAX30102's registers and FIFO.
#pragma once

#include <cstdint>

#include "drivers/clock.h"
#include "drivers/registers.h"
#include "drivers/sample_clock.h"

namespace steadybeat {

constexpr int kPpgRateHz = 100;
constexpr int kPpgFifoDepth = 32;
// The 16 bits are the highest of 18.
constexpr uint32_t kPpgFullScale = 0x3FFFC;

// In steps of about 0.2 mA.
struct LedCurrents {
  uint8_t red;
  uint8_t infrared;
};

struct LightCounts {
  int count = 0;
  bool ambient_overflow = false;  // there was more daylight than the chip can cancel
  Stamps stamps;
  uint32_t red[kPpgFifoDepth];
  uint32_t infrared[kPpgFifoDepth];
};

class Max30102 {
 public:
  Max30102(SensorBus& bus, Clock& clock, SensorHealth& health);

  // Checks the identity, writes every register that matters and starts with an empty FIFO.
  // `swapped` is for clones whose first LED is the infrared one.
  Setup start(LedCurrents currents, bool swapped);
  bool set_currents(LedCurrents currents);
  bool shut_down();
  // Makes the next start() reset the chip, as the first does, and any that follows a failed one.
  void distrust() { needs_reset_ = true; }

  // Takes what the FIFO holds, which is nothing after a bus error. Returns false if the chip has
  // lost power since start().
  bool drain(LightCounts& out);

 private:
  bool reset();
  bool set_up(LedCurrents currents);
  bool read_samples(int count, uint8_t read_pointer, LightCounts& out);

  Registers registers_;
  Clock& clock_;
  SensorHealth& health_;
  SampleClock sample_clock_;
  bool swapped_ = false;
  bool needs_reset_ = true;
  bool read_lost_samples_ = false;
};

}  // namespace steadybeat
