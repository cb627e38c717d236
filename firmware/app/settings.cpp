#include "app/settings.h"

#include <algorithm>

namespace steadybeat {

void encode_settings(const Settings& settings, uint8_t* out) {
  out[0] = static_cast<uint8_t>(settings.policy);
  out[1] = static_cast<uint8_t>(settings.method);
  out[2] = static_cast<uint8_t>(settings.placement);
  out[3] = settings.swap_red_infrared ? 1 : 0;
  out[4] = settings.hold_rate ? 1 : 0;
  out[5] = settings.store_workouts ? 1 : 0;
}

bool decode_settings(const uint8_t* bytes, size_t length, Settings& settings) {
  if (length < kFirstSettingsBytes || length > kSettingsBytes) return false;
  uint8_t all[kSettingsBytes];
  encode_settings(settings, all);
  std::copy_n(bytes, length, all);
  if (all[0] >= kPolicyCount || all[1] > static_cast<uint8_t>(Method::kSlowTracker) ||
      all[2] >= kPlacementCount || all[3] > 1 || all[4] > 1 || all[5] > 1) {
    return false;
  }
  settings = {static_cast<PolicyChoice>(all[0]),
              static_cast<Method>(all[1]),
              static_cast<Placement>(all[2]),
              all[3] == 1,
              all[4] == 1,
              all[5] == 1};
  return true;
}

}  // namespace steadybeat
