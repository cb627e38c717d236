#include "core/heart/beats/upstrokes.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace {

constexpr int kSlowestPeriod = 2 * kGridRateHz;
constexpr float kSmallestSize = 0.15F;
// A little under the period at the highest rate.
constexpr float kShortestInterval = 0.23F * kGridRateHz;
constexpr int kRisesForEachCrowded = 4;  // an artefact may put a few closer than that
// In expected periods. A second harmonic, at 0.5, stays inside.
constexpr float kEarliestExpected = 0.65F;

// A dicrotic wave rises as the heart's ejection ends, which even in a slow heart is by this time.
constexpr float kLatestDicrotic = 0.46F * kGridRateHz;
// It follows most beats at one delay and in one proportion. Early beats do not.
constexpr float kDicroticJitter = 1.3F;
constexpr float kDicroticShareOfBeats = 0.7F;
constexpr float kDicroticSpread = 0.2F;
constexpr float kLargestLeader = 1.7F;  // a larger rise may be an artefact, and has no say
// After a deep notch it can be as steep as the beat. But if the next rise comes within this many
// delays, so that all are evenly spaced, only a small one is not the next beat of a fast pulse.
constexpr float kLargestDicrotic = 1.1F;
constexpr float kMidway = 1.25F;
constexpr float kLargestMidway = 0.6F;
// Below this share it is no beat, whether or not it follows the others too.
constexpr float kSmallestEarlyBeat = 0.22F;

// The steepest point of each stretch that rises, with its slope over five samples as its size.
void find_rises(const PulseSlope& slope, Upstrokes& rises) {
  const float* const values = slope.values();
  const float* const last = values + slope.length() - 2;
  const float floor = slope.rounding();
  const float* steepest = nullptr;
  float tallest = floor;
  float before = values[1];
  float here = values[2];
  for (const float* value = values + 2; value <= last; ++value) {
    const float size = before + here + value[1];
    before = here;
    here = value[1];
    if (size > tallest) {
      tallest = size;
      steepest = value;
    } else if (steepest != nullptr && size <= 0.0F) {
      const float rise = steepest[1] - steepest[-2];
      const float fall = steepest[-1] - steepest[2];
      const bool is_peak = rise > 0.0F && fall >= 0.0F;
      if (is_peak && rises.count < SortedList::kCapacity) {
        const float fraction = 0.5F * (rise - fall) / (rise + fall);  // the top of the parabola
        rises[rises.count++] = {static_cast<float>(steepest - values) + fraction, tallest, 0.0F};
      }
      steepest = nullptr;
      tallest = floor;
    }
  }
}

// Each part is long enough to hold a beat, and an artefact spoils only its own.
float usual_size(const Upstrokes& rises, int length) {
  const int parts = std::max(1, (length + kGridRateHz / 2) / kSlowestPeriod);
  SortedList tallest;
  int i = 0;
  for (int part = 1; part <= parts; ++part) {
    const float end = static_cast<float>(part * length) / static_cast<float>(parts);
    float size = 0.0F;
    for (; i < rises.count && rises[i].at < end; ++i) size = std::max(size, rises[i].size);
    if (size > 0.0F) tallest.add(size);
  }
  return tallest.median();
}

// A rise that soon follows a beat is no beat itself, up to this share of that beat's size.
float dicrotic_limit(const Upstrokes& rises) {
  float delay[SortedList::kCapacity];
  float share[SortedList::kCapacity];
  SortedList delays;
  SortedList shares;
  int leaders = 0;
  int followed_soon = 0;
  for (int i = 0; i + 1 < rises.count; ++i) {
    if (rises[i].size < kStrongSize || rises[i].size > kLargestLeader) continue;
    ++leaders;
    if (rises.interval(i + 1) > kLatestDicrotic) continue;
    const int follower = delays.count();
    delays.add(delay[follower] = rises.interval(i + 1));
    shares.add(share[follower] = rises[i + 1].size / rises[i].size);
    const bool soon = i + 2 < rises.count && rises.interval(i + 2) < kMidway * delay[follower];
    if (soon) ++followed_soon;
    if (!soon || share[follower] < 1.0F) ++i;
  }
  int alike = 0;
  for (int i = 0; i < delays.count(); ++i) {
    if (std::fabs(delay[i] - delays.median()) < kDicroticJitter &&
        std::fabs(share[i] - shares.median()) < kDicroticSpread) {
      ++alike;
    }
  }
  const bool midway = 2 * followed_soon > delays.count();
  const bool dicrotic =
      shares.median() < (midway ? kLargestMidway : kLargestDicrotic) &&
      static_cast<float>(alike) >= kDicroticShareOfBeats * static_cast<float>(leaders);
  return kSmallestEarlyBeat + (dicrotic ? shares.median() : 0.0F);
}

// Some of a fast flicker's rises are as alike, and as evenly spaced, as any beats.
bool is_too_fast(const Upstrokes& rises) {
  int strong = 0;
  int crowded = 0;
  float before = -kShortestInterval;
  for (int i = 0; i < rises.count; ++i) {
    if (rises[i].size < kStrongSize) continue;
    ++strong;
    if (rises[i].at - before < kShortestInterval) ++crowded;
    before = rises[i].at;
  }
  return crowded * kRisesForEachCrowded > strong;
}

// Of rises within `reach` of each other.
void keep_largest(Upstrokes& rises, float reach) {
  int kept = 0;
  for (int i = 0; i < rises.count; ++i) {
    if (rises[i].size < kSmallestSize) continue;
    if (kept > 0 && rises[i].at - rises[kept - 1].at < reach) {
      if (rises[i].size < rises[kept - 1].size) continue;
      --kept;
    }
    rises[kept++] = rises[i];
  }
  rises.count = kept;
}

void drop_dicrotic_waves(Upstrokes& rises) {
  const float limit = dicrotic_limit(rises);
  for (int i = 1; i < rises.count; ++i) {
    if (rises.interval(i) < kLatestDicrotic && rises[i].size < limit * rises[i - 1].size) {
      rises.remove(i--);
    }
  }
  // The first may follow a beat from before the window.
  if (rises.count > 0 && rises[0].at < kLatestDicrotic + 2.0F && rises[0].size < limit) {
    rises.remove(0);
  }
}

}  // namespace

SortedList Upstrokes::intervals(float smallest_size) const {
  SortedList sorted;
  const Upstroke* before = nullptr;
  for (const Upstroke* item = items; item != items + count; ++item) {
    if (item->size < smallest_size) continue;
    if (before != nullptr) sorted.add(item->at - before->at);
    before = item;
  }
  return sorted;
}

void Upstrokes::remove(int index) {
  --count;
  for (int i = index; i < count; ++i) items[i] = items[i + 1];
}

void find_upstrokes(const PulseSlope& slope, float period, Upstrokes* found) {
  Upstrokes& rises = *found;
  rises.count = 0;
  find_rises(slope, rises);
  const float usual = usual_size(rises, slope.length());
  rises.usual_rise = 0.5F * usual;
  for (int i = 0; i < rises.count; ++i) rises[i].size /= usual;
  if (is_too_fast(rises)) rises.count = 0;
  keep_largest(rises, std::max(kShortestInterval, kEarliestExpected * period));
  if (period == 0.0F) drop_dicrotic_waves(rises);
}

}  // namespace steadybeat
