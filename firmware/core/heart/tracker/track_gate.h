// What the track's past says about its present, over longer times than the network sees.
#pragma once

#include <cstdint>

#include "core/reading.h"

namespace steadybeat {
namespace tracker {

// Where a track lies: on a ridge of its own, on a rhythm of the acceleration, or on neither.
enum class Ground : uint8_t { kClear, kRhythm, kNoise };

class TrackGate {
 public:
  // Each update is update_lock() and then hold_rate().
  //
  // A rhythm of the motion, or its noise, can look just like a pulse. So a track is trusted through
  // them only if it was first seen in the clear, and through noise only for a while. Returns
  // whether it is trusted.
  bool update_lock(const RateEstimate& estimate, Ground ground);
  // In doubt, the rate stays near the last trusted one.
  float hold_rate(const RateEstimate& estimate);

  // Whether the latest updates were all confident.
  bool anchored() const { return anchor_ == 1.0F; }

  void expect(float change_bpm) { shown_bpm_ += change_bpm; }

  // Another estimator's rate was shown, so that is the one to stay near.
  void follow(float bpm) { shown_bpm_ = bpm; }

 private:
  float track_bpm_ = 0.0F;
  float shown_bpm_ = 0.0F;
  float anchor_ = 0.0F;  // 1 while trusted, and fading afterwards
  int clear_updates_ = 0;
  int noisy_updates_ = 0;
  int doubtful_updates_ = 0;
  int confident_updates_ = 0;
};

}  // namespace tracker
}  // namespace steadybeat
