// What a user can change over USB. The enums' numbers are stored and sent, so they never change.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/pipeline.h"

namespace steadybeat {

enum class PolicyChoice : uint8_t { kDefault, kFft, kPaperA, kPaperB };
constexpr int kPolicyCount = 4;

enum class Placement : uint8_t { kWrist, kFinger };
constexpr int kPlacementCount = 2;

struct Settings {
  PolicyChoice policy = PolicyChoice::kDefault;
  Method method = Method::kAuto;
  Placement placement = Placement::kWrist;
  bool swap_red_infrared = false;
  bool hold_rate = true;  // see RateHold
  bool store_workouts = true;
};

constexpr int kSettingsBytes = 6;
// All that release 0.1.0 sends, stores and accepts.
constexpr int kFirstSettingsBytes = 4;

void encode_settings(const Settings& settings, uint8_t* out);
// `length` lies between the two above, and the settings beyond it stay as they are. Returns false,
// and changes nothing, for another length or a value out of range.
bool decode_settings(const uint8_t* bytes, size_t length, Settings& settings);

// Whether the sensors and the signal path work alike under both.
inline bool measure_alike(const Settings& a, const Settings& b) {
  return a.policy == b.policy && a.method == b.method && a.placement == b.placement &&
         a.swap_red_infrared == b.swap_red_infrared;
}

inline bool operator==(const Settings& a, const Settings& b) {
  return measure_alike(a, b) && a.hold_rate == b.hold_rate && a.store_workouts == b.store_workouts;
}

}  // namespace steadybeat
