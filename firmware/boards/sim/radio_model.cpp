#include "boards/sim/radio_model.h"

#include <algorithm>
#include <utility>

namespace steadybeat {
namespace sim {
namespace {

constexpr size_t kBuffers = 3;
// At each connection event the peer takes all that is in flight.
constexpr int64_t kConnectionIntervalUs = 15000;
// Quicker than a real radio, so that the device's first window is the one that replay has.
constexpr int64_t kStartingUs = 10000;

}  // namespace

bool RadioModel::start(const char* name) {
  name_ = name;
  if (machine_.faults.has(Fault::kRadioHangsAtStart)) machine_.hang();
  return recover();
}

bool RadioModel::recover() {
  power_off();
  machine_.spend_us(kStartingUs);
  if (machine_.halted() || machine_.faults.has(Fault::kRadioDead)) return false;
  state_ = RadioState::kAdvertising;
  return true;
}

void RadioModel::power_off() {
  drop_link();
  state_ = RadioState::kOff;
  leaked_buffers_ = 0;
  values_ = {};
  machine_.faults.take(Fault::kRadioJam);
  machine_.faults.take(Fault::kRadioBlock);
}

bool RadioModel::probe(const std::string& name, double& value) const {
  if (name != "radio_state") return false;
  value = static_cast<int>(state_);
  return true;
}

void RadioModel::poll() {
  const Faults& faults = machine_.faults;
  const int64_t event = machine_.now_us() / kConnectionIntervalUs;
  if (event == std::exchange(last_event_, event) || faults.has(Fault::kRadioJam) ||
      faults.has(Fault::kRadioBlock) || faults.has(Fault::kRadioDead)) {
    return;
  }
  for (const std::string& packet : in_flight_) delivered_ += packet;
  in_flight_.clear();
}

void RadioModel::set_value(Characteristic which, const uint8_t* bytes, size_t length) {
  values_[index(which)] = {bytes, bytes + std::min(length, kLongestValue)};
}

bool RadioModel::has_free_buffer() const { return in_flight_.size() + leaked_buffers_ < kBuffers; }

bool RadioModel::has_room() { return has_free_buffer() || machine_.faults.has(Fault::kRadioBlock); }

void RadioModel::notify(Characteristic which, const uint8_t* bytes, size_t length) {
  if (!has_free_buffer()) {
    machine_.spend_us(kConnectionIntervalUs);
    poll();
  }
  if (!has_free_buffer()) machine_.hang();
  if (machine_.halted() || !is_subscribed(which)) return;
  const std::string packet(bytes, bytes + std::min(length, kLongestPacket));
  in_flight_.push_back(std::string{static_cast<char>(which), static_cast<char>(packet.size())} +
                       packet);
}

void RadioModel::connect(bool connected) {
  if (state_ == RadioState::kOff) return;
  if (!connected) drop_link();
  state_ = connected ? RadioState::kConnected : RadioState::kAdvertising;
}

void RadioModel::subscribe(Characteristic which, bool subscribed) {
  subscribed_[index(which)] = subscribed && is_connected();
}

std::string RadioModel::take_notifications() { return std::exchange(delivered_, {}); }

void RadioModel::drop_link() {
  leaked_buffers_ += in_flight_.size();
  in_flight_.clear();
  subscribed_ = {};
}

}  // namespace sim
}  // namespace steadybeat
