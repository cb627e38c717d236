// When to ask the peer for which connection parameters: fast while it takes samples, and otherwise
// slow, for the battery. Its answer is not known.
#pragma once

#include <cstdint>

#include "app/board.h"

namespace steadybeat {

// The only one that Apple's older rules (2 to 6 s) and its newer ones (6 to 18 s) both allow.
constexpr uint16_t kSupervisionTimeoutMs = 6000;

class LinkSpeed {
 public:
  // Call while there is no connection.
  void restart(int64_t now_us);
  // What to ask for now, or null. `dropped_packets` is a running count.
  const ConnectionParameters* next_request(int64_t now_us, bool has_samples,
                                           uint32_t dropped_packets);

 private:
  const ConnectionParameters* asked_ = nullptr;
  int64_t asked_us_ = 0;
  int64_t slow_from_us_ = 0;
  uint32_t dropped_when_asked_ = 0;
};

}  // namespace steadybeat
