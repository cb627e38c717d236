// The rate that watches and apps get. Their measurement has no word for doubt, and they take a
// second without a rate for a lost sensor. So a short doubt after an ok still has one.
#pragma once

#include "core/reading.h"

namespace steadybeat {

constexpr int kLongestHoldS = 20;

class RateHold {
 public:
  // Call with each reading. Returns the rate to send, or zero for none.
  float step(const Reading& reading, bool holds) {
    if (reading.status == Status::kOk) {
      left_s_ = kLongestHoldS;
      return reading.bpm;
    }
    // Under stray light the rate is a lamp's, and the sensor may have been taken off.
    const bool is_doubt =
        reading.status == Status::kUncertain && reading.doubt != Doubt::kStrayLight;
    if (!holds || !is_doubt || left_s_ == 0) {
      left_s_ = 0;
      return 0.0F;
    }
    --left_s_;
    return reading.bpm;
  }

 private:
  int left_s_ = 0;
};

}  // namespace steadybeat
