// Busy flash stalls the processor, and the Bluetooth controller cannot bear that inside one of its
// events: it ends the event twice or never, and is silent until a reset. It can bear missing a
// whole event. platformio.ini has the linker send Mbed OS's own writes and erasures here.
#include "boards/nano33ble/parts.h"

#include <bb_api.h>
#include <mbed.h>

namespace steadybeat {
namespace nano {
namespace {

// Far longer than an event, and far shorter than the sensors' FIFOs. Only a dead radio takes it.
constexpr int kLongestWaitMs = 30;

}  // namespace

RadioGap::RadioGap() {
  for (int waited_ms = 0;; ++waited_ms) {
    core_util_critical_section_enter();
    if (BbGetCurrentBod() == nullptr || waited_ms == kLongestWaitMs) return;
    core_util_critical_section_exit();
    delay(1);
  }
}

RadioGap::~RadioGap() { core_util_critical_section_exit(); }

extern "C" int32_t __real_flash_erase_sector(flash_t* flash, uint32_t address);
extern "C" int32_t __real_flash_program_page(flash_t* flash, uint32_t address, const uint8_t* bytes,
                                             uint32_t length);

extern "C" int32_t __wrap_flash_erase_sector(flash_t* flash, uint32_t address) {
  const RadioGap gap;
  return __real_flash_erase_sector(flash, address);
}

extern "C" int32_t __wrap_flash_program_page(flash_t* flash, uint32_t address, const uint8_t* bytes,
                                             uint32_t length) {
  const RadioGap gap;
  return __real_flash_program_page(flash, address, bytes, length);
}

}  // namespace nano
}  // namespace steadybeat
