// A red light for a recording that has only one: half of its pulse, and nearly all of its motion.
// Motion is whatever a slow regression on the acceleration explains, so the rest is halved too.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "boards/sim/track.h"

namespace steadybeat {
namespace sim {

class DerivedRed {
 public:
  static constexpr int kLags = 4;
  static constexpr int kTerms = kLags * kAxes;
  using Terms = std::array<double, kTerms>;

  // Takes infrared as reflectance. With no acceleration, nothing counts as motion.
  void fit(const Track& infrared, const Track& acc_g);
  float reflectance(int64_t time_us, float infrared, const Track& acc_g) const;

 private:
  struct Block {
    Terms weights;
    Terms means_g;
  };

  std::vector<Block> blocks_;
};

}  // namespace sim
}  // namespace steadybeat
