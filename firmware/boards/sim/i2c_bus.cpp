#include "boards/sim/i2c_bus.h"

namespace steadybeat {
namespace sim {
namespace {

constexpr int64_t kByteUs = 23;  // nine bits
constexpr int64_t kHalfBitUs = 5;
// Mbed OS spins this long before it gives up on a line that is held.
constexpr int64_t kTimeoutUs = 143000;

}  // namespace

bool I2cBus::write(uint8_t address, uint8_t reg, uint8_t value) {
  if (!reaches(address)) return false;
  const bool failed = machine_.faults.strikes(Fault::kBusErrors);
  if (!failed || machine_.faults.random() < 0.5) chip_.write(address, reg, value);
  return !failed;
}

size_t I2cBus::read(uint8_t address, uint8_t reg, uint8_t* out, size_t length) {
  if (length > kLongestBusRead || !reaches(address)) return 0;
  Faults& faults = machine_.faults;
  const bool failed = faults.strikes(Fault::kBusErrors);
  const bool cut = failed || faults.strikes(Fault::kShortReads);
  const size_t sent =
      cut ? static_cast<size_t>(faults.random() * static_cast<double>(length)) : length;
  chip_.read(address, reg, out, sent);
  spend_us(static_cast<int64_t>(sent) * kByteUs);
  return failed ? 0 : sent;
}

void I2cBus::set_lines(bool clock, bool /*data*/) {
  if (!lines_taken_) return;
  if (clock && !clock_is_high_ && pulses_to_free_ > 0) --pulses_to_free_;
  clock_is_high_ = clock;
  spend_us(kHalfBitUs);
}

bool I2cBus::reaches(uint8_t address) {
  if (lines_taken_ || !data_line_is_high() || chip_.holds_clock_line()) {
    spend_us(kTimeoutUs);
    return false;
  }
  spend_us(3 * kByteUs);
  return !machine_.halted() && chip_.catch_up() && chip_.answers(address);
}

void I2cBus::spend_us(int64_t duration_us) {
  const int64_t before_us = machine_.now_us();
  machine_.spend_us(duration_us);
  busy_us_ += machine_.now_us() - before_us;
}

}  // namespace sim
}  // namespace steadybeat
