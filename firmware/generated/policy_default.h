// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/policy/planner.h"

namespace steadybeat {
namespace generated {

constexpr float kDefaultPolicyStart[] = {
    0.48F, 0.48F, 0.02F, 0.01F, 0.01F
};

constexpr float kDefaultPolicyRewards[] = {
    -5.4041F, -5.4041F, -67.6041F, -47.3118F, -42.5789F, -5.412F, -5.412F, -67.612F, -47.3197F,
    -42.5868F, -6.7945F, -6.7945F, -66.873F, -60.1981F, -42.821F, -6.8024F, -6.8024F, -66.8809F,
    -60.206F, -42.8289F, -3.9988F, -3.9988F, -35.3151F, -25.3733F, -36.2374F, -4.0067F, -4.0067F,
    -35.323F, -25.3812F, -36.2453F, -0.9691F, -0.9691F, -13.0027F, -8.9432F, -12.6454F, -0.977F,
    -0.977F, -13.0106F, -8.9511F, -12.6533F, -0.9691F, -0.9691F, -12.9827F, -8.9632F, -12.6654F,
    -0.9691F, -0.9691F, -13.0227F, -8.9232F, -12.6654F, -0.9691F, -0.9691F, -13.0227F, -8.9632F,
    -12.6254F, -0.936F, -0.936F, -13.0411F, -9.2108F, -13.0464F, -0.9439F, -0.9439F, -13.049F,
    -9.2187F, -13.0543F, -0.916F, -0.956F, -13.0411F, -9.2108F, -13.0464F, -0.956F, -0.916F,
    -13.0411F, -9.2108F, -13.0464F, -5.7038F, -5.7038F, -36.6075F, -32.3591F, -25.6197F, -5.7117F,
    -5.7117F, -36.6154F, -32.367F, -25.6276F, -7.3713F, -7.3713F, -36.1788F, -36.5894F, -23.728F,
    -7.3792F, -7.3792F, -36.1867F, -36.5973F, -23.7359F, -5.0494F, -5.0494F, -21.0389F, -16.5386F,
    -26.8969F, -5.0573F, -5.0573F, -21.0468F, -16.5465F, -26.9048F, -1.9449F, -1.9449F, -3.7634F,
    -2.4065F, -5.6761F, -1.9528F, -1.9528F, -3.7713F, -2.4144F, -5.684F, -1.9449F, -1.9449F,
    -3.7434F, -2.4265F, -5.6961F, -1.9449F, -1.9449F, -3.7834F, -2.3865F, -5.6961F, -1.9449F,
    -1.9449F, -3.7834F, -2.4265F, -5.6561F, -1.9118F, -1.9118F, -3.8018F, -2.6741F, -6.077F,
    -1.9197F, -1.9197F, -3.8097F, -2.682F, -6.0849F, -1.8918F, -1.9318F, -3.8018F, -2.6741F,
    -6.077F, -1.9318F, -1.8918F, -3.8018F, -2.6741F, -6.077F
};

constexpr uint8_t kDefaultPolicyDynamicsOf[] = {
    0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0
};

constexpr uint8_t kDefaultPolicyTransitionOf[] = {
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0
};

constexpr float kDefaultPolicyTransitions[] = {
    0.98333335F, 0.00625F, 0.004166667F, 0.0020833334F, 0.0125F, 0.004166667F, 0.975F, 0.004166667F,
    0.0020833334F, 0.0125F, 0.004166667F, 0.00625F, 0.98333335F, 0.0020833334F, 0.0125F,
    0.004166667F, 0.00625F, 0.004166667F, 0.9916667F, 0.0125F, 0.004166667F, 0.00625F, 0.004166667F,
    0.0020833334F, 0.95F
};

constexpr uint16_t kDefaultPolicyRowSpans[] = {
    0, 6, 6, 30, 0, 6, 6, 30, 0, 6, 6, 30, 0, 6, 6, 30, 0, 6, 0, 6, 0, 6, 0, 6, 6, 30, 0, 6, 0, 6,
    0, 6, 6, 30, 0, 6, 6, 30, 0, 6, 6, 30, 0, 6, 6, 30, 0, 6, 0, 6, 0, 6, 0, 6, 6, 30, 0, 6, 0, 6
};

constexpr uint8_t kDefaultPolicyRowObservations[] = {
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25,
    26, 27, 28, 29
};

constexpr float kDefaultPolicyLikelihoods[] = {
    0.913F, 0.8302F, 0.001F, 0.0011F, 0.001F, 0.083F, 0.1658F, 0.001F, 0.0012F, 0.0789F, 0.001F,
    0.001F, 0.001F, 0.0015F, 0.1588F, 0.001F, 0.001F, 0.8835F, 0.0104F, 0.511F, 0.001F, 0.001F,
    0.092F, 0.0458F, 0.1358F, 0.001F, 0.001F, 0.0215F, 0.94F, 0.1145F, 0.8753844F, 0.04126094F,
    4.9e-06F, 5.94e-06F, 0.0006205F, 0.0289421F, 0.77864456F, 9.9e-06F, 1.76e-06F, 6.48e-05F,
    0.0069388F, 0.00946428F, 0.000984F, 5.94e-06F, 0.0002305F, 0.0017347F, 0.0008302F, 1.2e-06F,
    0.00108636F, 8.42e-05F, 0.0795804F, 0.00824026F, 4.9e-06F, 6.48e-06F, 0.04895745F, 0.0026311F,
    0.15550382F, 9.9e-06F, 1.92e-06F, 0.00511272F, 0.0006308F, 0.00189012F, 0.000984F, 6.48e-06F,
    0.01818645F, 0.0001577F, 0.0001658F, 1.2e-06F, 0.00118512F, 0.00664338F, 0.0009588F, 4.97e-05F,
    4.9e-06F, 8.1e-06F, 0.0985354F, 3.17e-05F, 0.0009379F, 9.9e-06F, 2.4e-06F, 0.01029024F,
    7.6e-06F, 1.14e-05F, 0.000984F, 8.1e-06F, 0.0366034F, 1.9e-06F, 1e-06F, 1.2e-06F, 0.0014814F,
    0.01337096F, 0.0009588F, 4.97e-05F, 0.00432915F, 5.616e-05F, 0.3170755F, 3.17e-05F, 0.0009379F,
    0.00874665F, 1.664e-05F, 0.0331128F, 7.6e-06F, 1.14e-05F, 0.869364F, 5.616e-05F, 0.1177855F,
    1.9e-06F, 1e-06F, 0.0010602F, 0.01027104F, 0.0430262F, 0.0009588F, 4.97e-05F, 0.0004508F,
    0.00024732F, 0.0842639F, 3.17e-05F, 0.0009379F, 0.0009108F, 7.328e-05F, 0.00879984F, 7.6e-06F,
    1.14e-05F, 0.090528F, 0.00024732F, 0.0313019F, 1.9e-06F, 1e-06F, 0.0001104F, 0.04523208F,
    0.01143436F, 0.0009588F, 4.97e-05F, 0.00010535F, 0.005076F, 0.07104725F, 3.17e-05F, 0.0009379F,
    0.00021285F, 0.001504F, 0.0074196F, 7.6e-06F, 1.14e-05F, 0.021156F, 0.005076F, 0.02639225F,
    1.9e-06F, 1e-06F, 2.58e-05F, 0.928344F, 0.0096409F
};

constexpr float kDefaultPolicyVectors[] = {
    29.917746F, 29.948256F, 29.566662F, 28.802464F, 27.964426F, 27.962488F, 28.798845F, 29.883026F,
    26.99127F, 26.736404F, 27.042253F, 25.826466F, 25.06653F, 25.069925F, 25.795877F, 27.015467F,
    -19.892166F, -19.901567F, -19.902205F, -10.59863F, -10.567441F, -10.633773F, -10.768631F,
    -19.903074F, 2.45594F, 2.4507647F, 2.4342349F, 9.241417F, 9.212374F, 9.2937765F, 9.180984F,
    2.4451296F, -29.766764F, -29.82233F, -29.857716F, -21.872541F, -22.011827F, -21.945267F,
    -21.836746F, -29.948256F
};

constexpr PolicyTables kDefaultPolicyTables = {
    /*state_count=*/5,
    /*action_count=*/30,
    /*observation_count=*/30,
    /*vector_block_count=*/1,
    ObservationTiming::kAfterTransition,
    /*discount=*/0.95F,
    /*tie_margin=*/0.0001951205F,
    kDefaultPolicyStart,
    kDefaultPolicyRewards,
    kDefaultPolicyDynamicsOf,
    kDefaultPolicyTransitionOf,
    kDefaultPolicyTransitions,
    kDefaultPolicyRowSpans,
    kDefaultPolicyRowObservations,
    kDefaultPolicyLikelihoods,
    kDefaultPolicyVectors,
};

constexpr Activity kDefaultPolicyStates[] = {
    Activity::kSit,
    Activity::kStand,
    Activity::kWalk,
    Activity::kRun,
    Activity::kUnknown,
};

constexpr ActionMeaning kDefaultPolicyActions[] = {
    {Estimator::kPeaks, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kPeaks, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kWalk, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kWalk, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kRun, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kRun, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kPeaks, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kPeaks, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/true},
    {Estimator::kWalk, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kWalk, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/true},
    {Estimator::kRun, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kRun, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/true},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/true},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/true},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
    {Estimator::kSlowTracker, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/true},
};

