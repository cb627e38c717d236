// The hardware watchdog keeps running through the reset that starts an upload, so it must be slower
// than one. The quick watchdog is therefore a timer interrupt, which that reset stops, and the
// hardware is left with the hangs that block interrupts.
#include <chrono>

#include "boards/nano33ble/parts.h"

#include <mbed.h>

// The far end of the interrupt stack, from the core's linker script.
extern volatile uint32_t interrupt_stack_end[] asm("__StackLimit");

namespace steadybeat {
namespace nano {
namespace {

constexpr uint32_t kHardwareWatchdogS = 60;
constexpr uint32_t kWatchdogTicksPerS = 32768;

// GPREGRET2 outlives a soft reset, and takes a reason in its low half and a crash's site in its
// high one. The bootloader reads GPREGRET alone.
constexpr int kSiteShift = 4;
constexpr uint32_t kReasonMask = 0x0F;

[[noreturn]] void reset_because(ResetReason reason, CrashSite site = CrashSite::kLoop) {
  NRF_POWER->GPREGRET2 = static_cast<uint32_t>(site) << kSiteShift | static_cast<uint32_t>(reason);
  NVIC_SystemReset();
}

void on_watchdog() { reset_because(ResetReason::kWatchdog); }

ResetReason take_reset_reason() {
  const uint32_t flags = NRF_POWER->RESETREAS;
  const uint32_t noted = NRF_POWER->GPREGRET2 & kReasonMask;
  NRF_POWER->RESETREAS = flags;  // they add up until they are written back
  NRF_POWER->GPREGRET2 = 0;
  if ((flags & POWER_RESETREAS_DOG_Msk) != 0) return ResetReason::kWatchdog;
  if ((flags & POWER_RESETREAS_LOCKUP_Msk) != 0) return ResetReason::kCrash;
  if ((flags & POWER_RESETREAS_RESETPIN_Msk) != 0) return ResetReason::kButton;
  if (noted != 0 && noted < static_cast<uint32_t>(ResetReason::kUnknown)) {
    return static_cast<ResetReason>(noted);
  }
  if ((flags & POWER_RESETREAS_SREQ_Msk) != 0) return ResetReason::kSoftware;
  return flags == 0 ? ResetReason::kPowerOn : ResetReason::kUnknown;
}

class NanoSystem final : public System {
 public:
  NanoSystem() {
    digitalWrite(LED_PWR, LOW);  // it would draw current all day
    set_led(Colour::kOff);
  }

  BoardModel model() override { return board_model(); }
  uint64_t serial_number() override {
    return static_cast<uint64_t>(NRF_FICR->DEVICEID[1]) << 32 | NRF_FICR->DEVICEID[0];
  }
  ResetReason reset_reason() override { return reset_reason_; }
  CrashSite crash_site() override { return crash_site_; }
  // Not the .noinit section: that lies in the lowest 40 KiB, which the bootloader uses.
  volatile uint32_t* retained_words() override { return interrupt_stack_end; }

  void start_watchdog() override {
    NRF_WDT->CRV = kHardwareWatchdogS * kWatchdogTicksPerS;
    NRF_WDT->CONFIG = WDT_CONFIG_SLEEP_Msk;  // count during sleep, but not under a debugger
    NRF_WDT->RREN = WDT_RREN_RR0_Msk;
    NRF_WDT->TASKS_START = 1;
    feed_watchdog();
  }

  void feed_watchdog() override {
    NRF_WDT->RR[0] = WDT_RR_RR_Reload;
    deadline_.attach(on_watchdog, std::chrono::milliseconds(kWatchdogTimeoutMs));
  }

  void restart() override { reset_because(ResetReason::kSoftware); }

  // A low pin lights its colour.
  void set_led(Colour colour) override {
    const auto bits = static_cast<unsigned>(colour);
    digitalWrite(LEDR, (bits & 1U) != 0 ? LOW : HIGH);
    digitalWrite(LEDG, (bits & 2U) != 0 ? LOW : HIGH);
    digitalWrite(LEDB, (bits & 4U) != 0 ? LOW : HIGH);
  }

 private:
  CrashSite crash_site_ = static_cast<CrashSite>(NRF_POWER->GPREGRET2 >> kSiteShift);
  ResetReason reset_reason_ = take_reset_reason();  // which clears that register
  mbed::LowPowerTimeout deadline_;
};

}  // namespace

System& system() {
  static NanoSystem instance;
  return instance;
}

}  // namespace nano
}  // namespace steadybeat

// Mbed OS ends every fault here. Its own version blinks for ever.
extern "C" void mbed_die() {
  using namespace steadybeat;
  nano::reset_because(ResetReason::kCrash, nano::find_crash_site());
}
