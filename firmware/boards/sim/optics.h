// The light that reaches the simulated MAX30102, in counts of its 4096 nA range.
#pragma once

#include <cstdint>
#include <random>

#include "boards/sim/faults.h"
#include "boards/sim/wearer.h"

namespace steadybeat {
namespace sim {

struct ReturnedLight {
  double infrared;  // for each step of LED current
  double red;
  double noise;  // a recording brings its own
};

class Optics {
 public:
  // NOLINTNEXTLINE(bugprone-random-generator-seed): every run must draw the same numbers
  Optics(const Faults& faults, const Wearer& wearer) : faults_(faults), wearer_(wearer) {}

  // Returns false in a gap of the recording.
  bool returned(int64_t time_us, ReturnedLight& out);
  // What the chip's cancelling of ambient light leaves in one conversion.
  double stray(double time_us) const;

 private:
  double noise();

  const Faults& faults_;
  const Wearer& wearer_;
  std::minstd_rand random_;
};

}  // namespace sim
}  // namespace steadybeat
