#include "core/pipeline.h"

#include <algorithm>
#include <cmath>

#include "core/activity/motion_level.h"

namespace steadybeat {
namespace {

// A still sensor in which the tracker finds this little, for this long, is on no skin.
constexpr float kPulselessConfidence = 0.1F;
constexpr int kSecondsToPulseless = 3;

// Typing and fidgeting stay below this.
constexpr float kRestMotionG = 0.12F;

// While beats are counted, the slow tracker updates only to keep the channels' weights fresh.
constexpr int kCountedPeriodS = 4 * tracker::kWindowSeconds;
// Otherwise it skips updates only while it is this sure. A chain of beats near its rate lets it
// skip a whole window; without one it holds its rate until the next period.
constexpr int kSlowPeriodS = 4;
constexpr float kCoastConfidence = 0.9F;
constexpr float kBeatAgreementBpm = 8.0F;

// A sensor with no accelerometer is taken to be at rest.
bool is_rest(float motion_g) { return motion_g < kRestMotionG; }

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
  const float motion_g = motion_level_g(history_);
  if (has_two_lights_) compare_lights(motion_g);
  const Condition condition = quality_.assess(history_, skin_lost_);
  reading.status = read(condition, motion_g, &reading);
  skin_lost_ = false;
  wants_red_ = plan.lights_red;

  if (reading.status == Status::kOk) {
    reading.oxygen = read_oxygen(condition, reading.bpm);
  } else {
    reading.beats = {};
  }
  if (reading.status != Status::kOk && reading.status != Status::kUncertain) {
    reading.bpm = reading.confidence = 0.0F;
    reading.rhythm = Rhythm::kUnknown;
  }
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

Status Pipeline::read(const Condition& condition, float motion_g, Reading* reading) {
  const bool too_short = condition.usable_seconds < tracker::kShortestWindowSeconds;
  if (too_short) start_afresh();
  if (condition.flat || condition.silent || too_short) {
    counter_.interrupt();
    if (condition.silent && !skin_lost_) return Status::kSensorFault;
    return condition.flat || condition.dark ? Status::kNoContact : Status::kWarmingUp;
  }
  const int countable_seconds = fresh_ ? 0 : condition.usable_seconds;  // no channel leads yet
  fresh_ = false;

  chooser_.step(condition, canceller_.motion());
  counted_ = counter_.step(history_, chooser_.raw_lead(), countable_seconds, motion_g,
                           last_.status == Status::kOk ? last_.bpm : 0.0F);
  reading->beats = counted_.beats;
  reading->rhythm = counted_.rhythm;
  const RateEstimate rate = estimate(reading->estimator, condition.usable_seconds, motion_g);
  reading->bpm = rate.bpm;
  reading->confidence = rate.confidence;
  return judge(condition, motion_g, reading);
}

RateEstimate Pipeline::estimate(Estimator estimator, int usable_seconds, float motion_g) {
  RateEstimate rate;
  ++seconds_since_update_;
  if (!is_tracker(estimator)) {
    rate = filter(estimator);
    tracked_ = {};
    seconds_since_update_ = 0;
    if (rate.bpm > 0.0F) tracker_.follow(rate.bpm);
    return rate;
  }
  if (estimator == Estimator::kSlowTracker) rate = coast();
  if (rate.bpm == 0.0F) {
    rate = tracked_ = tracker_.update(history_, chooser_, usable_seconds, motion_g);
    seconds_since_update_ = 0;
    ++tracker_updates_;
    const bool slow = estimator == Estimator::kSlowTracker;
    if (counted_.overrules(tracked_) || (slow && counted_.is_enough())) rate = counted_.rate;
  }
  if (rate.bpm != tracked_.bpm) tracker_.follow(rate.bpm);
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

bool Pipeline::has_pulse_stopped(float bpm) {
  bool stopped = repetition_.pulse_stopped(history_, chooser_.lead(), bpm);
  while (stopped && chooser_.replace_lead()) {
    stopped = repetition_.pulse_stopped(history_, chooser_.lead(), bpm);
  }
  return stopped;
}

Status Pipeline::judge(const Condition& condition, float motion_g, Reading* reading) {
  if (reading->bpm == 0.0F) {
    ok_rule_ = {};
    const bool filling = history_.unbroken_ppg() < kLongestWindow;
    return filling && !condition.dark ? Status::kWarmingUp : Status::kNoContact;
  }
  const bool at_rest = is_rest(motion_g);
  const bool tracked = is_tracker(reading->estimator);
  if (!at_rest) repetition_ = {};
  const bool stopped = at_rest && has_pulse_stopped(reading->bpm) && counted_.rate.bpm == 0.0F;
  if (reading->confidence > kSuspectConfidence &&
      (stopped || condition.saturated ||
       flicker_.sees_flicker(history_, chooser_.lead(), condition.usable_seconds, motion_g,
                             {reading->bpm, reading->confidence}))) {
    reading->confidence = kSuspectConfidence;
  }

  if (ok_rule_.step(reading->confidence)) {
    quality_.pulse_found();
    pulse_seen_ = true;
    pulseless_seconds_ = 0;
    return Status::kOk;
  }

  // With no accelerometer, a pulse that fades is as likely to be drowned by motion as to be gone.
  const bool still = motion_g == kUnknownMotion ? !pulse_seen_ : at_rest;
  const bool pulseless = still && tracked && reading->confidence < kPulselessConfidence;
  pulseless_seconds_ = pulseless ? std::min(pulseless_seconds_ + 1, kSecondsToPulseless) : 0;
  const bool no_skin = condition.dark || pulseless_seconds_ == kSecondsToPulseless;
  return no_skin ? Status::kNoContact : Status::kUncertain;
}

void Pipeline::start_afresh() {
  if (fresh_) return;
  fresh_ = true;
  chooser_.reset();
  for (PaperEstimators& paper : paper_) paper.reset();
  tracker_.reset();
  repetition_ = {};
  flicker_ = {};
  tracked_ = {};
  ok_rule_ = {};
  pulseless_seconds_ = 0;
  pulse_seen_ = false;
}

}  // namespace steadybeat
