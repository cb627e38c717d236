#include "core/heart/tracker/usual_rate.h"

#include <algorithm>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

// Effort is the motion in g, up to 1, to this power.
constexpr float kEffortPower = 0.6F;
constexpr float kLeastMotionG = 1e-4F;

// From this confidence up the rate is the track's. With none, it is the usual one.
constexpr float kFreeConfidence = 0.7F;

// In seconds. A heart follows its effort about this slowly.
constexpr int kEffortMemory = 20;
constexpr int kDoubtMemory = 10;
constexpr int kLessonMemory = 10;

}  // namespace

float UsualRate::feel(float motion_g) {
  seconds_ = std::min(seconds_ + 1, kEffortMemory);
  const float effort = fast_exp2(kEffortPower * fast_log2(clamp(motion_g, kLeastMotionG, 1.0F)));
  const float change = (effort - effort_) / static_cast<float>(seconds_);
  effort_ += change;
  return change;
}

void UsualRate::observe(float confidence) {
  lasting_confidence_ +=
      (confidence - lasting_confidence_) / static_cast<float>(std::min(seconds_, kDoubtMemory));
}

void UsualRate::learn(float bpm) {
  lessons_ = std::min(lessons_ + 1, kLessonMemory);
  trusted_bpm_ += (bpm - trusted_bpm_) / static_cast<float>(lessons_);
  trusted_effort_ += (effort_ - trusted_effort_) / static_cast<float>(lessons_);
}

float UsualRate::temper(const TrackerModel& model, const RateEstimate& tracked) const {
  const float doubt = 1.0F - std::max(lasting_confidence_, tracked.confidence) / kFreeConfidence;
  if (doubt <= 0.0F || model.resting_bpm == 0.0F) return tracked.bpm;
  const float known_bpm = lessons_ > 0 ? trusted_bpm_ : model.resting_bpm;
  const float usual_bpm = known_bpm + model.effort_bpm * (effort_ - trusted_effort_);
  return tracked.bpm + doubt * (clamp(usual_bpm, kLowestBpm, kHighestBpm) - tracked.bpm);
}

}  // namespace tracker
}  // namespace steadybeat
