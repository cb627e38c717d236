// What the device says about itself and its wearer, as bytes. docs/protocols.md has the layouts.
#pragma once

#include <cstdint>

#include "app/board.h"
#include "app/bytes.h"
#include "app/settings.h"
#include "core/reading.h"
#include "drivers/sensor_health.h"

namespace steadybeat {

using Packet = Bytes<kLongestPacket>;

// What the loop is doing. The numbers are sent, so they never change.
enum class Stage : uint8_t { kNone, kSensors, kSignalPath, kRadio, kUsb, kStorage, kSleep };

struct ResetReport {
  ResetReason reason = ResetReason::kUnknown;
  Stage stage = Stage::kNone;  // where the loop was, if the reset was not the user's doing
  uint8_t streak = 0;          // such resets in a row, with no minute of running between them
};

struct Info {
  BoardModel model;
  uint64_t serial_number;
  ResetReport reset;
  Settings settings;
};

enum class RadioState : uint8_t { kOff, kAdvertising, kConnected };

struct Diagnostics {
  uint32_t uptime_s;
  SensorHealth pulse;
  SensorHealth motion;
  uint8_t led_current;
  uint32_t light_level;
  RadioState radio;
  uint32_t radio_dropped_packets;
  uint32_t radio_recoveries;
  uint32_t usb_dropped_frames;
  uint32_t usb_bad_frames;
  uint32_t longest_gap_ms;  // between two polls of the sensors
};

constexpr size_t kDiagnosticsBytes = 80;

// The Bluetooth Heart Rate Measurement. A rate of zero is sent as "no contact" with that rate,
// because many apps ignore the contact bits.
Packet encode_heart_rate(float bpm, const Beats& beats);

// Over Bluetooth a reading fills its packet, so its extras have another. USB has both in one.
Packet encode_reading(const Reading& reading);
Packet encode_extras(const Reading& reading);
Bytes<2 * kLongestPacket> encode_reading_with_extras(const Reading& reading);

Bytes<kLongestValue> encode_info(const Info& info);
Bytes<kDiagnosticsBytes> encode_diagnostics(const Diagnostics& diagnostics);

}  // namespace steadybeat
