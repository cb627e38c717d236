// The numbers that the tracker's network works in.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "core/dsp/inline.h"

namespace steadybeat {
namespace tracker {

// Features, activations and weights are 16-bit numbers with this many bits after the point.
constexpr int kFractionBits = 10;
constexpr float kOne = 1 << kFractionBits;

// Limits what one outlier can do to the network's sums.
constexpr float kLargestValue = 3.0F;
constexpr auto kLargestFeature = static_cast<int32_t>(kLargestValue * kOne);

// Scales magnitudes to fixed point, into every `stride`-th element.
inline void quantise(const float* magnitudes, int count, float unit, int16_t* out, int stride) {
  const float scale = kOne / unit;
  for (int k = 0; k < count; ++k, out += stride) {
    *out = static_cast<int16_t>(
        std::min(static_cast<int32_t>(magnitudes[k] * scale), int32_t{kLargestFeature}));
  }
}

// A quarter of log2 in fixed point. A float's bits are its logarithm to within 0.09.
STEADYBEAT_INLINE int16_t quarter_log2(float value) {
  int32_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return static_cast<int16_t>((bits >> (23 + 2 - kFractionBits)) - (127 << (kFractionBits - 2)));
}

}  // namespace tracker
}  // namespace steadybeat
