#include "boards/nano33ble/parts.h"

#include <mbed.h>

namespace steadybeat {
namespace nano {
namespace {

// Counts the 32 kHz crystal. micros() is finer, but may be running from an RC oscillator.
class CrystalTimer final : public Timer {
 public:
  CrystalTimer() { timer_.start(); }

  uint32_t counter_us() override { return static_cast<uint32_t>(timer_.elapsed_time().count()); }
  // delay() counts the RTOS's ticks, of which the first has partly passed.
  void sleep_ms(uint32_t duration_ms) override { delay(duration_ms + 1); }

 private:
  mbed::LowPowerTimer timer_;
};

}  // namespace

Timer& timer() {
  static CrystalTimer instance;
  return instance;
}

}  // namespace nano
}  // namespace steadybeat