constexpr ObservationMeaning kDefaultPolicyObservations[] = {
    {Activity::kUnknown, 0},
    {Activity::kUnknown, 1},
    {Activity::kUnknown, 2},
    {Activity::kUnknown, 3},
    {Activity::kUnknown, 4},
    {Activity::kUnknown, 5},
    {Activity::kSit, 0},
    {Activity::kStand, 0},
    {Activity::kWalk, 0},
    {Activity::kRun, 0},
    {Activity::kSit, 1},
    {Activity::kStand, 1},
    {Activity::kWalk, 1},
    {Activity::kRun, 1},
    {Activity::kSit, 2},
    {Activity::kStand, 2},
    {Activity::kWalk, 2},
    {Activity::kRun, 2},
    {Activity::kSit, 3},
    {Activity::kStand, 3},
    {Activity::kWalk, 3},
    {Activity::kRun, 3},
    {Activity::kSit, 4},
    {Activity::kStand, 4},
    {Activity::kWalk, 4},
    {Activity::kRun, 4},
    {Activity::kSit, 5},
    {Activity::kStand, 5},
    {Activity::kWalk, 5},
    {Activity::kRun, 5},
};

constexpr float kDefaultPolicyMotionEdgesG[] = {
    0.03F, 0.05F, 0.1F, 0.5F, 0.8F
};

constexpr DevicePolicy kDefaultPolicy = {
    kDefaultPolicyTables,
    kDefaultPolicyStates,
    kDefaultPolicyActions,
    kDefaultPolicyObservations,
    /*motion_edge_count=*/5,
    kDefaultPolicyMotionEdgesG,
};

}  // namespace generated
}  // namespace steadybeat
