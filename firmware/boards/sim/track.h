// One sensor's samples in a recording.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/dsp/signal_history.h"

namespace steadybeat {
namespace sim {

using Vector = std::array<float, kAxes>;

// The times never fall. A light uses the first value alone.
struct Track {
  // Passes over a sample that is not finite.
  void add(int64_t at_us, const Vector& value);
  // Interpolates. False in a gap, where `out` is still filled unless the track is empty.
  bool at(int64_t at_us, Vector& out) const;

  std::vector<int64_t> time_us;
  std::vector<Vector> values;
};

}  // namespace sim
}  // namespace steadybeat
