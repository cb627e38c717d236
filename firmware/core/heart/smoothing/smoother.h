// Revises a stretch's readings with hindsight. docs/smoothing.md gives the method and its error.
#pragma once

#include "core/heart/smoothing/second.h"

namespace steadybeat {
namespace smoothing {

// Whether this second can be in a stretch. A brief gap in the samples can, as it can in a track.
bool is_unbroken(const Reading& live, const Notes& notes);

// `readings` are the stretch's live ones. Those that have no rate stay as they are.
void smooth(const TrackerModel& model, const Stretch& stretch, Reading* readings);

}  // namespace smoothing
}  // namespace steadybeat
