// What the simulated chips share: power, a clock of their own, and a place on a bus.
#pragma once

#include <cstddef>
#include <cstdint>

#include "boards/sim/machine.h"
#include "boards/sim/wearer.h"

namespace steadybeat {
namespace sim {

struct ChipFaults {
  Fault unplugged;
  Fault brown_out;
  Fault clock_error;
  Fault bus_held;
};

constexpr ChipFaults kPulseFaults = {Fault::kPulseUnplugged, Fault::kPulseBrownOut,
                                     Fault::kPulseClockError, Fault::kPulseBusHeld};
constexpr ChipFaults kImuFaults = {Fault::kImuUnplugged, Fault::kImuBrownOut, Fault::kImuClockError,
                                   Fault::kImuBusHeld};

class Chip {
 public:
  // Makes the samples that are due. Returns whether the chip has power.
  bool catch_up();

  virtual void power_on() = 0;
  virtual bool answers(uint8_t address) const = 0;
  virtual void write(uint8_t address, uint8_t reg, uint8_t value) = 0;
  virtual void read(uint8_t address, uint8_t reg, uint8_t* out, size_t length) = 0;

  // For good, as a short circuit does.
  bool holds_data_line() const { return holds_a_line() && !holds_clock_line(); }
  bool holds_clock_line() const { return machine_.faults.amount(faults_.bus_held) > 1; }
  bool holds_a_line() const { return machine_.faults.has(faults_.bus_held); }

  int64_t samples_made() const { return samples_made_; }

 protected:
  Chip(Machine& machine, const Wearer& wearer, ChipFaults faults)
      : machine_(machine), wearer_(wearer), faults_(faults) {}
  ~Chip() = default;

  // What the registers ask for, by the chip's own clock. Zero when it is not sampling.
  virtual double rate_hz() const = 0;
  double true_rate_hz() const;
  // Returns false in a gap of the recording.
  virtual bool make_sample(int64_t time_us) = 0;

  // Three 16-bit values that saturate, lowest byte first.
  static void write_axes(const Vector& value, double units_per_count, uint8_t* out);

  Machine& machine_;
  const Wearer& wearer_;

 private:
  ChipFaults faults_;
  double last_sample_us_ = 0;
  int64_t samples_made_ = 0;
};

}  // namespace sim
}  // namespace steadybeat
