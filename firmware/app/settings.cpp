#include "app/settings.h"

namespace steadybeat {

void encode_settings(const Settings& settings, uint8_t* out) {
  out[0] = static_cast<uint8_t>(settings.policy);
  out[1] = static_cast<uint8_t>(settings.method);
  out[2] = static_cast<uint8_t>(settings.placement);
  out[3] = settings.swap_red_infrared ? 1 : 0;
  out[4] = settings.hold_rate ? 1 : 0;
}

bool decode_settings(const uint8_t* bytes, size_t length, Settings& settings) {
  if (length != kSettingsBytes && length != kFirstSettingsBytes) return false;
  const uint8_t hold_rate = length == kSettingsBytes ? bytes[4] : uint8_t{settings.hold_rate};
  if (bytes[0] >= kPolicyCount || bytes[1] > static_cast<uint8_t>(Method::kSlowTracker) ||
      bytes[2] >= kPlacementCount || bytes[3] > 1 || hold_rate > 1) {
    return false;
  }
  settings = {static_cast<PolicyChoice>(bytes[0]), static_cast<Method>(bytes[1]),
              static_cast<Placement>(bytes[2]), bytes[3] == 1, hold_rate == 1};
  return true;
}

}  // namespace steadybeat
