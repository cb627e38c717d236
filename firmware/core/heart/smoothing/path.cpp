#include "core/heart/smoothing/path.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "core/activity/motion_level.h"
#include "core/dsp/fast_math.h"
#include "core/heart/tracker/usual_rate.h"

namespace steadybeat {
namespace smoothing {
namespace {

using tracker::RateDistribution;

// The wearer's usual rate is learnt from the ok seconds of about 150 s either side. Most people's
// counts as a tenth of one, so it matters only where there are none.
constexpr float kUsualKept = 1.0F - 1.0F / 150.0F;
constexpr float kMostPeoplesWeight = 0.1F;
constexpr float kUsualPull = 0.5F;
constexpr float kUsualSpreadBpm = 25.0F;

// A second's step at a middling rate. A fast heart varies less.
constexpr float kStepBpm = 2.5F;
constexpr float kMiddlingBpm = 85.0F;
constexpr float kSlowestBpm = 60.0F;
// The live tracker must jump to find a lost pulse. With hindsight there is seldom a need.
constexpr float kJump = 1e-6F;

// Beats are finer than the belief, where they agree with it.
constexpr float kBeatsWeight = 0.5F;
constexpr float kBeatsNearBpm = 10.0F;

// A fading sum of the ok rates, less what the effort added to them.
struct RestingRate {
  float sum_bpm = 0.0F;
  float weight = 0.0F;

  void step(const Second& second) {
    sum_bpm *= kUsualKept;
    weight *= kUsualKept;
    for (const Opinion* opinion : {&second.forward, &second.backward}) {
      if (!opinion->ok) continue;
      sum_bpm += opinion->shown.bpm - second.effort_bpm;
      weight += 1.0F;
    }
  }
};

void find_usual_rates(const TrackerModel& model, const Stretch& stretch) {
  tracker::UsualRate wearer;
  float effort_bpm = 0.0F;
  RestingRate before;
  for (Second& second : stretch) {
    second.effort_bpm = effort_bpm += model.effort_bpm * wearer.feel(second.motion_g);
    before.step(second);
    second.usual_bpm = before.sum_bpm + kMostPeoplesWeight * model.resting_bpm;
    second.usual_weight = before.weight + kMostPeoplesWeight;
  }
  RestingRate after;
  for (int i = stretch.count - 1; i >= 0; --i) {
    Second& second = stretch.seconds[i];
    after.step(second);
    const float resting_bpm =
        (second.usual_bpm + after.sum_bpm) / (second.usual_weight + after.weight);
    second.usual_bpm = clamp(resting_bpm + second.effort_bpm, kLowestBpm, kHighestBpm);
  }
}

// Where neither pass sees a pulse, the usual rate is a better guess than a path through noise.
void lean_on_usual_rate(Second& second) {
  if (second.motion_g == kUnknownMotion) return;
  const float doubt =
      1.0F - std::max(second.forward.shown.confidence, second.backward.shown.confidence);
  pull_toward(second.usual_bpm, kUsualSpreadBpm, kUsualPull * doubt, second.log_likelihood);
}

float step_bpm(const Second& second) {
  return kStepBpm * std::sqrt(kMiddlingBpm / std::max(second.usual_bpm, kSlowestBpm));
}

float rate_of(const Second& second) {
  // An irregular pulse has no one peak in its spectrum.
  if (second.forward.irregular) {
    const Opinion& other = second.backward.irregular ? second.backward : second.forward;
    return 0.5F * (second.forward.shown.bpm + other.shown.bpm);
  }
  const float median_bpm = second.belief.median_bpm();
  float sum_bpm = median_bpm;
  float weight = 1.0F;
  for (const RateEstimate& counted : {second.forward.counted, second.backward.counted}) {
    if (counted.confidence < kOkConfidence) continue;
    if (std::fabs(counted.bpm - median_bpm) > kBeatsNearBpm) continue;
    sum_bpm += kBeatsWeight * counted.bpm;
    weight += kBeatsWeight;
  }
  return sum_bpm / weight;
}

}  // namespace

// The forward-backward algorithm. A step is as likely up as down, so both ways spread alike.
void find_path(const TrackerModel& model, const Stretch& stretch) {
  find_usual_rates(model, stretch);
  RateDistribution past = RateDistribution::uniform();
  for (Second& second : stretch) {
    if (model.resting_bpm > 0.0F) lean_on_usual_rate(second);
    past.diffuse(step_bpm(second), kJump);
    past.update(RateDistribution::from_logarithms(second.log_likelihood));
    second.belief = past;
  }
  RateDistribution future = RateDistribution::uniform();
  for (int i = stretch.count - 1; i >= 0; --i) {
    Second& second = stretch.seconds[i];
    second.belief.update(future);
    second.path_bpm = rate_of(second);
    future.update(RateDistribution::from_logarithms(second.log_likelihood));
    future.diffuse(step_bpm(second), kJump);
  }
}

}  // namespace smoothing
}  // namespace steadybeat
