#include "core/heart/beats/beat_shape.h"

#include <algorithm>
#include <cmath>

namespace steadybeat {
namespace {

constexpr float kRoundingNoise = 1e-6F;  // of the level

int steps(float period, float share, int fewest) {
  return std::max(fewest, nearest_step(period * share));
}

// Correlates stretches of slope with one fixed stretch, each about its own mean.
class Correlator {
 public:
  Correlator(const float* fixed, int length) : fixed_(fixed), length_(length) {
    float squares = 0.0F;
    for (int i = 0; i < length; ++i) {
      sum_ += fixed[i];
      squares += fixed[i] * fixed[i];
    }
    size_ = deviation(sum_, squares);
  }

  struct Result {
    float likeness;
    float size;
  };

  Result with(const float* other) const {
    float sum = 0.0F;
    float squares = 0.0F;
    float product = 0.0F;
    const float* fixed = fixed_;
    for (const float* end = other + length_; other != end; ++other, ++fixed) {
      sum += *other;
      squares += *other * *other;
      product += *other * *fixed;
    }
    const float size = deviation(sum, squares);
    const float count = static_cast<float>(length_);
    const float scale = size * size_;
    return {scale > 0.0F ? (product - sum * sum_ / count) / count / scale : 0.0F, size};
  }

  float size() const { return size_; }

 private:
  float deviation(float sum, float squares) const {
    const float count = static_cast<float>(length_);
    const float variance = (squares - sum * sum / count) / count;
    return variance > 0.0F ? std::sqrt(variance) : 0.0F;
  }

  const float* fixed_;
  int length_;
  float sum_ = 0.0F;
  float size_ = 0.0F;
};

}  // namespace

// The slope is the sum of the `reach` samples after a position less that of those before it.
PulseSlope::PulseSlope(const SignalHistory& history, int channel, int32_t from, float period,
                       float polarity) {
  const int reach = steps(period, 0.07F, 1);
  const int32_t available = std::min<int32_t>(history.unbroken_ppg(), kLongestWindow);
  first_ = std::max(from, history.end() - available + reach);
  end_ = std::max(first_, history.end() - reach);
  if (end_ == first_) return;
  const int count = end_ - first_;
  history.read_ppg(channel, count + 2 * reach, values_);
  rounding_ = kRoundingNoise * static_cast<float>(reach) * std::fabs(values_[count]);
  // In place: each result overwrites the oldest sample that it needs.
  for (float* oldest = values_; oldest != values_ + count; ++oldest) {
    float sum = 0.0F;
    const float* late = oldest + 2 * reach;
    for (const float* early = oldest; early != late; ++early, --late) sum += *late - *early;
    *oldest = polarity * sum;
  }
}

int32_t PulseSlope::tallest_peak(int32_t low, int32_t high) const {
  const float* tallest = nullptr;
  for (const float* value = from(low); value <= from(high); ++value) {
    if (*value > value[-1] && *value >= value[1] && (tallest == nullptr || *value > *tallest)) {
      tallest = value;
    }
  }
  return tallest == nullptr ? kNoPeak : first_ + static_cast<int32_t>(tallest - values_);
}

SlopeRange PulseSlope::range(int32_t low, int32_t high) const {
  const float* values = from(low);
  float lowest = values[0];
  float highest = values[0];
  float sum = 0.0F;
  int highest_index = 0;
  for (int i = 0; i < high - low; ++i) {
    sum += values[i];
    if (values[i] < lowest) lowest = values[i];
    if (values[i] > highest) {
      highest = values[i];
      highest_index = i;
    }
  }
  return {lowest, sum / static_cast<float>(high - low), highest, low + highest_index};
}

BeatExtent::BeatExtent(float period)
    : before(steps(period, 0.4F, 3)),
      after(steps(period, 0.35F, 3)),
      slack(steps(period, 0.22F, 2)) {}

BeatMatch match_beats(const PulseSlope& slope, int32_t earlier, int32_t later,
                      const BeatExtent& extent) {
  const Correlator correlator(slope.from(earlier - extent.before),
                              extent.before + extent.after + 1);
  const float* candidate = slope.from(later - extent.before);
  Correlator::Result behind = correlator.with(candidate - 1);
  Correlator::Result best = correlator.with(candidate);
  Correlator::Result ahead = correlator.with(candidate + 1);
  const int direction = ahead.likeness >= behind.likeness ? 1 : -1;
  if (direction < 0) std::swap(ahead, behind);
  int moves = 0;
  while (ahead.likeness > best.likeness) {
    if (++moves == extent.slack) return {};
    behind = best;
    best = ahead;
    ahead = correlator.with(candidate + direction * (moves + 1));
  }
  const float rise = best.likeness - behind.likeness;
  const float fall = best.likeness - ahead.likeness;
  const float smaller = std::min(best.size, correlator.size());
  if (!(rise + fall > 0.0F) || smaller <= slope.rounding()) return {};

  const float fraction = 0.5F * (rise - fall) / (rise + fall);  // the top of the parabola
  BeatMatch match;
  match.interval = static_cast<float>(later - earlier) +
                   static_cast<float>(direction) * (static_cast<float>(moves) + fraction);
  match.likeness = best.likeness + 0.25F * (rise - fall) * fraction;
  match.size_ratio = smaller / std::max(best.size, correlator.size());
  return match;
}

}  // namespace steadybeat
