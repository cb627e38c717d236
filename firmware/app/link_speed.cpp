#include "app/link_speed.h"

namespace steadybeat {
namespace {

// Apple wants the shortest interval to be a multiple of 15 ms, and the longest 15 ms above it.
constexpr ConnectionParameters kFast = {15, 30, kSupervisionTimeoutMs};
// A reading still leaves within a fifth of a second.
constexpr ConnectionParameters kSlow = {120, 150, kSupervisionTimeoutMs};

// The standard's pause after connecting. A slow link would drag out the discovery of services.
constexpr int32_t kPauseBeforeSlowUs = 5000000;
// A peer may refuse while the last change, which takes about ten events, is under way.
constexpr int32_t kPauseBetweenRequestsUs = 1500000;
// The standard's pause before asking for the same again.
constexpr int32_t kPauseBeforeRepeatUs = 30000000;

}  // namespace

void LinkSpeed::restart(int64_t now_us) {
  asked_ = nullptr;
  slow_from_us_ = now_us + kPauseBeforeSlowUs;
}

const ConnectionParameters* LinkSpeed::next_request(int64_t now_us, bool has_samples,
                                                    uint32_t dropped_packets) {
  if (has_samples) {
    slow_from_us_ = now_us + kPauseBeforeSlowUs;
  } else if (now_us < slow_from_us_) {
    return nullptr;
  }
  const ConnectionParameters* wanted = has_samples ? &kFast : &kSlow;
  const int64_t since_us = now_us - asked_us_;
  if (wanted == asked_) {
    const bool seems_refused = has_samples && dropped_packets != dropped_when_asked_;
    if (!seems_refused || since_us < kPauseBeforeRepeatUs) return nullptr;
  } else if (asked_ != nullptr && since_us < kPauseBetweenRequestsUs) {
    return nullptr;
  }
  asked_ = wanted;
  asked_us_ = now_us;
  dropped_when_asked_ = dropped_packets;
  return wanted;
}

}  // namespace steadybeat
