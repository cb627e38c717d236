// The Nano 33 BLE's side of app/board.h. Each part is set up when it is first asked for, which must
// not be before setup().
//
// The files here include Arduino's headers last, because their macros break the standard library's.
#pragma once

#include "app/board.h"
#include "core/activity/int8_network.h"

#ifndef __ARM_FP
#error "The FPU is off, which makes the core twenty times slower. See the flags in platformio.ini."
#endif

namespace steadybeat {
namespace nano {

Timer& timer();
Bus& external_bus();  // A4 and A5
Bus& internal_bus();
// For after a library has restarted the internal bus, which slows it down.
void restore_internal_bus_speed();
Radio& radio();
// What the controller is set up for: one, and a spare for while that one closes.
constexpr uint8_t kRadioConnections = 2;
bool is_radio_thread(void* thread);
// Waits until the radio is between two events, and keeps all interrupts off while it lives.
struct RadioGap {
  RadioGap();
  ~RadioGap();
};
SerialPort& serial_port();
Storage& storage();
LogFlash& log_flash();
System& system();
// Call from the thread that runs the loop.
void note_loop_thread();
// Call while a crash is being handled.
CrashSite find_crash_site();

// These two come from imu_original.cpp or imu_rev2.cpp.
Imu& imu();
BoardModel board_model();

// TFLite Micro with this model, which must outlive it. Call once.
Int8Network& load_network(const uint8_t* flatbuffer);

}  // namespace nano
}  // namespace steadybeat
