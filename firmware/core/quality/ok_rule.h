// When confidence has lasted long enough for a rate to be ok. Every method uses this rule.
#pragma once

#include <algorithm>

#include "core/reading.h"

namespace steadybeat {

// Confident seconds earn credit, and doubtful ones spend it twice as fast. So the first ok waits
// kSecondsToOk, but a brief doubt after a long run of confidence costs only its own seconds.
class OkRule {
 public:
  // Call once a second. Returns whether that second is ok.
  bool step(float confidence) {
    constexpr int kCostOfDoubtS = 2;
    constexpr int kMostCreditS = 4 * kSecondsToOk;  // outlasts 5 s of doubt
    const bool confident = confidence >= kOkConfidence;
    credit_s_ =
        confident ? std::min(credit_s_ + 1, kMostCreditS) : std::max(credit_s_ - kCostOfDoubtS, 0);
    return confident && credit_s_ >= kSecondsToOk;
  }

 private:
  int credit_s_ = 0;
};

}  // namespace steadybeat
