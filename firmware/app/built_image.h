// The image that the generated headers and the build flags describe. Include it from one file only.
#pragma once

#include "app/image.h"
#include "generated/activity_model.h"
#include "generated/filter_parameters.h"
#include "generated/policy_default.h"
#include "generated/policy_fft.h"
#include "generated/policy_paper_a.h"
#include "generated/policy_paper_b.h"
#include "generated/tracker_model.h"

// Each names an enumerator, as in -DSTEADYBEAT_PLACEMENT=kFinger.
#ifndef STEADYBEAT_POLICY
#define STEADYBEAT_POLICY kDefault
#endif
#ifndef STEADYBEAT_METHOD
#define STEADYBEAT_METHOD kAuto
#endif
#ifndef STEADYBEAT_PLACEMENT
#define STEADYBEAT_PLACEMENT kWrist
#endif
// Each is 0 or 1.
#ifndef STEADYBEAT_SWAP_RED_INFRARED
#define STEADYBEAT_SWAP_RED_INFRARED 0
#endif
#ifndef STEADYBEAT_HOLD_RATE
#define STEADYBEAT_HOLD_RATE 1
#endif
#ifndef STEADYBEAT_STORE_WORKOUTS
#define STEADYBEAT_STORE_WORKOUTS 1
#endif

namespace steadybeat {

static inline Image built_image(Int8Network& activity_network) {
  return {{&generated::kDefaultPolicy, &generated::kFftPolicy, &generated::kPaperAPolicy,
           &generated::kPaperBPolicy},
          {&generated::kFilterParameters, &generated::kFingerFilterParameters},
          &generated::kTrackerModel,
          &generated::kActivityInput,
          &activity_network,
          {PolicyChoice::STEADYBEAT_POLICY, Method::STEADYBEAT_METHOD,
           Placement::STEADYBEAT_PLACEMENT, STEADYBEAT_SWAP_RED_INFRARED != 0,
           STEADYBEAT_HOLD_RATE != 0, STEADYBEAT_STORE_WORKOUTS != 0}};
}

}  // namespace steadybeat
