#include "core/heart/tracker/track_gate.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

// Confident and clear updates, after which a track is trusted when it is not clear too.
constexpr int kUpdatesToLock = 4;
// A leap this far, or this many doubtful updates, and the track is a new one.
constexpr float kLeapBpm = 15.0F;
constexpr int kUpdatesToLose = 5;
// So it is after this long with no ridge, and no rhythm that could hide one.
constexpr int kUpdatesInNoise = 25;

// This many confident updates in a row make a rate one to stay near. Without such a run, its pull
// halves every 34 updates.
constexpr int kUpdatesToAnchor = 3;
constexpr float kAnchorFading = 0.98F;
// From this confidence up the rate is the track's. With none, it follows in about 100 s.
constexpr float kFreeConfidence = 0.6F;
constexpr float kLongestLagS = 100.0F;

}  // namespace

bool TrackGate::update_lock(const RateEstimate& estimate, Ground ground) {
  const bool doubtful = estimate.confidence < kSuspectConfidence;
  doubtful_updates_ = doubtful ? std::min(doubtful_updates_ + 1, kUpdatesToLose) : 0;
  if (ground != Ground::kRhythm) {
    noisy_updates_ = ground == Ground::kNoise ? std::min(noisy_updates_ + 1, kUpdatesInNoise) : 0;
  }
  if (doubtful_updates_ == kUpdatesToLose || noisy_updates_ == kUpdatesInNoise ||
      std::fabs(estimate.bpm - track_bpm_) > kLeapBpm) {
    clear_updates_ = 0;
  }
  track_bpm_ = estimate.bpm;
  if (estimate.confidence >= kOkConfidence && ground == Ground::kClear) {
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
  return shown_bpm_ = clamp(shown_bpm_, kLowestBpm, kHighestBpm);
}

}  // namespace tracker
}  // namespace steadybeat
