#include "core/heart/beats/beat_match.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace {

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

int side(float steps) { return nearest_step(clamp(steps, 3.0F, 12.0F)); }

}  // namespace

// Longer stretches would reach the neighbouring beats, and smooth the intervals.
BeatExtent::BeatExtent(float period) : before(side(0.4F * period)), after(side(0.35F * period)) {}

BeatMatch match_beats(const PulseSlope& slope, int earlier, int later, const BeatExtent& extent) {
  if (earlier < extent.before) return {};
  const Correlator correlator(slope.values() + earlier - extent.before,
                              extent.before + extent.after + 1);
  const float* candidate = slope.values() + later - extent.before;
  Correlator::Result behind = correlator.with(candidate - 1);
  Correlator::Result best = correlator.with(candidate);
  Correlator::Result ahead = correlator.with(candidate + 1);
  const int direction = ahead.likeness >= behind.likeness ? 1 : -1;
  if (direction < 0) std::swap(ahead, behind);
  int moves = 0;
  while (ahead.likeness > best.likeness) {
    if (++moves == BeatExtent::kSlack) return {};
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
