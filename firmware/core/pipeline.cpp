#include "core/pipeline.h"

#include <algorithm>
#include <cmath>

#include "core/activity/motion_level.h"
#include "core/light/beat_likeness.h"

namespace steadybeat {
namespace {

// While beats are counted, the slow tracker updates only to keep the channels' weights fresh.
constexpr int kCountedPeriodS = 4 * tracker::kWindowSeconds;
// Otherwise it skips updates only while it is this sure. A chain of beats near its rate lets it
// skip a whole window; without one it holds its rate until the next period.
constexpr int kSlowPeriodS = 4;
constexpr float kCoastConfidence = 0.9F;
constexpr float kBeatAgreementBpm = 8.0F;

bool is_tracker(Estimator estimator) {
  return estimator == Estimator::kTracker || estimator == Estimator::kSlowTracker;
}

Estimator estimator_of(Method method) {
  static_assert(
      static_cast<int>(Method::kSlowTracker) - 1 == static_cast<int>(Estimator::kSlowTracker),
      "Method is kAuto followed by the estimators");
  return static_cast<Estimator>(static_cast<int>(method) - 1);
}

}  // namespace

Pipeline::Pipeline(const PipelineConfig& config)
    : activity_(config.activity),
      parameters_(config.filters),
      method_(config.method),
      has_two_lights_(config.ppg.has_red_and_infrared()),
      history_(config.ppg.channels),
      quality_(config.ppg.channels),
      planner_(config.policy),
      chooser_(config.ppg),
      tracker_(config.tracker),
      lights_(config.ppg) {}

Reading Pipeline::step() {
  history_.advance_to(next_reading_us());
  const Plan plan = planner_.step(history_, *activity_);
  Reading reading;
  reading.time_s = last_.time_s + 1;
  reading.activity = plan.activity;
  reading.estimator = method_ == Method::kAuto ? plan.estimator : estimator_of(method_);
  motion_g_ = motion_level_g(history_);
  if (has_two_lights_) compare_lights(motion_g_);
  const Condition condition = quality_.assess(history_, skin_lost_);
  skin_lost_ = false;
  wants_red_ = plan.lights_red;
  STEADYBEAT_ON_HOST(notes_ = {nullptr, {}, motion_g_, condition.usable_seconds, false};)

  const Verdict verdict = StatusJudge::can_read(condition) ? read(condition, motion_g_, &reading)
                                                           : wait_for_signal(condition);
  reading.status = verdict.status;
  reading.doubt = verdict.doubt;
  reading.confidence = verdict.confidence;
  if (reading.status == Status::kOk) {
    quality_.pulse_found();
    reading.oxygen = read_oxygen(condition, reading.bpm);
  } else {
    reading.beats = {};
  }
  if (reading.status != Status::kOk && reading.status != Status::kUncertain) {
    reading.bpm = 0.0F;
    reading.rhythm = Rhythm::kUnknown;
  }
  if (reading.status == Status::kNoContact) counter_.forget_rhythm();
  STEADYBEAT_ON_HOST(notes_.counted = counted_.rate; notes_.suspect = judge_.suspected();)
  last_ = reading;
  return reading;
}

STEADYBEAT_OUT_OF_LINE void Pipeline::compare_lights(float motion_g) {
  LightSwings swings;
  lights_.step(history_, &swings);
  float difference[LightSwings::kCapacity];
  canceller_.step(swings, motion_g, difference);
  history_.write_difference(difference, swings.count);
  oximeter_.add(swings, motion_g);
}

Oxygen Pipeline::read_oxygen(const Condition& condition, float bpm) {
  if (!oximeter_.is_ready()) return {};
  const int infrared = lights_.infrared_channel();
  const bool clipped = condition.clipped[infrared] || condition.clipped[lights_.red_channel()];
  if (clipped) return {};
  return oximeter_.read(parameters_->oxygen, beat_likeness(history_, infrared, bpm));
}

Verdict Pipeline::wait_for_signal(const Condition& condition) {
  if (condition.usable_seconds < tracker::kShortestWindowSeconds) start_afresh();
  counter_.interrupt();
  return StatusJudge::without_signal(condition);
}

Verdict Pipeline::read(const Condition& condition, float motion_g, Reading* reading) {
  const int countable_seconds = fresh_ ? 0 : condition.usable_seconds;  // no channel leads yet
  fresh_ = false;

  chooser_.step(condition, canceller_.motion());
  counted_ = counter_.step(history_, chooser_.raw_lead(), countable_seconds, motion_g,
                           last_.status == Status::kOk ? last_.bpm : 0.0F);
  reading->beats = counted_.beats;
  reading->rhythm = counted_.rhythm;
  RateEstimate rate = estimate(reading->estimator, condition.usable_seconds, motion_g);
  if (rate.bpm == 0.0F) rate = {last_.bpm, 0.0F};  // a filter that finds no peaks has no rate
  reading->bpm = rate.bpm;
  return judge_.weigh(condition, gather(rate, condition.usable_seconds, motion_g));
}

RateEstimate Pipeline::estimate(Estimator estimator, int usable_seconds, float motion_g) {
  RateEstimate rate;
  ++seconds_since_update_;
  if (!is_tracker(estimator)) {
    rate = filter(estimator);
    tracked_ = {};
    seconds_since_update_ = 0;
    if (rate.bpm > 0.0F) tracker_.follow(rate, motion_g);
    return rate;
  }
  if (estimator == Estimator::kSlowTracker) rate = coast();
  if (rate.bpm == 0.0F) {
    rate = tracked_ = tracker_.update(history_, chooser_, usable_seconds, motion_g);
    seconds_since_update_ = 0;
    ++tracker_updates_;
    STEADYBEAT_ON_HOST(notes_.likelihood = &tracker_.track().likelihood();)
    const bool slow = estimator == Estimator::kSlowTracker;
    if (counted_.overrules(tracked_) || (slow && counted_.is_enough())) rate = counted_.rate;
  }
  if (rate.bpm != tracked_.bpm) tracker_.follow(rate, motion_g);
  for (PaperEstimators& paper : paper_) paper.follow(rate.bpm);
  return rate;
}

// Each channel that is read is filtered by itself, and the one that counts most gives the rate.
RateEstimate Pipeline::filter(Estimator estimator) {
  const ChannelList channels = chooser_.choose();
  RateEstimate rates[kReadableChannels];
  for (const int c : channels) {
    rates[c] = paper_[c].step(estimator, *parameters_, history_, c);
    chooser_.judge(history_, c, rates[c], false);  // their confidence allows for a rhythm
  }
  chooser_.conclude();
  const int lead = chooser_.lead();
  for (int c = 0; c < kReadableChannels; ++c) {
    if (!channels.has(c)) paper_[c] = paper_[lead];
  }
  return rates[lead];
}

// The slow tracker's rate between updates, or none if it must update now.
RateEstimate Pipeline::coast() const {
  if (last_.status != Status::kOk) return {};
  if (counted_.is_enough()) {
    return seconds_since_update_ < kCountedPeriodS ? counted_.rate : RateEstimate{};
  }
  if (tracked_.confidence < kCoastConfidence || counted_.overrules(tracked_)) return {};
  const float beat_bpm = counted_.chain_bpm;
  if (beat_bpm > 0.0F && std::fabs(beat_bpm - tracked_.bpm) < kBeatAgreementBpm) {
    if (seconds_since_update_ < tracker::kWindowSeconds) return {beat_bpm, tracked_.confidence};
  } else if (beat_bpm == 0.0F && seconds_since_update_ < kSlowPeriodS) {
    return tracked_;
  }
  return {};
}

PulseEvidence Pipeline::gather(const RateEstimate& rate, int usable_seconds, float motion_g) {
  const bool stopped = counted_.pulse_stopped && !chooser_.replace_lead();
  Shape shape = Shape::kUnproven;
  if (counted_.counted) {
    shape = shape_.take_beats_as_proof(counted_.is_enough());
  } else if (rate.bpm > 0.0F) {
    shape = shape_.step(history_, chooser_.lead(), usable_seconds, motion_g, rate);
  }
  return {rate, shape, counted_.rhythm, stopped, motion_g};
}

void Pipeline::start_afresh() {
  if (fresh_) return;
  fresh_ = true;
  chooser_.reset();
  for (PaperEstimators& paper : paper_) paper.reset();
  tracker_.reset();
  shape_ = {};
  tracked_ = {};
  judge_ = {};
}

}  // namespace steadybeat
