#include "app/ble_link.h"

#include <cstring>

#include "app/placement.h"
#include "app/version.h"

namespace steadybeat {
namespace {

constexpr int32_t kStartRetryUs = 5000000;
// Anything shorter may be a fade that the link will outlast.
constexpr int32_t kLongestJamUs = (kSupervisionTimeoutMs + 1000) * 1000;

constexpr int kSerialDigits = 16;
constexpr int kSerialDigitsInName = 4;

// In the order of BoardModel.
constexpr const char* kModelNames[] = {"Simulator", "Nano 33 BLE", "Nano 33 BLE Rev2"};

void write_hex(uint64_t value, int digits, char* out) {
  for (int i = digits - 1; i >= 0; --i, value >>= 4) out[i] = "0123456789ABCDEF"[value & 0xF];
}

}  // namespace

void BleLink::describe(const Info& info) {
  info_ = info;
  values_are_stale_ = true;
}

bool BleLink::service(int64_t now_us) {
  if (!started_ && now_us >= next_start_us_) start(now_us);
  if (!started_) return true;
  if (values_are_stale_) publish_values();
  radio_.poll();
  choose_samples();
  choose_speed(now_us);
  flush(now_us);

  // Packets that were in flight when a link dropped can hold their buffers for good.
  if (radio_.has_room()) {
    last_room_us_ = now_us;
  } else if (!radio_.is_connected() || now_us - last_room_us_ > kLongestJamUs) {
    ++recoveries_;
    last_room_us_ = now_us;
    speed_.restart(now_us);
    values_are_stale_ = true;
    return radio_.recover();
  }
  return true;
}

void BleLink::start(int64_t now_us) {
  write_hex(info_.serial_number, kSerialDigitsInName,
            &name_[sizeof name_ - 1 - kSerialDigitsInName]);
  started_ = radio_.start(name_);
  next_start_us_ = now_us + kStartRetryUs;
  last_room_us_ = now_us;
  speed_.restart(now_us);
}

void BleLink::publish_values() {
  char serial[kSerialDigits + 1] = {};
  write_hex(info_.serial_number, kSerialDigits, serial);
  set_text(Characteristic::kMaker, "Steadybeat");
  set_text(Characteristic::kModel, kModelNames[static_cast<int>(info_.model)]);
  set_text(Characteristic::kSerialNumber, serial);
  set_text(Characteristic::kFirmwareVersion, kFirmwareVersion);
  radio_.set_value(Characteristic::kBodyLocation, &spec_of(info_.settings.placement).body_location,
                   1);
  const auto packet = encode_info(info_);
  radio_.set_value(Characteristic::kInfo, packet.data, packet.length);
  values_are_stale_ = false;
}

void BleLink::set_text(Characteristic which, const char* text) {
  radio_.set_value(which, reinterpret_cast<const uint8_t*>(text), std::strlen(text));
}

// The link has room for one stream. Infrared alone wins, since its readers know of no other.
void BleLink::choose_samples() {
  if (is_wanted(Characteristic::kSamples)) {
    samples_to_ = Characteristic::kSamples;
    samples_.choose(kRawOn);
  } else if (is_wanted(Characteristic::kBothLights)) {
    samples_to_ = Characteristic::kBothLights;
    samples_.choose(kRawOn | kRawRed | kRawRedGaps);
  } else {
    samples_.choose(0);
  }
}

void BleLink::choose_speed(int64_t now_us) {
  if (!radio_.is_connected()) return speed_.restart(now_us);
  if (!radio_.has_room()) return;
  const auto* request = speed_.next_request(now_us, samples_.chosen() != 0, dropped_packets_);
  if (request == nullptr) return;
  radio_.request_parameters(*request);
  last_room_us_ = now_us;
}

void BleLink::flush(int64_t now_us) {
  send_queue(reading_queue_, now_us);
  send_queue(sample_queue_, now_us);
}

template <typename Queue>
void BleLink::send_queue(Queue& queue, int64_t now_us) {
  for (; queue.size() > 0; queue.pop(1)) {
    const Notification& next = *queue.front();
    if (!is_wanted(next.which)) {
      ++dropped_packets_;
      continue;
    }
    if (!radio_.has_room()) return;
    radio_.notify(next.which, next.bytes, next.length);
    last_room_us_ = now_us;
  }
}

void BleLink::send(const Reading& reading, float standard_bpm) {
  enqueue(reading_queue_, Characteristic::kHeartRate,
          encode_heart_rate(standard_bpm, reading.beats));
  // Before their reading, so that a host never waits for them, but never in its place.
  enqueue(reading_queue_, Characteristic::kExtras, encode_extras(reading), 1);
  enqueue(reading_queue_, Characteristic::kReadings, encode_reading(reading));
}

void BleLink::send_samples(const Packet& packet) { enqueue(sample_queue_, samples_to_, packet); }

template <typename Queue>
void BleLink::enqueue(Queue& queue, Characteristic which, const Packet& packet,
                      size_t room_to_keep) {
  if (!is_wanted(which)) return;
  if (queue.room() <= room_to_keep) {
    ++dropped_packets_;
    return;
  }
  Notification notification = {which, static_cast<uint8_t>(packet.length), {}};
  std::memcpy(notification.bytes, packet.data, packet.length);
  queue.push(notification);
}

bool BleLink::is_wanted(Characteristic which) {
  return started_ && radio_.is_connected() && radio_.is_subscribed(which);
}

RadioState BleLink::state() {
  if (!started_) return RadioState::kOff;
  return radio_.is_connected() ? RadioState::kConnected : RadioState::kAdvertising;
}

}  // namespace steadybeat
