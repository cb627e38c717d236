#include "app/log_requests.h"

namespace steadybeat {
namespace {

constexpr size_t kClockBytes = 5;
constexpr int kWidestZoneQuarterHours = 18 * 4;
constexpr size_t kReadBytes = 6;
// They fit the outgoing queue, and their numbers fit one answer.
constexpr int kRecordsInBatch = 16;

static_assert(kLogRecordBytes <= kDiagnosticsBytes, "a record fits a frame");

bool set_clock(const Frame& request, int64_t now_us, WorkoutLog& log, UsbLink& usb) {
  if (request.length != kClockBytes) return false;
  const uint32_t unix_s = read_uint32(request.payload);
  const auto uptime_s = static_cast<uint32_t>((now_us + 500000) / 1000000);
  const auto zone = static_cast<int8_t>(request.payload[4]);
  if (unix_s <= uptime_s || zone > kWidestZoneQuarterHours || zone < -kWidestZoneQuarterHours) {
    return false;
  }
  log.set_clock(unix_s - uptime_s, zone);
  usb.send(Message::kClock, request.payload, request.length);
  return true;
}

void send_state(WorkoutLog& log, UsbLink& usb) {
  Bytes<12> state;
  state.put(log.ring().last_number(), 4);
  state.put(kLogSlots, 2);
  state.put(log.is_writing() ? 1 : 0);
  state.put(log.ring().pages_to_clear());
  state.put(log.ring().lost_records(), 4);
  usb.send(Message::kLogState, state);
}

bool send_batch(const Frame& request, LogRing& ring, UsbLink& usb) {
  if (request.length != kReadBytes) return false;
  const uint32_t above_number = read_uint32(request.payload);
  int slot = request.payload[4] | request.payload[5] << 8;
  if (slot >= kLogSlots) return false;
  Bytes<4 * kRecordsInBatch> numbers;
  // Spoilt records count too, so that flash full of something else cannot hold up the loop.
  for (int checked = 0; slot < kLogSlots && checked < kRecordsInBatch; ++slot) {
    const uint32_t number = ring.number_at(slot);
    if (number <= above_number) continue;
    ++checked;
    LogRecord record;
    if (!ring.read(slot, record)) continue;
    usb.send(Message::kLogRecord, record);
    numbers.put(number, 4);
  }
  Bytes<kReadBytes + 3 + 4 * kRecordsInBatch> batch;
  batch.append(request.payload, request.length);
  batch.put(slot, 2);
  batch.put(static_cast<uint32_t>(numbers.length / 4));
  batch.append(numbers.data, numbers.length);
  usb.send(Message::kLogBatch, batch);
  return true;
}

}  // namespace

bool answer_log_request(const Frame& request, int64_t now_us, WorkoutLog& log, UsbLink& usb) {
  const auto type = static_cast<Request>(request.type);
  if (type == Request::kSetClock) return set_clock(request, now_us, log, usb);
  if (type == Request::kReadLog) return send_batch(request, log.ring(), usb);
  if (type == Request::kClearLog) {
    if (request.length != 4) return false;
    log.clear(read_uint32(request.payload));
  }
  send_state(log, usb);
  return true;
}

}  // namespace steadybeat
