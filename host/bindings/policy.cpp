#include "policy.h"

#include "samples.h"

namespace steadybeat {
namespace {

void require(bool holds) {
  if (!holds) throw nb::value_error("the policy's tables do not fit together");
}

template <typename T, typename... Traits>
std::vector<T> copied(const nb::ndarray<const T, Traits...>& array,
                      std::initializer_list<size_t> shape) {
  size_t axis = 0;
  for (const size_t length : shape) require(array.shape(axis++) == length);
  return {array.data(), array.data() + array.size()};
}

int checked_count(size_t count, size_t most) {
  require(count >= 1 && count <= most);
  return static_cast<int>(count);
}

Activity activity_from(int8_t number) {
  require(number >= -1 && number < kActivityCount);
  return number < 0 ? Activity::kUnknown : static_cast<Activity>(number);
}

// An Agent that Python can step, with its arguments checked.
class CheckedAgent {
 public:
  explicit CheckedAgent(OwnedTables owned)
      : owned_(std::move(owned)), tables_(owned_.tables()), agent_(&tables_) {}
  CheckedAgent(const CheckedAgent&) = delete;
  CheckedAgent& operator=(const CheckedAgent&) = delete;

  int choose() const { return agent_.choose(); }

  void update(int action, int observation) {
    if (action < 0 || action >= tables_.action_count) throw nb::index_error("no such action");
    agent_.update(action, observation);
  }

  Output<float> belief() const {
    std::vector<float> belief(tables_.state_count);
    for (int state = 0; state < tables_.state_count; ++state) belief[state] = agent_.belief(state);
    return to_numpy(std::move(belief), {static_cast<size_t>(tables_.state_count)});
  }

 private:
  OwnedTables owned_;
  PolicyTables tables_;
  Agent agent_;
};

struct ScriptedSensor final : ActivitySensor {
  Activity sense(const SignalHistory& /*history*/) override {
    ++calls;
    return answer;
  }

