#include "boards/sim/track.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>

namespace steadybeat {
namespace sim {

void Track::add(int64_t at_us, const Vector& value) {
  if (!std::isfinite(value[0] + value[1] + value[2])) return;
  time_us.push_back(at_us);
  values.push_back(value);
}

bool Track::at(int64_t at_us, Vector& out) const {
  if (values.empty()) return false;
  const size_t next = std::upper_bound(time_us.begin(), time_us.end(), at_us) - time_us.begin();
  if (next == 0 || next == time_us.size()) {
    const size_t edge = next == 0 ? 0 : next - 1;
    out = values[edge];
    return std::abs(at_us - time_us[edge]) <= kLongestBridgeUs;
  }
  const int64_t span_us = time_us[next] - time_us[next - 1];
  const double share =
      static_cast<double>(at_us - time_us[next - 1]) / static_cast<double>(span_us);
  for (size_t axis = 0; axis < out.size(); ++axis) {
    const double before = values[next - 1][axis];
    out[axis] = static_cast<float>(before + share * (values[next][axis] - before));
  }
  return span_us <= kLongestBridgeUs;
}

}  // namespace sim
}  // namespace steadybeat
