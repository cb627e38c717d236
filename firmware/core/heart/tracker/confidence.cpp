#include "core/heart/tracker/confidence.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/fast_math.h"

namespace steadybeat {
namespace tracker {
namespace {

constexpr int kRowLength = kConfidenceInputs + kConfidenceMemory;

// These put each cue within about 2 of zero, and the trained weights depend on them. A floor keeps
// a logarithm finite where the belief is certain, or the evidence contradicts it.
constexpr float kMassFloor = 0.003F;
constexpr float kLogOddsScale = 0.2F;
constexpr float kAgreementFloor = 0.02F;
constexpr float kLogAgreementScale = 0.3F;
constexpr float kPeakScale = 3.0F;

float log_odds_cue(float mass) {
  return kLogOddsScale * fast_log2((mass + kMassFloor) / (1.0F + kMassFloor - mass));
}

// The weights are followed by their bias.
float affine(const float* weights, const float* inputs, int count) {
  static_assert(kRowLength % 4 == 0 && kConfidenceMemory % 4 == 0, "unrolled by four");
  float sum = weights[count];
  for (const float* end = inputs + count; inputs != end; inputs += 4, weights += 4) {
    sum = sum + weights[0] * inputs[0] + weights[1] * inputs[1] + weights[2] * inputs[2] +
          weights[3] * inputs[3];
  }
  return sum;
}

float softsign(float value) { return value / (1.0F + std::fabs(value)); }

}  // namespace

float ConfidenceEstimator::update(const TrackerModel& model, const Evidence& evidence,
                                  const RateDistribution& belief,
                                  const RateDistribution& likelihood, float agreement, float bpm) {
  float inputs[kRowLength];
  float* next = std::copy_n(evidence.activations, kChannels, inputs);
  next = std::copy_n(evidence.window, kWindowFeatures, next);
  *next++ = log_odds_cue(belief.mass_near(bpm));
  *next++ = log_odds_cue(likelihood.mass_near(bpm));
  *next++ = kLogAgreementScale * fast_log2(agreement + kAgreementFloor);
  *next++ = kPeakScale * belief.peak();
  std::copy_n(memory_, kConfidenceMemory, next);

  for (int i = 0; i < kConfidenceMemory; ++i) {
    const float gate = 0.5F + 0.5F * softsign(affine(model.recurrence[i], inputs, kRowLength));
    const float candidate =
        softsign(affine(model.recurrence[kConfidenceMemory + i], inputs, kRowLength));
    memory_[i] += gate * (candidate - memory_[i]);
  }
  return logistic(affine(model.confidence, memory_, kConfidenceMemory));
}

}  // namespace tracker
}  // namespace steadybeat
