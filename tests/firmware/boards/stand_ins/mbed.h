#pragma once

#include <chrono>

// After the standard library.
#include <Arduino.h>
#include <nrf.h>

using osThreadId_t = void*;
using mbed_error_status_t = int;
extern "C" [[noreturn]] void mbed_die();
bool core_util_is_isr_active();
bool core_util_are_interrupts_enabled();
void core_util_critical_section_enter();
void core_util_critical_section_exit();
struct flash_t;

namespace rtos {
namespace ThisThread {
osThreadId_t get_id();
}

struct EventFlags {
  uint32_t set(uint32_t flags);
  uint32_t wait_any_for(uint32_t flags, std::chrono::milliseconds limit);
};
}  // namespace rtos

namespace mbed {

struct LowPowerTimer {
  void start();
  std::chrono::microseconds elapsed_time() const;
};

struct LowPowerTimeout {
  void attach(void (*handler)(), std::chrono::microseconds delay);
};

struct FlashIAP {
  int init();
  int read(void* out, uint32_t address, uint32_t length);
  int erase(uint32_t address, uint32_t length);
  int program(const void* bytes, uint32_t address, uint32_t length);
};

}  // namespace mbed
