#include "boards/sim/peer_model.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace sim {
namespace {

constexpr ConnectionParameters kAtConnection = {30, 30, 720};
constexpr int kPacketsPerEvent = 4;
// The standard's least is six.
constexpr int kEventsToUpdate = 8;
constexpr int64_t kShortestIntervalUs = 7500;

// Apple's Accessory Design Guidelines, "Connection Parameters". Older editions allow a timeout of
// 2 to 6 s and newer ones 6 to 18 s, so only 6 s suits every iPhone.
bool keeps_apples_rules(const ConnectionParameters& request) {
  const int shortest_ms = request.shortest_interval_ms;
  const int longest_ms = request.longest_interval_ms;
  return shortest_ms >= 15 && shortest_ms % 15 == 0 &&
         (longest_ms >= shortest_ms + 15 || (shortest_ms == 15 && longest_ms == 15)) &&
         request.supervision_timeout_ms == 6000 && 3 * longest_ms < request.supervision_timeout_ms;
}

}  // namespace

void PeerModel::connect() {
  current_ = kAtConnection;
  events_to_update_ = 0;
}

void PeerModel::hear(const ConnectionParameters& request) {
  const bool is_updating = events_to_update_ > 0;
  if (is_updating || faults_.has(Fault::kPeerRefuses) || !keeps_apples_rules(request)) return;
  agreed_ = request;
  events_to_update_ = kEventsToUpdate;
}

void PeerModel::pass_event() {
  if (events_to_update_ == 1) current_ = agreed_;
  if (events_to_update_ > 0) --events_to_update_;
}

int64_t PeerModel::interval_us() const {
  if (!faults_.has(Fault::kPeerInterval)) return int64_t{current_.longest_interval_ms} * 1000;
  return std::max<int64_t>(std::llround(1000 * faults_.amount(Fault::kPeerInterval)),
                           kShortestIntervalUs);
}

int64_t PeerModel::timeout_us() const {
  return std::max(int64_t{current_.supervision_timeout_ms} * 1000, 3 * interval_us());
}

int PeerModel::packets_per_event() const {
  const double amount = faults_.amount(Fault::kPeerPacketsPerEvent);
  return amount > 0 ? static_cast<int>(std::ceil(amount)) : kPacketsPerEvent;
}

}  // namespace sim
}  // namespace steadybeat
