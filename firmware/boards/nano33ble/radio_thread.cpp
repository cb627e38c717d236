// ArduinoBLE's thread looks for the controller's work every millisecond, spins in wait_us() in
// between, and ignores the controller's signal that there is some. platformio.ini has the linker
// send those calls here, so that the thread sleeps until that signal.
#include <atomic>
#include <chrono>

#include "boards/nano33ble/parts.h"

#include <mbed.h>
#include <wsf_types.h>
// After its types.
#include <wsf_os.h>

namespace steadybeat {
namespace nano {
namespace {

// The thread also counts down the controller's timeouts, so they may be out by this much.
constexpr std::chrono::milliseconds kLongestSleep(50);
constexpr uint32_t kWork = 1;

osThreadId_t radio_thread = nullptr;
rtos::EventFlags signals;
// Only one signal is passed on for each sleep, because the RTOS's queue of them can overflow.
std::atomic<bool> is_asleep(false);

}  // namespace

bool is_radio_thread(void* thread) { return thread != nullptr && thread == radio_thread; }

extern "C" void __real_wsfOsDispatcher();
extern "C" void __real_wait_us(int duration_us);
extern "C" void __real_wsf_mbed_ble_signal_event();

// Only the radio's thread calls this, and it is a new thread after a failed start.
extern "C" void __wrap_wsfOsDispatcher() {
  radio_thread = rtos::ThisThread::get_id();
  __real_wsfOsDispatcher();
}

extern "C" void __wrap_wait_us(int duration_us) {
  if (core_util_is_isr_active() || !core_util_are_interrupts_enabled() ||
      !is_radio_thread(rtos::ThisThread::get_id())) {
    return __real_wait_us(duration_us);
  }
  is_asleep = true;
  if (wsfOsReadyToSleep()) signals.wait_any_for(kWork, kLongestSleep);
  is_asleep = false;
}

extern "C" void __wrap_wsf_mbed_ble_signal_event() {
  __real_wsf_mbed_ble_signal_event();
  if (is_asleep.exchange(false)) signals.set(kWork);
}

}  // namespace nano
}  // namespace steadybeat
