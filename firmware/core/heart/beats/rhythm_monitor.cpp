#include "core/heart/beats/rhythm_monitor.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace {

// A change is the difference of two successive intervals over their mean.
constexpr float kLargeChange = 0.07F;
constexpr float kBeyondBreathing = 0.35F;
// Noise moves a rough beat further, and uneven timestamps move even a clean one.
constexpr float kBeyondNoise = 0.095F;
constexpr float kNoisePerRoughness = 3.0F;
constexpr float kBeyondTimestampsSteps = 1.75F;

// Shares of the changes. An early beat makes three large ones, so a few stay regular. Between the
// two limits the verdict stands.
constexpr float kRegularShare = 0.35F;
constexpr float kIrregularShare = 0.5F;
constexpr float kBeyondNoiseShare = 0.44F;
constexpr float kLastingShare = 0.22F;
constexpr int kChanceMargin = 5;  // added to the changes, so that a few must show more
constexpr int kFewestForRegular = 8;
constexpr int kFewestForIrregular = 12;
constexpr int kClearS = 7;

// In a swing, the intervals on either side of one add up to a fixed multiple of it, about their
// mean. The multiple is -2 if they take turns, and this at 2.7 beats to a breath.
constexpr float kFastestSwing = -1.4F;
// What a swing leaves unexplained: under this share of the intervals' spread, or of their mean.
constexpr float kSwingResidueOfSpread = 0.5F;
constexpr float kSwingResidueOfMean = 0.04F;

int count_of(uint32_t bits) {
  int count = 0;
  for (; bits != 0; bits &= bits - 1) ++count;
  return count;
}

bool is_over(uint32_t bits, float share, int whole) {
  return static_cast<float>(count_of(bits)) > share * static_cast<float>(whole);
}

void shift_in(uint32_t& bits, bool newest) { bits = bits << 1 | (newest ? 1U : 0U); }

}  // namespace

void RhythmMonitor::add(float interval, bool follows, float roughness) {
  follows = follows && count_ > 0;
  const float steps = follows ? std::fabs(interval - intervals_[0]) : 0.0F;
  const float change = 2.0F * steps / (interval + intervals_[0]);
  shift_in(changes_, follows);
  shift_in(large_, change > kLargeChange);
  shift_in(beyond_noise_, change > kBeyondNoise + kNoisePerRoughness * roughness &&
                              steps > kBeyondTimestampsSteps);
  shift_in(beyond_breathing_, change > kBeyondBreathing);
  for (int age = kCapacity - 1; age > 0; --age) intervals_[age] = intervals_[age - 1];
  intervals_[0] = interval;
  if (count_ < kCapacity) ++count_;
  idle_s_ = -1;
}

void RhythmMonitor::step(bool clear) {
  clear_s_ = clear ? std::min(clear_s_ + 1, 2 * kClearS) : std::max(clear_s_ - 2, 0);
  if (idle_s_ == kMemoryS) {
    count_ = 0;
    changes_ = large_ = beyond_noise_ = beyond_breathing_ = 0;
    verdict_ = Rhythm::kUnknown;
  } else if (++idle_s_ == 0) {
    verdict_ = judge();
  }
}

Rhythm RhythmMonitor::judge() const {
  const int changes = count_of(changes_);
  if (changes < kFewestForRegular) return Rhythm::kUnknown;
  if (!is_over(large_, kRegularShare, changes)) return Rhythm::kRegular;
  if (changes < kFewestForIrregular) return Rhythm::kUnknown;
  if (!is_over(beyond_breathing_, kRegularShare, changes) && swings_smoothly()) {
    return Rhythm::kRegular;
  }
  if (verdict_ == Rhythm::kIrregular) {
    return is_over(beyond_noise_, kLastingShare, changes) ? verdict_ : Rhythm::kUnknown;
  }
  if (!is_over(large_, kIrregularShare, changes)) return verdict_;
  const bool beyond_doubt =
      clear_s_ >= kClearS && is_over(beyond_noise_, kBeyondNoiseShare, changes + kChanceMargin);
  return beyond_doubt ? Rhythm::kIrregular : Rhythm::kUnknown;
}

bool RhythmMonitor::swings_smoothly() const {
  float mean = 0.0F;
  for (int age = 0; age < count_; ++age) mean += intervals_[age];
  mean /= static_cast<float>(count_);
  float middles = 0.0F;
  float sides = 0.0F;
  float products = 0.0F;
  float count = 0.0F;
  for (int age = 0; age + 2 < count_; ++age) {
    if ((changes_ >> age & 3U) != 3U) continue;
    const float middle = intervals_[age + 1] - mean;
    const float side = intervals_[age] + intervals_[age + 2] - 2.0F * mean;
    middles += middle * middle;
    sides += side * side;
    products += middle * side;
    count += 1.0F;
  }
  if (count < kFewestForRegular || middles <= 0.0F) return false;
  const float multiple = clamp(products / middles, kFastestSwing, 2.0F);
  const float residue = (sides - 2.0F * multiple * products + multiple * multiple * middles) /
                        (2.0F + multiple * multiple);
  const float least = kSwingResidueOfMean * mean;
  return residue < kSwingResidueOfSpread * kSwingResidueOfSpread * middles ||
         residue < count * least * least;
}

}  // namespace steadybeat
