// A Bluetooth controller with one peer, and ArduinoBLE's habits: notify() waits for ever for a
// buffer, and the buffers that are in flight when a link drops are never freed.
#pragma once

#include <array>
#include <deque>
#include <string>

#include "app/payloads.h"
#include "boards/sim/machine.h"

namespace steadybeat {
namespace sim {

class RadioModel final : public Radio {
 public:
  explicit RadioModel(Machine& machine) : machine_(machine) {}

  bool start(const char* name) override;
  bool recover() override;
  void poll() override;
  void set_value(Characteristic which, const uint8_t* bytes, size_t length) override;
  bool is_connected() override { return state_ == RadioState::kConnected; }
  bool is_subscribed(Characteristic which) override { return subscribed_[index(which)]; }
  bool has_room() override;
  void notify(Characteristic which, const uint8_t* bytes, size_t length) override;

  void power_off();
  // Returns false if there is no such name.
  bool probe(const std::string& name, double& value) const;

  // The peer's side.
  RadioState state() const { return state_; }
  const std::string& name() const { return name_; }
  void connect(bool connected);
  void subscribe(Characteristic which, bool subscribed);
  const std::string& value(Characteristic which) const { return values_[index(which)]; }
  // For each notification since the last call: its characteristic, its length and its bytes.
  std::string take_notifications();

 private:
  static size_t index(Characteristic which) { return static_cast<size_t>(which); }
  bool has_free_buffer() const;
  void drop_link();

  Machine& machine_;
  RadioState state_ = RadioState::kOff;
  std::string name_;
  std::array<std::string, kCharacteristicCount> values_;
  std::array<bool, kCharacteristicCount> subscribed_ = {};
  std::deque<std::string> in_flight_;
  std::string delivered_;
  size_t leaked_buffers_ = 0;
  int64_t last_event_ = 0;
};

}  // namespace sim
}  // namespace steadybeat
