// The workout log's side of the USB protocol. Nothing else reads the log: it is health data, and
// anyone nearby can connect over Bluetooth.
#pragma once

#include <cstdint>

#include "app/usb_link.h"
#include "app/workout_log.h"

namespace steadybeat {

// For kSetClock, kGetLogState, kReadLog and kClearLog. Returns false, and does nothing, if the
// payload is bad.
bool answer_log_request(const Frame& request, int64_t now_us, WorkoutLog& log, UsbLink& usb);

}  // namespace steadybeat
