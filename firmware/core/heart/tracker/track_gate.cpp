#include "core/heart/tracker/track_gate.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace tracker {
namespace {

// Confident updates clear of the motion, after which a track is trusted on it too.
constexpr int kUpdatesToLock = 4;
// A leap this far, or this many doubtful updates, and the track is a new one.
constexpr float kLeapBpm = 15.0F;
constexpr int kUpdatesToLose = 5;

// This many confident updates in a row make a rate one to stay near. Without such a run, its pull
// halves every 34 updates.
constexpr int kUpdatesToAnchor = 3;
constexpr float kAnchorFading = 0.98F;
// From this confidence up the rate is the track's. With none, it follows in about 100 s.
constexpr float kFreeConfidence = 0.6F;
constexpr float kLongestLagS = 100.0F;

}  // namespace

RateEstimate TrackGate::apply(RateEstimate estimate, bool on_motion) {
  if (!update_lock(estimate, on_motion) && on_motion) {
    estimate.confidence = std::min(estimate.confidence, kSuspectConfidence);
  }
  return {hold_rate(estimate), estimate.confidence};
}

bool TrackGate::update_lock(const RateEstimate& estimate, bool on_motion) {
  const bool doubtful = estimate.confidence < kSuspectConfidence;
  doubtful_updates_ = doubtful ? std::min(doubtful_updates_ + 1, kUpdatesToLose) : 0;
  if (doubtful_updates_ == kUpdatesToLose || std::fabs(estimate.bpm - track_bpm_) > kLeapBpm) {
    clear_updates_ = 0;
  }
  track_bpm_ = estimate.bpm;
  if (estimate.confidence >= kOkConfidence && !on_motion) {
    clear_updates_ = std::min(clear_updates_ + 1, kUpdatesToLock);
  }
  return clear_updates_ == kUpdatesToLock;
}

float TrackGate::hold_rate(const RateEstimate& estimate) {
  const bool confident = estimate.confidence >= kOkConfidence;
  confident_updates_ = confident ? std::min(confident_updates_ + 1, kUpdatesToAnchor) : 0;
  anchor_ = confident_updates_ == kUpdatesToAnchor ? 1.0F : kAnchorFading * anchor_;
  const float doubt = std::max(0.0F, 1.0F - estimate.confidence / kFreeConfidence);
  shown_bpm_ += (estimate.bpm - shown_bpm_) / (1.0F + kLongestLagS * anchor_ * doubt);
  return shown_bpm_;
}

}  // namespace tracker
}  // namespace steadybeat