  Activity answer = Activity::kUnknown;
  uint8_t calls = 0;
};

// Plans a recording with `answers`, one a second, in place of the network. Each row holds the
// estimator, the activity, and how often the network was asked.
Output<uint8_t> plan(const OwnedPolicy& policy, const Samples& samples,
                     const Input<int8_t, 1>& answers) {
  if (answers.shape(0) != samples.whole_seconds()) {
    throw nb::value_error("there must be one answer for each whole second");
  }
  Planner planner(&policy.policy());
  std::vector<uint8_t> rows;
  const int8_t* answer = answers.data();
  for_each_second(samples, [&](const SignalHistory& history) {
    ScriptedSensor sensor;
    sensor.answer = activity_from(*answer++);
    const Plan step = planner.step(history, sensor);
    rows.insert(rows.end(), {static_cast<uint8_t>(step.estimator),
                             static_cast<uint8_t>(step.activity), sensor.calls});
  });
  return to_numpy(std::move(rows), {samples.whole_seconds(), 3});
}

}  // namespace

OwnedTables::OwnedTables(int observation_count, bool observes_after, float discount,
                         float tie_margin, const Input<float, 1>& start,
                         const Input<float, 2>& rewards, const Input<uint8_t, 1>& dynamics_of,
                         const Input<uint8_t, 1>& transition_of, const Input<float, 3>& transitions,
                         const Input<uint16_t, 2>& row_spans,
                         const Input<uint8_t, 1>& row_observations,
                         const Input<float, 2>& likelihoods, const Input<float, 3>& vectors) {
  const size_t states = start.shape(0);
  const size_t actions = rewards.shape(0);
  const size_t rows = likelihoods.shape(0);
  sizes_.state_count = checked_count(states, kMaxPolicyStates);
  sizes_.action_count = checked_count(actions, kMaxPolicyActions);
  sizes_.observation_count = checked_count(observation_count, kMaxPolicyObservations);
  sizes_.vector_block_count =
      checked_count(vectors.shape(0), INT32_MAX / kMaxPolicyStates / kVectorsPerBlock);
  sizes_.timing =
      observes_after ? ObservationTiming::kAfterTransition : ObservationTiming::kBeforeTransition;
  sizes_.discount = discount;
  sizes_.tie_margin = tie_margin;

  start_ = copied(start, {states});
  rewards_ = copied(rewards, {actions, states});
  dynamics_of_ = copied(dynamics_of, {actions});
  transition_of_ = copied(transition_of, {actions});
  transitions_ = copied(transitions, {transitions.shape(0), states, states});
  row_spans_ = copied(row_spans, {actions, 2});
  row_observations_ = copied(row_observations, {rows});
  likelihoods_ = copied(likelihoods, {rows, states});
  vectors_ = copied(vectors, {vectors.shape(0), states, kVectorsPerBlock});

  for (size_t action = 0; action < actions; ++action) {
    const size_t first = dynamics_of_[action];
    require(first <= action && dynamics_of_[first] == first);
    require(transition_of_[action] < transitions.shape(0));
    require(row_spans_[2 * action] <= row_spans_[2 * action + 1]);
    require(row_spans_[2 * action + 1] <= rows);
  }
  for (const uint8_t observation : row_observations_) require(observation < observation_count);
}

PolicyTables OwnedTables::tables() const {
  PolicyTables tables = sizes_;
  tables.start = start_.data();
  tables.rewards = rewards_.data();
  tables.dynamics_of = dynamics_of_.data();
  tables.transition_of = transition_of_.data();
  tables.transitions = transitions_.data();
  tables.row_spans = row_spans_.data();
  tables.row_observations = row_observations_.data();
  tables.likelihoods = likelihoods_.data();
  tables.vectors = vectors_.data();
  return tables;
}

OwnedPolicy::OwnedPolicy(OwnedTables tables, const Input<int8_t, 1>& state_activities,
                         const Input<int8_t, 2>& actions, const Input<int8_t, 2>& observations,
                         const Input<float, 1>& motion_edges_g)
    : tables_(std::move(tables)),
      motion_edges_g_(copied(motion_edges_g, {motion_edges_g.shape(0)})) {
  const PolicyTables view = tables_.tables();
  for (const int8_t number : copied(state_activities, {static_cast<size_t>(view.state_count)})) {
    state_activities_.push_back(activity_from(number));
  }
  const auto action_rows = copied(actions, {static_cast<size_t>(view.action_count), 3});
  for (size_t i = 0; i < action_rows.size(); i += 3) {
    const int8_t estimator = action_rows[i];
    require(estimator >= -1 && estimator <= static_cast<int8_t>(Estimator::kSlowTracker));
    actions_.push_back({estimator < 0 ? Estimator::kPeaks : static_cast<Estimator>(estimator),
                        estimator < 0, action_rows[i + 1] != 0, action_rows[i + 2] != 0});
  }
  const auto rows = copied(observations, {static_cast<size_t>(view.observation_count), 2});
  for (size_t i = 0; i < rows.size(); i += 2) {
    observations_.push_back({activity_from(rows[i]), rows[i + 1]});
  }
  policy_ = {view,
             state_activities_.data(),
             actions_.data(),
             observations_.data(),
             static_cast<int>(motion_edges_g_.size()),
             motion_edges_g_.data()};
}

void bind_policy(nb::module_& module) {
  using nb::literals::operator""_a;
  module.attr("MAX_POLICY_STATES") = kMaxPolicyStates;
  module.attr("MAX_POLICY_ACTIONS") = kMaxPolicyActions;
  module.attr("MAX_POLICY_OBSERVATIONS") = kMaxPolicyObservations;
  module.attr("VECTORS_PER_BLOCK") = kVectorsPerBlock;
  nb::class_<OwnedTables>(module, "PolicyTables")
      .def(nb::init<int, bool, float, float, Input<float, 1>, Input<float, 2>, Input<uint8_t, 1>,
                    Input<uint8_t, 1>, Input<float, 3>, Input<uint16_t, 2>, Input<uint8_t, 1>,
                    Input<float, 2>, Input<float, 3>>(),
           "observation_count"_a, "observes_after"_a, "discount"_a, "tie_margin"_a, "start"_a,
           "rewards"_a, "dynamics_of"_a, "transition_of"_a, "transitions"_a, "row_spans"_a,
           "row_observations"_a, "likelihoods"_a, "vectors"_a);
  nb::class_<CheckedAgent>(module, "Agent")
      .def(nb::init<OwnedTables>(), "tables"_a)
      .def("choose", &CheckedAgent::choose)
      .def("update", &CheckedAgent::update, "action"_a, "observation"_a)
      .def("belief", &CheckedAgent::belief);
  nb::class_<OwnedPolicy>(module, "Policy")
      .def(nb::init<OwnedTables, Input<int8_t, 1>, Input<int8_t, 2>, Input<int8_t, 2>,
                    Input<float, 1>>(),
           "tables"_a, "state_activities"_a, "actions"_a, "observations"_a, "motion_edges_g"_a)
      .def("plan", &plan, "samples"_a, "answers"_a);
}

}  // namespace steadybeat
