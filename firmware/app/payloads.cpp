#include "app/payloads.h"

#include "app/version.h"

namespace steadybeat {
namespace {

constexpr uint8_t kContactSupported = 0x04;
constexpr uint8_t kContactDetected = 0x02;
constexpr uint8_t kIntervalsPresent = 0x10;
constexpr float kIntervalUnitsPerMs = 1.024F;

constexpr int kIntervalBits = 12;
static_assert(kMaxBeatsPerReading * kIntervalBits <= 64, "the intervals share eight bytes");

uint32_t field(float value, int bits) {
  return static_cast<uint32_t>(rounded(value, 0, (int32_t{1} << bits) - 1));
}

template <typename Enum>
uint32_t code(Enum value) {
  return static_cast<uint32_t>(value);
}

void put_health(const SensorHealth& health, Bytes<kDiagnosticsBytes>& out) {
  out.put(code(health.state));
  out.put(field(1000.0F * health.rate_hz, 24), 4);
  for (const uint32_t count : {health.samples, health.lost_samples, health.bus_errors,
                               health.bus_clears, health.outages}) {
    out.put(count, 4);
  }
}

template <size_t kCapacity>
void put_extras(const Reading& reading, Bytes<kCapacity>& out) {
  out.put(field(10.0F * reading.oxygen.spo2, 16), 2);
  out.put(field(1000.0F * reading.oxygen.ratio, 16), 2);
  out.put(code(reading.rhythm));
  out.put(code(reading.doubt));
  out.put(reading.ambient_overflow ? 1 : 0);
}

}  // namespace

Packet encode_heart_rate(float bpm, const Beats& beats) {
  Packet packet;
  if (bpm == 0.0F) {
    packet.put(kContactSupported);
    packet.put(0);
    return packet;
  }
  packet.put(kContactSupported | kContactDetected | (beats.count > 0 ? kIntervalsPresent : 0));
  packet.put(field(bpm, 8));
  for (int i = 0; i < beats.count; ++i) {
    packet.put(field(kIntervalUnitsPerMs * beats.interval_ms[i], 16), 2);
  }
  return packet;
}

Packet encode_reading(const Reading& reading) {
  Packet packet;
  packet.put(reading.time_s, 4);
  packet.put(field(10.0F * reading.bpm, 12) | field(1000.0F * reading.confidence, 10) << 12 |
                 code(reading.status) << 22 | code(reading.activity) << 25 |
                 code(reading.estimator) << 28,
             4);
  packet.put(field(10.0F * reading.beats.rmssd_ms, 16), 2);
  packet.put(field(10.0F * reading.beats.sdnn_ms, 16), 2);
  uint64_t intervals = 0;
  for (int i = 0; i < reading.beats.count; ++i) {
    intervals |= uint64_t{field(reading.beats.interval_ms[i], kIntervalBits)} << kIntervalBits * i;
  }
  packet.put_wide(intervals);
  return packet;
}

Packet encode_extras(const Reading& reading) {
  Packet packet;
  packet.put(reading.time_s, 4);
  put_extras(reading, packet);
  return packet;
}

Bytes<2 * kLongestPacket> encode_reading_with_extras(const Reading& reading) {
  const Packet packet = encode_reading(reading);
  Bytes<2 * kLongestPacket> out;
  out.append(packet.data, packet.length);
  put_extras(reading, out);
  return out;
}

Bytes<kLongestValue> encode_info(const Info& info) {
  Bytes<kLongestValue> packet;
  packet.put(kProtocolVersion);
  packet.append(kFirmwareVersionParts, sizeof kFirmwareVersionParts);
  packet.put(code(info.model));
  packet.put_wide(info.serial_number);
  packet.put(code(info.reset.reason));
  packet.put(code(info.reset.stage));
  packet.put(info.reset.streak);
  uint8_t settings[kSettingsBytes];
  encode_settings(info.settings, settings);
  packet.append(settings, sizeof settings);
  return packet;
}

Bytes<kDiagnosticsBytes> encode_diagnostics(const Diagnostics& diagnostics) {
  Bytes<kDiagnosticsBytes> out;
  out.put(diagnostics.uptime_s, 4);
  put_health(diagnostics.pulse, out);
  put_health(diagnostics.motion, out);
  out.put(diagnostics.led_current);
  out.put(diagnostics.light_level, 4);
  out.put(code(diagnostics.radio));
  for (const uint32_t count :
       {diagnostics.radio_dropped_packets, diagnostics.radio_recoveries,
        diagnostics.usb_dropped_frames, diagnostics.usb_bad_frames, diagnostics.longest_gap_ms}) {
    out.put(count, 4);
  }
  return out;
}

}  // namespace steadybeat
