// Chooses each second's estimator, and decides when the activity network and the red LED are worth
// their current.
#pragma once

#include <cstdint>

#include "core/activity/activity_sensor.h"
#include "core/dsp/signal_history.h"
#include "core/policy/agent.h"
#include "core/reading.h"

namespace steadybeat {

constexpr int8_t kNoMotionBand = -1;

struct ActionMeaning {
  Estimator estimator;
  bool keeps_estimator;  // carry on with the last estimator instead
  bool senses;           // run the activity network
  // Light the red LED. An action that keeps the estimator also leaves it lit if it was.
  bool lights_red = false;
};

struct ObservationMeaning {
  Activity answer;     // the network's, or kUnknown if this observation has none
  int8_t motion_band;  // how many of the edges the motion level has reached, or kNoMotionBand
};

// A policy, and what its states, actions and observations mean to a heart-rate monitor.
struct DevicePolicy {
  PolicyTables tables;
  const Activity* state_activities;  // kUnknown for a state that is none of the four
  const ActionMeaning* actions;
  const ObservationMeaning* observations;
  int motion_edge_count;
  const float* motion_edges_g;  // rising
};

struct Plan {
  Estimator estimator;
  // The activity that holds over half of the belief. kUnknown if none does, if nothing has been
  // observed yet, or if the accelerometer is silent.
  Activity activity;
  bool lights_red;
};

class Planner {
 public:
  // The policy must outlive the planner.
  explicit Planner(const DevicePolicy* policy);

  // Call once a second. It calls `sensor` at most once, and only if the policy asked for it.
  Plan step(const SignalHistory& history, ActivitySensor& sensor);

 private:
  static constexpr int kNoAction = -1;

  void observe(const SignalHistory& history, ActivitySensor& sensor);
  int motion_band(const SignalHistory& history) const;
  Activity likeliest_activity() const;

  const DevicePolicy* policy_;
  Agent agent_;
  int action_ = kNoAction;
  Estimator estimator_;
  bool lights_red_ = false;
  bool has_observed_ = false;
};

}  // namespace steadybeat
