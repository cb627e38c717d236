// A 400 kHz bus. As on a real one, a transfer that fails may still have reached the chip.
#pragma once

#include "boards/sim/chip.h"
#include "drivers/bus.h"

namespace steadybeat {
namespace sim {

class I2cBus final : public Bus {
 public:
  I2cBus(Machine& machine, Chip& chip) : machine_(machine), chip_(chip) {}

  bool write(uint8_t address, uint8_t reg, uint8_t value) override;
  size_t read(uint8_t address, uint8_t reg, uint8_t* out, size_t length) override;
  bool data_line_is_high() override { return pulses_to_free_ == 0 && !chip_.holds_data_line(); }
  void take_lines(bool taken) override { lines_taken_ = taken; }
  void set_lines(bool clock, bool data) override;

  // The chip holds the data line low until it has had this many clock pulses.
  void stick(int pulses) { pulses_to_free_ = pulses; }

  // The processor spins through every transfer.
  int64_t busy_us() const { return busy_us_; }

 private:
  bool reaches(uint8_t address);
  void spend_us(int64_t duration_us);

  Machine& machine_;
  Chip& chip_;
  int64_t busy_us_ = 0;
  int pulses_to_free_ = 0;
  bool lines_taken_ = false;
  bool clock_is_high_ = true;
};

}  // namespace sim
}  // namespace steadybeat
