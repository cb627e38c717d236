#include "core/heart/beats/beat_counter.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"
#include "core/heart/beats/beat_rate.h"

namespace steadybeat {
namespace {

// 8 s, and what the oldest beat needs before it.
constexpr int kWindow = 8 * kGridRateHz + 8;
// Tried next, so that an artefact is left behind sooner.
constexpr int kShortWindow = 5 * kGridRateHz;
constexpr int kShortestWindowS = 4;

// Which way is up is remembered, and measured no more once it is this sure.
constexpr float kSureUprightness = 1.5F;
constexpr float kUnsureUprightness = 0.2F;
constexpr float kUprightnessGain = 0.3F;
constexpr float kUprightnessKept = 0.97F;  // in a second that is not counted

// Beats that need a hint are noisy, and slow ones can bear smoothing. It begins at 70 BPM, and its
// width keeps in step with the period.
constexpr float kSmoothedPeriodSquared = 21.0F * 21.0F;
constexpr float kHintSpread = 0.25F;

// A motion this large explains why beats are lost.
constexpr float kFidgetG = 0.02F;

constexpr float kHeldConfidence = 0.3F;
constexpr float kEnoughConfidence = 0.9F;
constexpr float kAgreementBpm = 5.0F;
// Uneven beats are less sure than a confident spectrum, but this far from it they put it in doubt.
constexpr float kContradictionBpm = 20.0F;
// A spectrum reads half the rate when every other beat is early.
constexpr float kHalved = 0.65F;

}  // namespace

bool BeatCount::is_enough() const {
  return rate.confidence >= kEnoughConfidence || rhythm == Rhythm::kIrregular;
}

bool BeatCount::overrules(const RateEstimate& tracked) const {
  if (rate.bpm == 0.0F) return false;
  if (rhythm == Rhythm::kIrregular || tracked.bpm < kHalved * rate.bpm) return true;
  if (tracked.confidence < kOkConfidence) {
    return rate.confidence >= (after_motion ? kOkConfidence : tracked.confidence);
  }
  const float apart_bpm = std::fabs(rate.bpm - tracked.bpm);
  if (rate.confidence >= kEnoughConfidence) return apart_bpm > kAgreementBpm;
  return !after_motion && rate.confidence >= kSuspectConfidence && apart_bpm > kContradictionBpm;
}

const BeatCount& BeatCounter::step(const SignalHistory& history, int channel, int usable_seconds,
                                   float motion_g, float ok_bpm) {
  if (!result_is_empty_) result_ = {};
  const int32_t now = history.end();
  const int seconds = std::min(usable_seconds, rest_.step(history, motion_g));
  const bool timed = seconds >= kShortestWindowS && ok_bpm > 0.0F;
  if (!timed) timer_.skip_to(now);
  const bool was_idle = result_is_empty_;
  result_is_empty_ = seconds < kShortestWindowS;
  if (result_is_empty_) {
    if (!was_idle) stop_ = {};
    rhythm_.step(false);
    return result_;
  }
  if (channel != channel_) {
    channel_ = channel;
    uprightness_ = 0.0F;
    stop_ = {};
  }

  const int samples = std::min<int>(seconds * kGridRateHz - kGridLag, kWindow);
  const Window whole = {history, channel, samples, timed};
  const Window latest = {history, channel, kShortWindow, timed};
  const bool counted = count(whole, false) || (samples > kShortWindow && count(latest, false)) ||
                       (std::fabs(uprightness_) < kUnsureUprightness && count(whole, true));
  if (!counted) {
    uprightness_ *= kUprightnessKept;
    if (timed && rhythm_.rhythm() != Rhythm::kIrregular) {
      follow_hint(whole, ok_bpm);
    }
  }
  rhythm_.step(counted);
  result_.counted = counted;
  result_.after_motion = seconds < std::min(usable_seconds, kWindow / kGridRateHz);
  result_.rhythm = rhythm_.rhythm();
  if (motion_g > kFidgetG) stop_.excuse();
  result_.pulse_stopped = stop_.step(now, result_.rhythm == Rhythm::kIrregular);
  if (result_.rhythm == Rhythm::kRegular) timer_.summarise(now, &result_.beats);
  if (result_.rhythm == Rhythm::kIrregular) {
    timer_.forget_variability();
    if (!counted) result_.rate = {last_bpm_, kHeldConfidence};
  }
  return result_;
}

void BeatCounter::interrupt() {
  rhythm_.step(false);
  timer_.forget_variability();
  uprightness_ = 0.0F;
  stop_ = {};
}

// A pulse that is nearly alike both ways up may be countable only when `turned_over`.
STEADYBEAT_OUT_OF_LINE bool BeatCounter::count(const Window& window, bool turned_over) {
  PulseSlope slope(window.history, window.channel, window.samples, uprightness_ < 0.0F);
  float uprightness = uprightness_with(slope);
  if (turned_over) {
    if (std::fabs(uprightness) > kUnsureUprightness) return false;
    uprightness = std::copysign(kUnsureUprightness / 2, -uprightness);
  }
  slope.set_inverted(uprightness < 0.0F);
  const BeatTrain train(slope, 0.0F);
  result_.rate = count_rate(slope, train, rhythm_.rhythm(), rest_.is_still());
  const bool counted = result_.rate.bpm > 0.0F;
  if (counted && train.is_clean()) stop_.note_clean(train);
  // A few waves of noise resemble their own mean, so the short window must be counted to matter.
  if (counted || (window.samples != kShortWindow && !turned_over)) {
    stop_.watch(slope, train, counted);
  }
  if (!counted) return false;
  uprightness_ = uprightness;
  last_bpm_ = result_.rate.bpm;
  if (result_.rate.confidence >= kOkConfidence) result_.chain_bpm = last_bpm_;
  note_beats(slope, train, true);
  if (window.timed) timer_.time(slope, train, &result_.beats);
  return true;
}

STEADYBEAT_OUT_OF_LINE void BeatCounter::follow_hint(const Window& window, float bpm) {
  PulseSlope slope(window.history, window.channel, window.samples, uprightness_ < 0.0F);
  uprightness_ = uprightness_with(slope);  // the hint vouches for this window
  slope.set_inverted(uprightness_ < 0.0F);
  const float period = 60.0F * kGridRateHz / clamp(bpm, kLowestBpm, kHighestBpm);
  for (int i = static_cast<int>(period * period / kSmoothedPeriodSquared); i > 0; --i) {
    slope.smooth();
  }
  const BeatTrain train(slope, period);
  if (!is_near(train.period(), period, kHintSpread)) return;
  result_.chain_bpm = chain_bpm(slope, train);
  note_beats(slope, train, false);
  timer_.time(slope, train, &result_.beats);
}

float BeatCounter::uprightness_with(const PulseSlope& slope) const {
  if (std::fabs(uprightness_) >= kSureUprightness) return uprightness_;
  return uprightness_ +
         (slope.is_inverted() ? -kUprightnessGain : kUprightnessGain) * slope.uprightness();
}

// Hands each new interval to the rhythm.
void BeatCounter::note_beats(const PulseSlope& slope, const BeatTrain& train, bool counted) {
  const Upstrokes& upstrokes = train.upstrokes();
  for (int i = 1; i < upstrokes.count; ++i) {
    const int32_t start = slope.first() + static_cast<int32_t>(upstrokes[i - 1].at);
    if (start < last_beat_ - kSameBeatSteps) continue;
    if (!(counted ? train.is_interval(i) : ends_chain(train, i))) continue;
    rhythm_.add(upstrokes.interval(i), start <= last_beat_ + kSameBeatSteps, train.roughness());
    last_beat_ = slope.first() + static_cast<int32_t>(upstrokes[i].at);
  }
}

}  // namespace steadybeat
