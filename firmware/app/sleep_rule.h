// When the pulse sensor sleeps. The level of light cannot tell skin from a desk, so the core's
// verdict decides. docs/firmware.md follows it.
#pragma once

#include "core/reading.h"
#include "drivers/pulse_sensor.h"

namespace steadybeat {

// What the last second brought, beside its reading.
struct Surroundings {
  float motion_g;
  bool level_changed;
  bool looks_uncovered;
  bool recording;  // a host takes raw samples
};

class SleepRule {
 public:
  // Call with each reading, and the sensor's mode. Returns the mode from now on.
  PulseMode step(PulseMode mode, const Reading& reading, const Surroundings& around);

 private:
  PulseMode decide(const Reading& reading, bool disturbed);

  PulseMode mode_ = PulseMode::kAwake;
  int seconds_ = 0;  // in this mode, with no pulse and no disturbance
  int no_contact_s_ = 0;
  int pulse_s_ = 0;  // since the level of light last changed
  int still_s_ = 0;
  int failed_tries_ = 0;
  bool recording_ = false;
};

}  // namespace steadybeat
