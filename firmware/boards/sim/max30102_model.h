// The MAX30102, from its data sheet: registers, FIFO, and light that follows the LED current.
#pragma once

#include <array>

#include "boards/sim/chip.h"
#include "boards/sim/optics.h"

namespace steadybeat {
namespace sim {

class Max30102Model final : public Chip {
 public:
  Max30102Model(Machine& machine, const Wearer& wearer);

  void power_on() override;
  bool answers(uint8_t address) const override { return address == 0x57; }
  void write(uint8_t address, uint8_t reg, uint8_t value) override;
  void read(uint8_t address, uint8_t reg, uint8_t* out, size_t length) override;

  // What has gone through both LEDs so far.
  double led_charge_mc() const { return led_charge_mc_; }
  // Of the LED that is truly red. The current is that of its pulses.
  double red_led_ma() const;
  double red_led_charge_mc() const { return red_led_charge_mc_; }
  double sampling_s() const { return sampling_s_; }

 private:
  static constexpr int kDepth = 32;

  double rate_hz() const override;
  bool make_sample(int64_t time_us) override;
  int red_led() const;
  int averaged() const;
  bool convert(int64_t time_us);
  uint32_t counts(int led, double counts_per_step, double stray) const;
  void store();
  int sample_bytes() const;
  uint8_t read_register(uint8_t reg);
  void read_fifo(uint8_t* out, size_t length);

  Optics optics_;
  std::array<uint8_t, 256> registers_ = {};
  std::array<std::array<uint32_t, 2>, kDepth> fifo_ = {};
  std::array<uint32_t, 2> latest_ = {};
  std::array<uint32_t, 2> ceilings_ = {};
  int unread_ = 0;
  int64_t resetting_until_us_ = 0;
  double sampling_s_ = 0;
  double led_charge_mc_ = 0;
  double red_led_charge_mc_ = 0;
};

}  // namespace sim
}  // namespace steadybeat
