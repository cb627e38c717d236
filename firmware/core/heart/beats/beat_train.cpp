#include "core/heart/beats/beat_train.h"

#include <algorithm>
#include <cmath>

#include "core/heart/beats/beat_shape.h"

namespace steadybeat {
namespace {

constexpr float kBeatLikeness = 0.85F;
constexpr float kWeakBeatLikeness = 0.75F;  // noise weighs more on a weak beat
constexpr float kLargestBeat = 2.5F;

// An early beat delays the next. A rise under this share of both neighbours, which leaves them
// under this many periods apart, is a ripple.
constexpr float kLargestRipple = 0.6F;
constexpr float kRippleGap = 1.25F;

constexpr int kFewestStrongBeats = 3;
constexpr int kBeatsToExcuseOne = 6;
// However alike its waves, a bare sine must not become clear.
constexpr float kLeastDifference = 0.015F;
constexpr float kLeastLikeness = 0.9F;
// A still finger nearly always passes these, and a still wrist often.
constexpr float kCleanClarity = 6.0F;
constexpr float kCleanRoughness = 0.02F;

constexpr float kHalfUpstroke = 2.0F;  // in grid steps
constexpr float kLeastFall = 0.2F;

// Waves that take turns by this share of their size are two waves of one beat, or may be.
constexpr int kFewestInTurns = 4;
constexpr float kLeastAlternation = 0.15F;
constexpr float kSteadyAlternation = 0.88F;  // the share of their differences that this explains
// Unless the short interval is under this share of the long one: every other beat comes early.
constexpr float kEarlyBeatShare = 0.65F;
constexpr float kEarlyBeatLikeness = 0.9F;

}  // namespace

BeatTrain::BeatTrain(const PulseSlope& slope, float expected_period) {
  find_upstrokes(slope, expected_period, &upstrokes_);
  const float shaped_share = compare_shapes(slope, &upstrokes_);
  drop_ripples();
  const bool settled = settle_waves_between_beats();
  period_ = upstrokes_.intervals().median();
  measure_clarity(shaped_share);
  if (clarity_ > 0.0F && (!settled || !falls_back(slope) || may_be_harmonic(slope))) {
    clarity_ = 0.0F;
  }
}

bool BeatTrain::is_beat(int index) const {
  const Upstroke& upstroke = upstrokes_[index];
  return upstroke.size < kStrongSize ||
         (upstroke.likeness >= kBeatLikeness && upstroke.size <= kLargestBeat);
}

bool BeatTrain::is_clean() const {
  return clarity_ >= kCleanClarity && roughness_ < kCleanRoughness;
}

void BeatTrain::drop_ripples() {
  Upstrokes& all = upstrokes_;
  for (int i = all.count - 1; i >= 0; --i) {
    if (all[i].size < kStrongSize && all[i].likeness < kWeakBeatLikeness) all.remove(i);
  }
  const float gap = kRippleGap * all.intervals().median();
  for (int i = all.count - 2; i > 0; --i) {
    if (all[i].size < kLargestRipple * std::min(all[i - 1].size, all[i + 1].size) &&
        all[i + 1].at - all[i - 1].at < gap) {
      all.remove(i);
    }
  }
}

// Where the strong beats keep time, a weak wave between two of them is a beat only if it comes
// early and has their shape. Returns false for one that has their shape but lies midway, as a
// harmonic does.
bool BeatTrain::settle_waves_between_beats() {
  Upstrokes& all = upstrokes_;
  const float period = all.intervals(kStrongSize).median();
  int weak = 0;
  int uneven = 0;
  const Upstroke* before = nullptr;
  for (int i = 0; i < all.count; ++i) {
    if (all[i].size < kStrongSize) {
      ++weak;
      continue;
    }
    if (before != nullptr && !is_near(all[i].at - before->at, period, kEvenSpread)) ++uneven;
    before = &all[i];
  }
  if (weak == 0 || uneven > 0 || period == 0.0F) return true;
  bool settled = true;
  for (int i = all.count - 1; i >= 0; --i) {
    if (all[i].size >= kStrongSize) continue;
    const float delay = i > 0 ? all.interval(i) : period - (all[1].at - all[0].at);
    if (all[i].likeness < kEarlyBeatLikeness) {
      all.remove(i);
    } else if (delay > kEarlyBeatShare * (period - delay)) {
      settled = false;
    }
  }
  return settled;
}

void BeatTrain::measure_clarity(float shaped_share) {
  float sum = 0.0F;
  float worst = 1.0F;
  int count = 0;
  for (int i = 0; i < upstrokes_.count; ++i) {
    if (upstrokes_[i].size < kStrongSize) continue;
    sum += upstrokes_[i].likeness;
    worst = std::min(worst, upstrokes_[i].likeness);
    ++count;
  }
  if (count < kFewestStrongBeats) return;
  if (count >= kBeatsToExcuseOne) {
    sum -= worst;
    --count;
  }
  const float likeness = sum / static_cast<float>(count);
  roughness_ = 1.0F - likeness;
  if (likeness < kLeastLikeness) return;
  // A few beats resemble their own mean by chance.
  const float difference =
      (1.0F - likeness * likeness) * static_cast<float>(count) / static_cast<float>(count - 2);
  clarity_ = shaped_share / (difference + kLeastDifference);
}

// A slow drift in whole counts is a staircase, whose steps are as alike as any beats.
bool BeatTrain::falls_back(const PulseSlope& slope) const {
  for (int i = 1; i < upstrokes_.count; ++i) {
    const float peak = upstrokes_[i - 1].at + kHalfUpstroke;
    const float foot = upstrokes_[i].at - kHalfUpstroke;
    if (slope.level(peak) - slope.level(foot) > kLeastFall * upstrokes_.usual_rise) return true;
  }
  return false;
}

bool BeatTrain::may_be_harmonic(const PulseSlope& slope) const {
  const Upstrokes& all = upstrokes_;
  const int inner = all.count - 2;
  if (inner < kFewestInTurns) return false;
  const auto level = [&](int i) { return slope.level(all[i].at) / all.usual_rise; };
  // How each wave stands out from its two neighbours, in size and in level, with every other one
  // turned over. Waves that take turns then all stand out alike.
  float size_sum = 0.0F;
  float level_sum = 0.0F;
  float squares = 0.0F;
  float spans[2] = {};
  float sign = 1.0F;
  float level_before = level(0);
  float level_here = level(1);
  for (int i = 1; i <= inner; ++i, sign = -sign) {
    const float level_after = level(i + 1);
    const float by_size = all[i].size - 0.5F * (all[i - 1].size + all[i + 1].size);
    const float by_level = level_here - 0.5F * (level_before + level_after);
    size_sum += sign * by_size;
    level_sum += sign * by_level;
    squares += by_size * by_size + by_level * by_level;
    spans[i % 2] += all.interval(i);
    spans[1 - i % 2] += all.interval(i + 1);
    level_before = level_here;
    level_here = level_after;
  }
  const float count = static_cast<float>(inner);
  const float in_turns = (size_sum * size_sum + level_sum * level_sum) / count;
  return in_turns > kSteadyAlternation * squares &&
         in_turns > count * kLeastAlternation * kLeastAlternation &&
         std::min(spans[0], spans[1]) > kEarlyBeatShare * std::max(spans[0], spans[1]);
}

}  // namespace steadybeat
