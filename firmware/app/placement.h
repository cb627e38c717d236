// What follows from where the device is worn. docs/hardware.md shows how it sits.
#pragma once

#include <cstdint>

#include "app/settings.h"

namespace steadybeat {

struct PlacementSpec {
  float axis_signs[3];       // from the board's frame to the body's
  uint8_t starting_current;  // of the LED, in steps of 0.2 mA
  uint8_t body_location;     // Bluetooth's number
  bool reads_oxygen;         // and so keeps red lit
};

// The sensor is under the board, and the USB socket points to the elbow.
constexpr PlacementSpec kPlacements[kPlacementCount] = {
    {{-1.0F, -1.0F, 1.0F}, 50, 2, false},  // on the back of the wrist
    {{-1.0F, 1.0F, -1.0F}, 31, 3, true},   // on the pad of a finger, and so upside down
};

inline const PlacementSpec& spec_of(Placement placement) {
  return kPlacements[static_cast<int>(placement)];
}

}  // namespace steadybeat
