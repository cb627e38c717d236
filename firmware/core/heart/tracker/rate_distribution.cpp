#include "core/heart/tracker/rate_distribution.h"

#include <algorithm>
#include <cstring>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

constexpr float kNearBpm = 7.3F;  // five places either side

// Likelihoods this far below the best are all as good as impossible, and need no exponential.
constexpr float kLowestLogarithm = -16.0F;
constexpr float kLowestLikelihood = 1.1e-7F;

// A rate with less than this many times what a jump gives it is not worth spreading.
constexpr float kNegligibleFloors = 4.0F;

// The exponentials of the values less their largest. Returns their sum.
float exponentiate(const float* logarithms, int count, float* out) {
  const float largest = largest_of(logarithms, count);
  float sum = 0.0F;
  for (int i = 0; i < count; ++i) {
    const float logarithm = logarithms[i] - largest;
    sum += out[i] =
        logarithm > kLowestLogarithm ? fast_exp2(kLog2OfE * logarithm) : kLowestLikelihood;
  }
  return sum;
}

float place_of(float bpm) { return (bpm - kFirstRateBpm) / kBpmPerRate; }

}  // namespace

RateDistribution RateDistribution::uniform() {
  RateDistribution result;
  std::fill(result.values_, result.values_ + kRates, 1.0F / kRates);
  return result;
}

RateDistribution RateDistribution::around(float bpm) {
  constexpr float kSpreadPlaces = 1.5F;  // about 2 BPM
  const float middle = place_of(bpm);
  float logarithms[kRates];
  for (int i = 0; i < kRates; ++i) {
    const float distance = (static_cast<float>(i) - middle) * (1.0F / kSpreadPlaces);
    logarithms[i] = -0.5F * distance * distance;
  }
  return from_logarithms(logarithms);
}

RateDistribution RateDistribution::from_logarithms(const float* logarithms) {
  RateDistribution result;
  result.scale(1.0F / exponentiate(logarithms, kRates, result.values_));
  return result;
}

void RateDistribution::predict(const TrackerModel& model, const float* window) {
  float chances[kSteps];
  for (int step = 0; step < kSteps; ++step) {
    float sum = model.step[step][kWindowFeatures];
    for (int i = 0; i < kWindowFeatures; ++i) sum += model.step[step][i] * window[i];
    chances[step] = sum;
  }
  const float scale = 1.0F / exponentiate(chances, kSteps, chances);

  // Most rates hold next to nothing, so spreading from the few that matter saves most of the work.
  const float floor = model.jump / kRates;
  float spread[kRates + 2 * kLongestStep];
  std::fill(spread, spread + kRates + 2 * kLongestStep, floor);
  for (int from = 0; from < kRates; ++from) {
    float* to = spread + from;
    if (values_[from] < kNegligibleFloors * floor) {
      to[kLongestStep] += values_[from];
      continue;
    }
    const float mass = scale * values_[from];
    for (int step = 0; step < kSteps; ++step) to[step] += mass * chances[step];
  }
  std::memcpy(values_, spread + kLongestStep, sizeof values_);
}

void RateDistribution::diffuse(float step_bpm, float jump) {
  constexpr int kReach = 8;  // about 12 BPM
  constexpr int kWidth = 2 * kReach + 1;
  float chances[kWidth];
  for (int step = 0; step < kWidth; ++step) {
    const float distance = static_cast<float>(step - kReach) * kBpmPerRate / step_bpm;
    chances[step] = -0.5F * distance * distance;
  }
  scale(1.0F / exponentiate(chances, kWidth, chances));
  float before[kRates + 2 * kReach] = {};
  std::copy_n(values_, kRates, before + kReach);
  std::fill_n(values_, kRates, jump / kRates);
  for (int step = 0; step < kWidth; ++step) {
    for (int i = 0; i < kRates; ++i) values_[i] += chances[step] * before[i + step];
  }
}

float RateDistribution::update(const RateDistribution& likelihood) {
  float sum = 0.0F;
  for (int i = 0; i < kRates; ++i) sum += values_[i] *= likelihood.values_[i];
  scale(1.0F / sum);
  return sum * kRates;
}

float RateDistribution::median_bpm() const {
  float missing = 0.5F;
  int i = 0;
  for (; i < kRates - 1 && values_[i] < missing; ++i) missing -= values_[i];
  return kFirstRateBpm + kBpmPerRate * (static_cast<float>(i) - 0.5F + missing / values_[i]);
}

float RateDistribution::mass_near(float bpm) const {
  const int first = std::max(0, static_cast<int>(place_of(bpm - kNearBpm) + 1.0F));
  const int last = std::min(kRates - 1, static_cast<int>(place_of(bpm + kNearBpm)));
  float sum = 0.0F;
  for (int i = first; i <= last; ++i) sum += values_[i];
  return std::min(sum, 1.0F);
}

float RateDistribution::peak() const { return largest_of(values_, kRates); }

void RateDistribution::scale(float factor) {
  for (float& value : values_) value *= factor;
}

}  // namespace tracker
}  // namespace steadybeat
