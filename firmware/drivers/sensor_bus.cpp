#include "drivers/sensor_bus.h"

namespace steadybeat {
namespace {

// A chip that was cut off in mid-byte lets go after at most eight bits and an acknowledge.
constexpr int kClearingPulses = 9;
// A chip that refuses does so at once. A failure this late in a poll has waited for a line.
constexpr int32_t kLongestPollUs = 50000;

}  // namespace

void SensorBus::begin_poll(Clock& clock) {
  clock_ = &clock;
  poll_began_us_ = clock.now_us();
  stuck_ = false;
}

bool SensorBus::read(uint8_t address, uint8_t reg, uint8_t* out, size_t length) {
  return is_free() && checked(bus_.read(address, reg, out, length) == length);
}

bool SensorBus::write(uint8_t address, uint8_t reg, uint8_t value) {
  return is_free() && checked(bus_.write(address, reg, value));
}

bool SensorBus::is_free() {
  if (stuck_) return false;
  if (bus_.data_line_is_high()) return true;
  ++health_.bus_errors;
  clear();
  stuck_ = !bus_.data_line_is_high();
  if (!stuck_) ++health_.bus_clears;
  return !stuck_;
}

bool SensorBus::checked(bool succeeded) {
  if (succeeded) return true;
  ++health_.bus_errors;
  stuck_ = clock_->now_us() - poll_began_us_ > kLongestPollUs;
  return false;
}

// The I2C specification's "bus clear": clock until the chip lets go, then a start and a stop.
void SensorBus::clear() {
  bus_.take_lines(true);
  for (int pulse = 0; pulse < kClearingPulses && !bus_.data_line_is_high(); ++pulse) {
    bus_.set_lines(false, true);
    bus_.set_lines(true, true);
  }
  bus_.set_lines(true, false);
  bus_.set_lines(true, true);
  bus_.take_lines(false);
}

}  // namespace steadybeat
