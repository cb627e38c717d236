// When a central like an iPhone meets the device, and how long it bears silence.
#pragma once

#include <cstdint>

#include "app/board.h"
#include "boards/sim/faults.h"

namespace steadybeat {
namespace sim {

class PeerModel {
 public:
  explicit PeerModel(const Faults& faults) : faults_(faults) {}

  void connect();
  // Takes the longest interval that a request allows, some events later, or else ignores it.
  void hear(const ConnectionParameters& request);
  void pass_event();

  int64_t interval_us() const;
  int64_t timeout_us() const;
  int packets_per_event() const;

 private:
  const Faults& faults_;
  ConnectionParameters current_ = {};
  ConnectionParameters agreed_ = {};
  int events_to_update_ = 0;
};

}  // namespace sim
}  // namespace steadybeat
