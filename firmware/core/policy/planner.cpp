#include "core/policy/planner.h"

#include "core/activity/motion_level.h"

namespace steadybeat {
namespace {

// What a policy carries on with before it has chosen anything.
Estimator first_estimator(const DevicePolicy& policy) {
  for (int action = 0; action < policy.tables.action_count; ++action) {
    if (!policy.actions[action].keeps_estimator) return policy.actions[action].estimator;
  }
  return Estimator::kPeaks;
}

bool agrees(const ObservationMeaning& meaning, Activity answer, int band) {
  const bool answer_agrees = answer == Activity::kUnknown || meaning.answer == Activity::kUnknown ||
                             meaning.answer == answer;
  const bool band_agrees =
      band == kNoMotionBand || meaning.motion_band == kNoMotionBand || meaning.motion_band == band;
  return answer_agrees && band_agrees;
}

}  // namespace

Planner::Planner(const DevicePolicy* policy)
    : policy_(policy), agent_(&policy->tables), estimator_(first_estimator(*policy)) {}

Plan Planner::step(const SignalHistory& history, ActivitySensor& sensor) {
  // Either way the belief ends the step describing this second, not a forecast of the next.
  const bool has_acted = action_ != kNoAction;
  if (has_acted) agent_.advance(action_);
  if (policy_->tables.timing == ObservationTiming::kAfterTransition) {
    if (has_acted) observe(history, sensor);
    action_ = agent_.choose();
  } else {
    action_ = agent_.choose();
    observe(history, sensor);
  }

  const ActionMeaning& meaning = policy_->actions[action_];
  if (!meaning.keeps_estimator) estimator_ = meaning.estimator;
  lights_red_ = meaning.lights_red || (meaning.keeps_estimator && lights_red_);
  const bool informed = has_observed_ && history.unbroken_motion(MotionSensor::kAccelerometer) > 0;
  return {estimator_, informed ? likeliest_activity() : Activity::kUnknown, lights_red_};
}

// A part that cannot be had agrees with every value of it, which marginalises it out.
void Planner::observe(const SignalHistory& history, ActivitySensor& sensor) {
  const bool senses = policy_->actions[action_].senses;
  const Activity answer = senses ? sensor.sense(history) : Activity::kUnknown;
  const int band = motion_band(history);
  if (answer == Activity::kUnknown && band == kNoMotionBand) return;

  agent_.weigh(action_, [&](int y) { return agrees(policy_->observations[y], answer, band); });
  has_observed_ = true;
}

int Planner::motion_band(const SignalHistory& history) const {
  if (policy_->motion_edge_count == 0) return kNoMotionBand;
  const float level_g = motion_level_g(history);
  if (level_g == kUnknownMotion) return kNoMotionBand;
  int band = 0;
  while (band < policy_->motion_edge_count && level_g >= policy_->motion_edges_g[band]) ++band;
  return band;
}

Activity Planner::likeliest_activity() const {
  float share[kActivityCount + 1] = {};
  for (int state = 0; state < policy_->tables.state_count; ++state) {
    share[static_cast<int>(policy_->state_activities[state])] += agent_.belief(state);
  }
  for (int activity = 0; activity < kActivityCount; ++activity) {
    if (share[activity] > 0.5F) return static_cast<Activity>(activity);
  }
  return Activity::kUnknown;
}

}  // namespace steadybeat
