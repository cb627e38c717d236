#include "core/quality/status_judge.h"

#include <algorithm>

#include "core/activity/motion_level.h"
#include "core/heart/tracker/rate_axis.h"

namespace steadybeat {
namespace {

// A sensor that has seen only its own noise for this long, with no hint of a pulse, is on no skin.
constexpr int kSecondsToBare = 3;

// Motion spoils a window for some seconds after it ends. Pedalling moves a hand by about 0.04 g.
constexpr float kMotionFading = 0.25F;
constexpr float kDisturbingMotionG = 0.03F;

// Each of these can hide behind a confident rate.
bool is_suspect(const Condition& condition, const PulseEvidence& evidence) {
  return condition.saturated || evidence.shape != Shape::kPulse || evidence.beats_stopped;
}

}  // namespace

bool StatusJudge::can_read(const Condition& condition) {
  return !condition.silent && !condition.flat &&
         condition.usable_seconds >= tracker::kShortestWindowSeconds;
}

Verdict StatusJudge::without_signal(const Condition& condition) {
  if (condition.silent) return {Status::kSensorFault, Doubt::kNone, 0.0F};
  if (condition.flat || condition.dark) return {Status::kNoContact, Doubt::kNone, 0.0F};
  return {Status::kWarmingUp, Doubt::kWarmingUp, 0.0F};
}

Verdict StatusJudge::weigh(const Condition& condition, const PulseEvidence& evidence) {
  recent_motion_g_ += kMotionFading * (std::max(evidence.motion_g, 0.0F) - recent_motion_g_);
  const float confidence = std::min(evidence.rate.confidence,
                                    is_suspect(condition, evidence) ? kSuspectConfidence : 1.0F);
  STEADYBEAT_ON_HOST(suspected_ = is_suspect(condition, evidence);)
  const bool skin_gone = is_skin_gone(condition, evidence);
  if (ok_rule_.step(confidence)) {
    pulse_seen_ = true;
    return {Status::kOk, Doubt::kNone, confidence};
  }
  if (skin_gone) return {Status::kNoContact, Doubt::kNone, 0.0F};
  if (evidence.rate.bpm == 0.0F) return {Status::kWarmingUp, Doubt::kWarmingUp, 0.0F};
  return {Status::kUncertain, reason(condition, evidence, confidence), confidence};
}

Doubt StatusJudge::plain_doubt(float motion_g) {
  return motion_g > kDisturbingMotionG ? Doubt::kMotion : Doubt::kWeakSignal;
}

bool StatusJudge::is_skin_gone(const Condition& condition, const PulseEvidence& evidence) {
  // With no accelerometer, a pulse that fades is as likely to be drowned by motion as to be gone.
  const bool may_be_drowned = evidence.motion_g == kUnknownMotion && pulse_seen_;
  const bool bare = evidence.shape == Shape::kNoise && !may_be_drowned;
  bare_seconds_ = bare ? std::min(bare_seconds_ + 1, kSecondsToBare) : 0;
  return condition.dark || bare_seconds_ == kSecondsToBare;
}

Doubt StatusJudge::reason(const Condition& condition, const PulseEvidence& evidence,
                          float confidence) const {
  if (condition.saturated || evidence.shape == Shape::kTone) return Doubt::kStrayLight;
  if (confidence >= kOkConfidence) return Doubt::kWarmingUp;
  if (evidence.rhythm == Rhythm::kIrregular) return Doubt::kIrregularPulse;
  if (recent_motion_g_ > kDisturbingMotionG) return Doubt::kMotion;
  const bool filling = condition.usable_seconds < tracker::kWindowSeconds;
  return filling ? Doubt::kWarmingUp : Doubt::kWeakSignal;
}

}  // namespace steadybeat
