#include "boards/sim/chip.h"

#include "app/bytes.h"

namespace steadybeat {
namespace sim {

bool Chip::catch_up() {
  Faults& faults = machine_.faults;
  const bool unplugged = faults.has(faults_.unplugged);
  if (faults.take(faults_.brown_out) != 0 || unplugged) power_on();

  const auto now_us = static_cast<double>(machine_.now_us());
  if (rate_hz() == 0) {
    last_sample_us_ = now_us;
    return !unplugged;
  }
  const double period_us = 1e6 / true_rate_hz();
  while (last_sample_us_ + period_us <= now_us) {
    last_sample_us_ += period_us;
    if (make_sample(static_cast<int64_t>(last_sample_us_))) ++samples_made_;
  }
  return true;
}

double Chip::true_rate_hz() const {
  return rate_hz() * (1 + machine_.faults.amount(faults_.clock_error));
}

void Chip::write_axes(const Vector& value, double units_per_count, uint8_t* out) {
  for (const float axis : value) {
    const auto counts = static_cast<uint32_t>(
        rounded(static_cast<float>(axis / units_per_count), INT16_MIN, INT16_MAX));
    *out++ = static_cast<uint8_t>(counts);
    *out++ = static_cast<uint8_t>(counts >> 8);
  }
}

}  // namespace sim
}  // namespace steadybeat
