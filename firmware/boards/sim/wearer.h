// A recording, as the light and the motion that reach the simulated chips.
#pragma once

#include <array>
#include <cstdint>

#include "app/settings.h"
#include "boards/sim/track.h"
#include "core/light/light.h"

namespace steadybeat {
namespace sim {

struct Tracks {
  // The first channel stands in for an infrared that the layout lacks.
  void add_ppg(int64_t at_us, const float* channels, const PpgLayout& layout);

  Track infrared;  // in any unit, with or without its DC level
  Track red;
  bool has_red = false;         // it may still be empty, as a dead LED leaves it
  std::array<Track, 3> motion;  // in the body frame, in the order of MotionSensor
};

// Where the recording has a gap, so does the chip that it feeds. A motion sensor that it lacks lies
// still. At its end it starts again if `loop` is set; otherwise the device is taken off.
class Wearer {
 public:
  Wearer(Tracks tracks, Placement placement, bool loop);

  // The light that comes back, where 1 is this skin's usual and 0 is darkness. False in a gap.
  bool infrared(int64_t time_us, float& out) const;
  // On infrared's scale, and dark in a gap.
  float red(int64_t time_us) const;
  // In the board's frame. False in a gap, where `out` is still filled.
  bool motion(MotionSensor sensor, int64_t time_us, Vector& out) const;

  bool is_taken_off(int64_t time_us) const;
  int64_t duration_us() const { return duration_us_; }

 private:
  int64_t in_recording(int64_t time_us) const;

  Tracks tracks_;
  Placement placement_;
  bool loop_;
  int64_t duration_us_ = 1;
};

}  // namespace sim
}  // namespace steadybeat
