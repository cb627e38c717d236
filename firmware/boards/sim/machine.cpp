#include "boards/sim/machine.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace sim {
namespace {

constexpr int64_t kWatchdogTimeoutUs = int64_t{kWatchdogTimeoutMs} * 1000;
// The bootloader waits this long for a second press of the button.
constexpr int64_t kBootUs = 500000;

}  // namespace

void Machine::sleep_ms(uint32_t duration_ms) {
  if (halted_) return;
  asleep_us_ += int64_t{duration_ms} * 1000;
  spend_us(int64_t{duration_ms} * 1000 + std::llround(1e6 * faults.take(Fault::kStall)));
}

void Machine::start_watchdog() { watchdog_due_us_ = now_us_ + kWatchdogTimeoutUs; }

void Machine::feed_watchdog() {
  if (watchdog_due_us_ != INT64_MAX) start_watchdog();
}

void Machine::set_led(Colour colour) {
  if (!halted_ && colour != Colour::kOff) last_blink_ = colour;
}

void Machine::spend_us(int64_t duration_us) {
  if (halted_) return;
  now_us_ = std::min(now_us_ + duration_us, watchdog_due_us_);
  if (now_us_ == watchdog_due_us_) halt(ResetReason::kWatchdog);
  if (faults.has(Fault::kRadioCrash) && radio_is_running_) crash(CrashSite::kRadio);
  if (faults.has(Fault::kUsbCrash)) crash(CrashSite::kUsb);
  if (faults.has(Fault::kRtosCrash)) crash(CrashSite::kElsewhere);
}

void Machine::stall_us(int64_t duration_us) {
  if (now_us_ != stall_end_us_) stall_start_us_ = now_us_;
  spend_us(duration_us);
  stall_end_us_ = now_us_;
  longest_stall_us_ = std::max(longest_stall_us_, stall_end_us_ - stall_start_us_);
}

void Machine::crash(CrashSite site) {
  if (!halted_) crash_site_ = site;
  halt(ResetReason::kCrash);
}

void Machine::hang() { spend_us(kWatchdogTimeoutUs); }

void Machine::halt(ResetReason reason) {
  if (halted_) return;
  halted_ = true;
  reset_reason_ = reason;
}

void Machine::boot() {
  if (reset_reason_ == ResetReason::kPowerOn) {
    for (uint32_t& word : words_) word = static_cast<uint32_t>(faults.random() * UINT32_MAX);
  }
  halted_ = false;
  watchdog_due_us_ = INT64_MAX;
  last_blink_ = Colour::kOff;
  now_us_ += kBootUs;
}

}  // namespace sim
}  // namespace steadybeat
