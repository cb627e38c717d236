// Which PPG channel is which light.
#pragma once

#include <cstdint>

#include "core/dsp/signal_history.h"

namespace steadybeat {

enum class Light : uint8_t { kUnknown, kInfrared, kRed, kGreen };

constexpr int kNoChannel = -1;

struct PpgLayout {
  int channels;  // 1 to kMaxPpgChannels
  Light lights[kMaxPpgChannels];

  // The first channel of that light, or kNoChannel.
  int channel_of(Light light) const {
    for (int c = 0; c < channels; ++c) {
      if (lights[c] == light) return c;
    }
    return kNoChannel;
  }

  bool has_red_and_infrared() const {
    return channel_of(Light::kInfrared) != kNoChannel && channel_of(Light::kRed) != kNoChannel;
  }
};

// The MAX30102's.
constexpr PpgLayout kInfraredAndRed = {2, {Light::kInfrared, Light::kRed}};

}  // namespace steadybeat
