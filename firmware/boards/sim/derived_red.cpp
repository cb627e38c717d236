#include "boards/sim/derived_red.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "boards/sim/reflectance.h"

namespace steadybeat {
namespace sim {
namespace {

using Terms = DerivedRed::Terms;
constexpr int kTerms = DerivedRed::kTerms;

constexpr int64_t kLagsUs[DerivedRed::kLags] = {-80000, 0, 80000, 160000};
constexpr int64_t kStepUs = 40000;
constexpr int kBlockSteps = 50;
constexpr int64_t kBlockUs = kBlockSteps * kStepUs;
// A memory of 20 s. With a short one, the fit would explain the pulse as well.
constexpr double kKeptEachBlock = 0.9;
// Drift and posture, below about 0.5 Hz, are kept out of the fit.
constexpr double kDriftRate = 0.12;
// The ridge: less motion than this explains nothing, and neighbouring lags are much alike.
constexpr double kStillG = 0.02;
constexpr double kRidgeShare = 0.003;
// Below this the sensor has left the skin.
constexpr float kDimmestSkin = 0.1F;
// Far beyond any accelerometer's range, and any artefact.
constexpr float kLargestG = 100;
constexpr double kLargestMotion = 0.2;

// Returns false in a gap.
bool lagged(const Track& acc_g, int64_t time_us, Terms& out) {
  bool present = true;
  for (int lag = 0; lag < DerivedRed::kLags; ++lag) {
    Vector xyz = {};
    present &= acc_g.at(time_us - kLagsUs[lag], xyz);
    for (int axis = 0; axis < kAxes; ++axis) {
      out[lag * kAxes + axis] = std::min(std::max(xyz[axis], -kLargestG), kLargestG);
    }
  }
  return present;
}

// Least squares on what is left of both sides after their drift.
class Regression {
 public:
  void add(const Terms& terms, double target) {
    if (!continues_) {
      slow_terms_ = terms;
      slow_target_ = target;
      continues_ = true;
    }
    slow_target_ += kDriftRate * (target - slow_target_);
    Terms fast = {};
    for (int i = 0; i < kTerms; ++i) {
      slow_terms_[i] += kDriftRate * (terms[i] - slow_terms_[i]);
      fast[i] = terms[i] - slow_terms_[i];
      cross_[i] += fast[i] * (target - slow_target_);
      for (int j = 0; j <= i; ++j) gram_[i][j] += fast[i] * fast[j];
    }
  }

  void skip() { continues_ = false; }

  void forget() {
    for (int i = 0; i < kTerms; ++i) {
      cross_[i] *= kKeptEachBlock;
      for (double& product : gram_[i]) product *= kKeptEachBlock;
    }
  }

  // By Cholesky's factors.
  Terms weights() const {
    double ridge = kStillG * kStillG * kBlockSteps / (1 - kKeptEachBlock);
    for (int i = 0; i < kTerms; ++i) ridge += kRidgeShare * gram_[i][i] / kTerms;
    std::array<Terms, kTerms> lower = gram_;
    Terms solved = cross_;
    for (int i = 0; i < kTerms; ++i) {
      lower[i][i] += ridge;
      for (int j = 0; j <= i; ++j) {
        for (int k = 0; k < j; ++k) lower[i][j] -= lower[i][k] * lower[j][k];
        lower[i][j] = j < i ? lower[i][j] / lower[j][j] : std::sqrt(lower[i][i]);
      }
      for (int j = 0; j < i; ++j) solved[i] -= lower[i][j] * solved[j];
      solved[i] /= lower[i][i];
    }
    for (int i = kTerms - 1; i >= 0; --i) {
      for (int j = i + 1; j < kTerms; ++j) solved[i] -= lower[j][i] * solved[j];
      solved[i] /= lower[i][i];
    }
    return solved;
  }

 private:
  std::array<Terms, kTerms> gram_ = {};  // its lower half
  Terms cross_ = {};
  Terms slow_terms_ = {};
  double slow_target_ = 0;
  bool continues_ = false;
};

}  // namespace

void DerivedRed::fit(const Track& infrared, const Track& acc_g) {
  if (infrared.values.empty() || acc_g.values.empty()) return;
  Regression regression;
  for (int64_t start_us = 0; start_us <= infrared.time_us.back(); start_us += kBlockUs) {
    Terms means_g = {};
    regression.forget();
    for (int64_t time_us = start_us; time_us < start_us + kBlockUs; time_us += kStepUs) {
      Terms terms = {};
      Vector light = {};
      if (lagged(acc_g, time_us, terms) && infrared.at(time_us, light) && light[0] > kDimmestSkin) {
        regression.add(terms, std::log(light[0]));
      } else {
        regression.skip();
      }
      for (int i = 0; i < kTerms; ++i) means_g[i] += terms[i] / kBlockSteps;
    }
    blocks_.push_back({regression.weights(), means_g});
  }
}

float DerivedRed::reflectance(int64_t time_us, float infrared, const Track& acc_g) const {
  double motion = 0;
  Terms terms = {};
  if (!blocks_.empty() && lagged(acc_g, time_us, terms)) {
    const auto explained = [&](size_t index) {
      const Block& block = blocks_[std::min(index, blocks_.size() - 1)];
      double sum = 0;
      for (int i = 0; i < kTerms; ++i) sum += block.weights[i] * (terms[i] - block.means_g[i]);
      return sum;
    };
    // Each block fades into the next, so that a new fit leaves no step.
    const auto index = static_cast<size_t>(time_us / kBlockUs);
    const double share = static_cast<double>(time_us % kBlockUs) / kBlockUs;
    motion = (1 - share) * explained(index) + share * explained(index + 1);
    motion = std::min(std::max(motion, -kLargestMotion), kLargestMotion);
  }
  // The root halves every relative swing.
  return static_cast<float>(kUsualRedLevel * std::sqrt(infrared * (1 + motion)));
}

}  // namespace sim
}  // namespace steadybeat
