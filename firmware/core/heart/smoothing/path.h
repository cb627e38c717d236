// The likeliest rate at each second of a stretch, given all of it.
#pragma once

#include "core/heart/smoothing/second.h"

namespace steadybeat {
namespace smoothing {

// Sets each second's belief and path_bpm.
void find_path(const TrackerModel& model, const Stretch& stretch);

}  // namespace smoothing
}  // namespace steadybeat
