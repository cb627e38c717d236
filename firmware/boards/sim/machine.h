// The simulated microcontroller: its time, watchdog, LED and resets. Code takes no time on it;
// sleep, bus transfers, flash and stalls do.
#pragma once

#include <cstdint>

#include "app/board.h"
#include "boards/sim/faults.h"

namespace steadybeat {
namespace sim {

class Machine final : public Timer, public System {
 public:
  Machine(BoardModel model, uint32_t counter_start_us)
      : model_(model), counter_start_us_(counter_start_us) {}

  uint32_t counter_us() override { return counter_start_us_ + static_cast<uint32_t>(now_us_); }
  void sleep_ms(uint32_t duration_ms) override;

  BoardModel model() override { return model_; }
  uint64_t serial_number() override { return 0x5EADBEA7000051A1; }
  ResetReason reset_reason() override { return reset_reason_; }
  CrashSite crash_site() override { return crash_site_; }
  volatile uint32_t* retained_words() override { return halted_ ? unheard_words_ : words_; }
  void start_watchdog() override;
  void feed_watchdog() override;
  void restart() override { halt(ResetReason::kSoftware); }
  void set_led(Colour colour) override;

  // Threads and interrupts run, and can crash, whenever time passes.
  void spend_us(int64_t duration_us);
  // Flash is busy, so not even interrupts run.
  void stall_us(int64_t duration_us);
  // Knows only the latest stall, so ask in each pass of the loop.
  bool was_stalled(int64_t time_us) const {
    return time_us >= stall_start_us_ && time_us < stall_end_us_;
  }
  // Spends the time until the watchdog fires.
  void hang();
  void set_radio_running(bool running) { radio_is_running_ = running; }

  // A reset cannot unwind the application's stack. So the application runs on to the end of its
  // pass, but until boot() time stands still and nothing that it does has any effect.
  void halt(ResetReason reason);
  bool halted() const { return halted_; }
  void boot();

  int64_t now_us() const { return now_us_; }
  int64_t longest_stall_us() const { return longest_stall_us_; }
  int64_t asleep_us() const { return asleep_us_; }
  Colour last_blink() const { return last_blink_; }

  Faults faults;

 private:
  void crash(CrashSite site);

  BoardModel model_;
  uint32_t counter_start_us_;
  int64_t now_us_ = 0;
  int64_t asleep_us_ = 0;
  int64_t stall_start_us_ = 0;
  int64_t stall_end_us_ = 0;
  int64_t longest_stall_us_ = 0;
  int64_t watchdog_due_us_ = INT64_MAX;
  uint32_t words_[kRetainedWords] = {0xDEADBEEF, 0x01234567};
  uint32_t unheard_words_[kRetainedWords] = {};
  ResetReason reset_reason_ = ResetReason::kPowerOn;
  CrashSite crash_site_ = CrashSite::kLoop;
  Colour last_blink_ = Colour::kOff;
  bool radio_is_running_ = false;
  bool halted_ = false;
};

}  // namespace sim
}  // namespace steadybeat
