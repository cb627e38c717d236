#include "boards/sim/radio_model.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace steadybeat {
namespace sim {
namespace {

// As boards/nano33ble has them.
constexpr int kBuffers = 8;
constexpr int kBuffersForAnswers = 2;
// ArduinoBLE's 100 ms, and the mean of the standard's random delay.
constexpr int64_t kAdvertisingIntervalUs = 105000;
// Quicker than a real radio, so that the device's first window is the one that replay has.
constexpr int64_t kStartingUs = 10000;

}  // namespace

bool RadioModel::start(const char* name) {
  name_ = name;
  if (machine_.faults.has(Fault::kRadioHangsAtStart)) machine_.hang();
  return recover();
}

bool RadioModel::recover() {
  switch_off();
  machine_.spend_us(kStartingUs);
  if (machine_.halted() || machine_.faults.has(Fault::kRadioDead)) return false;
  state_ = RadioState::kAdvertising;
  next_event_us_ = machine_.now_us();
  machine_.set_radio_running(true);
  return true;
}

void RadioModel::power_off() {
  switch_off();
  lost_packets_ = 0;
}

void RadioModel::switch_off() {
  catch_up();
  drop_link();
  state_ = RadioState::kOff;
  counted_in_flight_ = 0;
  is_known_connected_ = false;
  values_ = {};
  machine_.set_radio_running(false);
  machine_.faults.take(Fault::kRadioJam);
  machine_.faults.take(Fault::kRadioBlock);
}

bool RadioModel::probe(const std::string& name, double& value) {
  catch_up();
  const bool connected = state_ == RadioState::kConnected;
  const std::pair<const char*, double> probes[] = {
      {"radio_state", static_cast<int>(state_)},
      {"radio_events", static_cast<double>(events_)},
      {"radio_packets", static_cast<double>(notifications_)},
      {"radio_interval_ms", connected ? static_cast<double>(peer_.interval_us()) / 1e3 : 0},
      {"radio_timeout_s", connected ? static_cast<double>(peer_.timeout_us()) / 1e6 : 0},
  };
  for (const auto& probe : probes) {
    if (name != probe.first) continue;
    value = probe.second;
    return true;
  }
  return false;
}

void RadioModel::poll() {
  catch_up();
  is_known_connected_ = state_ == RadioState::kConnected && !dropped_since_poll_;
  dropped_since_poll_ = false;
}

void RadioModel::set_value(Characteristic which, const uint8_t* bytes, size_t length) {
  values_[index(which)] = {bytes, bytes + std::min(length, kLongestValue)};
}

bool RadioModel::has_room() {
  return counted_in_flight_ < kBuffers - kBuffersForAnswers ||
         machine_.faults.has(Fault::kRadioBlock);
}

void RadioModel::notify(Characteristic which, const uint8_t* bytes, size_t length) {
  if (!is_subscribed(which)) return;
  const std::string packet(bytes, bytes + std::min(length, kLongestPacket));
  submit({std::string{static_cast<char>(which), static_cast<char>(packet.size())} + packet, {}});
}

void RadioModel::request_parameters(const ConnectionParameters& parameters) {
  submit({"", parameters});
}

void RadioModel::submit(const Buffer& buffer) {
  catch_up();
  while (counted_in_flight_ >= kBuffers && !machine_.halted()) {
    machine_.spend_us(peer_.interval_us());
    catch_up();
  }
  if (machine_.halted()) return;
  if (state_ != RadioState::kConnected) {
    ++lost_packets_;
  } else if (buffers_.size() < kBuffers) {  // a full controller drops it, and tells nobody
    buffers_.push_back(buffer);
    ++counted_in_flight_;
  }
}

void RadioModel::catch_up() {
  const int64_t now_us = machine_.now_us();
  while (state_ != RadioState::kOff && next_event_us_ <= now_us) {
    ++events_;
    if (state_ == RadioState::kConnected) run_connection_event(next_event_us_);
    next_event_us_ +=
        state_ == RadioState::kConnected ? peer_.interval_us() : kAdvertisingIntervalUs;
  }
  if (machine_.faults.has(Fault::kRadioFade)) {
    fade_end_us_ = now_us + std::llround(1e6 * machine_.faults.take(Fault::kRadioFade));
  }
}

void RadioModel::run_connection_event(int64_t time_us) {
  if (time_us - last_heard_us_ > peer_.timeout_us()) return drop_link();
  peer_.pass_event();
  if (time_us < fade_end_us_ || machine_.was_stalled(time_us)) return;
  last_heard_us_ = time_us;
  const Faults& faults = machine_.faults;
  if (faults.has(Fault::kRadioJam) || faults.has(Fault::kRadioBlock) ||
      faults.has(Fault::kRadioDead)) {
    return;
  }
  // The peer speaks first, so an event's last packet holds its buffer until the next event.
  for (int sent = 0; sent < peer_.packets_per_event(); ++sent) {
    acknowledge();
    if (buffers_.empty()) return;
    const Buffer& next = buffers_.front();
    if (next.notification.empty()) {
      peer_.hear(next.request);
    } else {
      delivered_ += next.notification;
      ++notifications_;
    }
    awaits_acknowledgement_ = true;
  }
}

void RadioModel::acknowledge() {
  if (!std::exchange(awaits_acknowledgement_, false)) return;
  buffers_.pop_front();
  const int completions = machine_.faults.has(Fault::kRadioMiscount) ? 2 : 1;
  counted_in_flight_ = std::max(counted_in_flight_ - completions, 0);
}

void RadioModel::connect(bool connected) {
  catch_up();
  const bool is_heard = machine_.now_us() >= fade_end_us_;
  if (!connected) {
    if (is_heard) acknowledge();
    drop_link();
  } else if (state_ == RadioState::kAdvertising && is_heard) {
    state_ = RadioState::kConnected;
    peer_.connect();
    last_heard_us_ = machine_.now_us();
    next_event_us_ = last_heard_us_ + peer_.interval_us();
  }
}

void RadioModel::subscribe(Characteristic which, bool subscribed) {
  catch_up();
  subscribed_[index(which)] = subscribed && state_ == RadioState::kConnected;
}

std::string RadioModel::take_notifications() {
  catch_up();
  return std::exchange(delivered_, {});
}

void RadioModel::drop_link() {
  if (state_ != RadioState::kConnected) return;
  state_ = RadioState::kAdvertising;
  dropped_since_poll_ = true;
  lost_packets_ += static_cast<uint32_t>(buffers_.size());
  buffers_.clear();
  awaits_acknowledgement_ = false;
  if (!machine_.faults.has(Fault::kRadioLeak)) counted_in_flight_ = 0;
  subscribed_ = {};
}

}  // namespace sim
}  // namespace steadybeat
