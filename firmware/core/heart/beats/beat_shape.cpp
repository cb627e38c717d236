#include "core/heart/beats/beat_shape.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"
#include "core/dsp/sine_table.h"

namespace steadybeat {
namespace {

// The stretch that stands for a beat, about its steepest point: in periods, and at most in steps.
// It stops short of an early beat on either side.
constexpr float kShareBefore = 0.27F;
constexpr float kShareAfter = 0.45F;
constexpr int kMostBefore = 8;
constexpr int kMostAfter = 13;

// The same for timing, among even beats. More would reach the neighbours, and smooth the intervals.
constexpr float kTimedShare = 0.4F;
constexpr int kMostTimed = 12;
constexpr int kSlack = 2;  // how far the later beat may be moved to fit the earlier

constexpr int kLongestShape = 2 * kMostTimed + 1;

constexpr float kSmallestPacer = 0.35F;  // ripples must not shorten the period
constexpr float kLargestModel = 2.0F;    // a larger upstroke is left out of the mean beat

// About its own mean, and of unit power.
class Shape {
 public:
  explicit Shape(int length) : length_(length) {}

  // Adds a stretch that starts between two samples.
  void add(const float* values, float from, float weight) {
    const int whole = static_cast<int>(from);
    const float late = weight * (from - static_cast<float>(whole));
    const float early = weight - late;
    values += whole;
    float* point = points_;
    const float* const end = points_ + length_;
    do {
      *point += early * values[0] + late * values[1];
      ++values;
    } while (++point != end);
  }

  void normalise() {
    float sum = 0.0F;
    for (int i = 0; i < length_; ++i) sum += points_[i];
    float squares = 0.0F;
    const float mean = sum / static_cast<float>(length_);
    for (int i = 0; i < length_; ++i) {
      points_[i] -= mean;
      squares += points_[i] * points_[i];
    }
    const float scale = squares > 0.0F ? 1.0F / std::sqrt(squares) : 0.0F;
    for (int i = 0; i < length_; ++i) points_[i] *= scale;
  }

  float correlation(const float* values, float from) const {
    const int whole = static_cast<int>(from);
    const float late = from - static_cast<float>(whole);
    const float early = 1.0F - late;
    values += whole;
    float sum = 0.0F;
    float squares = 0.0F;
    float product = 0.0F;
    const float* point = points_;
    const float* const end = points_ + length_;
    do {
      const float value = early * values[0] + late * values[1];
      ++values;
      sum += value;
      squares += value * value;
      product += value * *point;
    } while (++point != end);
    const float power = squares - sum * sum / static_cast<float>(length_);
    return power > 0.0F ? product / std::sqrt(power) : 0.0F;
  }

 private:
  float points_[kLongestShape] = {};
  int length_;
};

STEADYBEAT_OUT_OF_LINE int steps(float period, float share, int most) {
  return std::min(most, std::max(nearest_step(period * share), 2));
}

}  // namespace

float compare_shapes(const PulseSlope& slope, Upstrokes* upstrokes) {
  Upstrokes& beats = *upstrokes;
  const SortedList intervals = beats.intervals(kSmallestPacer);
  if (intervals.count() == 0) return 0.0F;
  const int before = steps(intervals.lower_third(), kShareBefore, kMostBefore);
  const int after = steps(intervals.lower_third(), kShareAfter, kMostAfter);
  const float lead = static_cast<float>(before);
  const float last_in_view = static_cast<float>(slope.length() - 1 - after);
  while (beats.count > 0 && beats[beats.count - 1].at >= last_in_view) --beats.count;
  while (beats.count > 0 && beats[0].at < lead) beats.remove(0);

  const int length = before + 1 + after;
  Shape mean(length);
  for (int i = 0; i < beats.count; ++i) {
    const Upstroke& beat = beats[i];
    if (beat.size >= kStrongSize && beat.size <= kLargestModel) {
      mean.add(slope.values(), beat.at - lead, 1.0F / beat.size);
    }
  }
  mean.normalise();
  for (int i = 0; i < beats.count; ++i) {
    beats[i].likeness = mean.correlation(slope.values(), beats[i].at - lead);
  }

  float sine[kLongestShape + 1] = {};
  const auto turn_per_step = static_cast<uint32_t>(kStepsPerTurn / intervals.median());
  for (int i = 0; i < length; ++i) {
    sine[i] = cosine_at(turn_per_step * static_cast<uint32_t>(std::abs(i - before)));
  }
  const float sine_likeness = mean.correlation(sine, 0.0F);
  return 1.0F - sine_likeness * sine_likeness;
}

BeatMatch match_beats(const PulseSlope& slope, int earlier, int later, float period) {
  const int side = steps(period, kTimedShare, kMostTimed);
  if (later + kSlack + side + 1 >= slope.length()) return {false};
  if (earlier < side) return {};
  Shape model(2 * side + 1);
  model.add(slope.values() + earlier - side, 0.0F, 1.0F);
  model.normalise();
  float likeness[2 * kSlack + 1];
  int best = 0;
  for (int i = 0; i <= 2 * kSlack; ++i) {
    likeness[i] = model.correlation(slope.values() + later - side + i - kSlack, 0.0F);
    if (likeness[i] > likeness[best]) best = i;
  }
  if (best == 0 || best == 2 * kSlack) return {};
  const float rise = likeness[best] - likeness[best - 1];
  const float fall = likeness[best] - likeness[best + 1];
  const float fraction = 0.5F * (rise - fall) / (rise + fall);  // the top of the parabola
  return {true, static_cast<float>(later - earlier + best - kSlack) + fraction,
          likeness[best] + 0.25F * (rise - fall) * fraction};
}

}  // namespace steadybeat
