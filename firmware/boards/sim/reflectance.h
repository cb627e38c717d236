// From a recording's PPG, in any unit, to the share of each light that the skin returns.
#pragma once

#include "boards/sim/track.h"

namespace steadybeat {
namespace sim {

// Red's usual level beside infrared's, as measured on a MAX30101.
constexpr double kUsualRedLevel = 0.7;

// Afterwards 1 is this skin's usual infrared, and 0 is darkness. Either track may be empty.
void to_reflectance(Track& infrared, Track& red);

}  // namespace sim
}  // namespace steadybeat
