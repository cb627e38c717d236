#include "core/quality/channel_monitor.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace {

constexpr float kPinnedShareRate = 0.4F;
constexpr float kCalmingFactor = 8.0F;
// Motion moves the level by tens of per cent; losing the skin moves it by more than this factor.
constexpr float kLevelJump = 4.0F;
// A signal has a DC level if it stays within this share of it for kSteadySeconds. One whose level
// was removed before it was stored never does, so its swings are not taken for lost contact.
constexpr float kSteadyShare = 0.15F;
constexpr int kSteadySeconds = 4;
// The change itself is unsteady, and must not erase the level before it.
constexpr int kUnsteadyGrace = 3;

}  // namespace

void ChannelMonitor::close_second() {
  level_jumped_ = calmed_ = false;
  if (count_ == 0) return;
  calmed_ = (highest_ - lowest_) * kCalmingFactor < swing_;
  swing_ = highest_ - lowest_;
  const bool flat = highest_ == lowest_;
  flat_seconds_ = flat ? std::min(flat_seconds_ + 1, 2) : 0;
  const float pinned = static_cast<float>(at_highest_ + at_lowest_) / static_cast<float>(count_);
  pinned_share_ += kPinnedShareRate * (pinned - pinned_share_);
  follow_level();
  count_ = at_highest_ = at_lowest_ = 0;
}

void ChannelMonitor::follow_level() {
  const float largest = std::max(std::fabs(highest_), std::fabs(lowest_));
  const bool steady = highest_ - lowest_ < kSteadyShare * largest;
  const bool has_level = steady_seconds_ >= kSteadySeconds;
  const bool fell = has_level && largest * kLevelJump < level_;
  const bool rose = steady && (has_level || dark_) && largest > kLevelJump * level_;
  if (fell || rose) {
    level_jumped_ = true;
    dark_ = fell;
    steady_seconds_ = 0;
    level_ = largest;
  } else if (steady) {
    steady_seconds_ = std::min(steady_seconds_ + 1, kSteadySeconds + kUnsteadyGrace);
    level_ = largest;
    if (has_level) highest_level_ = std::max(highest_level_, largest);
  } else {
    steady_seconds_ = has_level ? steady_seconds_ - 1 : 0;
  }
}

}  // namespace steadybeat
