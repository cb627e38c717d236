// Finds whose code crashed. Mbed OS's own reports are skipped: printing one in an interrupt can
// overrun the interrupt stack, at whose far end the retained words lie.
#include "boards/nano33ble/parts.h"

#include <mbed.h>
#include <mbed_fault_handler.h>

namespace steadybeat {
namespace nano {
namespace {

constexpr uint32_t kExceptionNumberMask = 0x1FF;
// Below it are the processor's own exceptions, in which the RTOS works for the current thread.
constexpr uint32_t kFirstInterrupt = 16;

osThreadId_t loop_thread = nullptr;
const mbed_fault_context_t* fault = nullptr;

CrashSite owner_of(IRQn_Type interrupt) {
  switch (interrupt) {
    case RADIO_IRQn:
    case TIMER0_IRQn:
    case TIMER2_IRQn:
    case CCM_AAR_IRQn:
      return CrashSite::kRadio;
    case USBD_IRQn:
      return CrashSite::kUsb;
    default:
      return CrashSite::kElsewhere;
  }
}

}  // namespace

void note_loop_thread() { loop_thread = rtos::ThisThread::get_id(); }

CrashSite find_crash_site() {
  // A failed assertion stays where it was, but a fault is an exception of its own.
  const uint32_t exception = (fault != nullptr ? fault->xPSR : __get_IPSR()) & kExceptionNumberMask;
  if (exception >= kFirstInterrupt) {
    return owner_of(static_cast<IRQn_Type>(exception - kFirstInterrupt));
  }
  const osThreadId_t thread = rtos::ThisThread::get_id();
  if (is_radio_thread(thread)) return CrashSite::kRadio;
  return thread == loop_thread ? CrashSite::kLoop : CrashSite::kElsewhere;
}

// platformio.ini has the linker send the processor's faults here.
extern "C" void __wrap_mbed_fault_handler(uint32_t /*type*/, const mbed_fault_context_t* context) {
  fault = context;
  mbed_die();
}

}  // namespace nano
}  // namespace steadybeat

// Failed assertions and the RTOS's errors. Mbed OS's version is weak.
extern "C" mbed_error_status_t mbed_error(mbed_error_status_t /*status*/, const char* /*message*/,
                                          unsigned /*value*/, const char* /*file*/, int /*line*/) {
  mbed_die();
}
