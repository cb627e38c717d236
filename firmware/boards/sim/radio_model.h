// The Nano's Bluetooth controller with one peer, and ArduinoBLE's habits: it keeps its own count of
// the packets in flight, and waits for ever while that count fills the buffers.
#pragma once

#include <array>
#include <deque>
#include <string>

#include "app/payloads.h"
#include "boards/sim/machine.h"
#include "boards/sim/peer_model.h"

namespace steadybeat {
namespace sim {

class RadioModel final : public Radio {
 public:
  explicit RadioModel(Machine& machine) : machine_(machine), peer_(machine.faults) {}

  bool start(const char* name) override;
  bool recover() override;
  void poll() override;
  void set_value(Characteristic which, const uint8_t* bytes, size_t length) override;
  bool is_connected() override { return is_known_connected_; }
  bool is_subscribed(Characteristic which) override { return subscribed_[index(which)]; }
  bool has_room() override;
  void notify(Characteristic which, const uint8_t* bytes, size_t length) override;
  void request_parameters(const ConnectionParameters& parameters) override;
  uint32_t lost_packets() override { return lost_packets_; }

  void power_off();
  // Returns false if there is no such name.
  bool probe(const std::string& name, double& value);

  // The peer's side.
  const std::string& name() const { return name_; }
  void connect(bool connected);
  void subscribe(Characteristic which, bool subscribed);
  const std::string& value(Characteristic which) const { return values_[index(which)]; }
  // For each notification since the last call: its characteristic, its length and its bytes.
  std::string take_notifications();

 private:
  struct Buffer {
    std::string notification;  // empty for a request
    ConnectionParameters request;
  };

  static size_t index(Characteristic which) { return static_cast<size_t>(which); }
  void submit(const Buffer& buffer);
  void catch_up();
  void run_connection_event(int64_t time_us);
  void acknowledge();
  void drop_link();
  void switch_off();

  Machine& machine_;
  PeerModel peer_;
  RadioState state_ = RadioState::kOff;
  std::string name_;
  std::array<std::string, kCharacteristicCount> values_;
  std::array<bool, kCharacteristicCount> subscribed_ = {};
  std::deque<Buffer> buffers_;
  std::string delivered_;
  int counted_in_flight_ = 0;
  uint32_t lost_packets_ = 0;
  int64_t next_event_us_ = 0;
  int64_t last_heard_us_ = 0;
  int64_t fade_end_us_ = 0;
  int64_t events_ = 0;
  int64_t notifications_ = 0;
  bool awaits_acknowledgement_ = false;  // for the first buffer
  bool dropped_since_poll_ = false;
  bool is_known_connected_ = false;
};

}  // namespace sim
}  // namespace steadybeat
