// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/policy/planner.h"

namespace steadybeat {
namespace generated {

constexpr float kDefaultPolicyStart[] = {
    0.48F, 0.48F, 0.02F, 0.01F, 0.01F
};

constexpr float kDefaultPolicyRewards[] = {
    -15.9937F, -15.9937F, -65.8289F, -49.5442F, -42.532F, -16.0016F, -16.0016F, -65.8368F,
    -49.5521F, -42.5399F, -22.4384F, -22.4384F, -66.2909F, -61.8821F, -42.3381F, -22.4463F,
    -22.4463F, -66.2988F, -61.89F, -42.346F, -11.0291F, -11.0291F, -35.2572F, -27.3837F, -37.9178F,
    -11.037F, -11.037F, -35.2651F, -27.3916F, -37.9257F, -2.5356F, -2.5356F, -20.0356F, -11.0988F,
    -15.2518F, -2.5435F, -2.5435F, -20.0435F, -11.1067F, -15.2597F, -2.5356F, -2.5356F, -20.0156F,
    -11.1188F, -15.2718F, -2.5356F, -2.5356F, -20.0556F, -11.0788F, -15.2718F, -2.5356F, -2.5356F,
    -20.0556F, -11.1188F, -15.2318F, -2.5F, -2.5F, -20.1047F, -11.4354F, -15.2711F, -2.5079F,
    -2.5079F, -20.1126F, -11.4433F, -15.279F, -2.48F, -2.52F, -20.1047F, -11.4354F, -15.2711F,
    -2.52F, -2.48F, -20.1047F, -11.4354F, -15.2711F, -16.4231F, -16.4231F, -36.4799F, -32.2304F,
    -25.4921F, -16.431F, -16.431F, -36.4878F, -32.2383F, -25.5F, -22.8972F, -22.8972F, -36.0477F,
    -36.462F, -23.5969F, -22.9051F, -22.9051F, -36.0556F, -36.4699F, -23.6048F, -11.8605F,
    -11.8605F, -20.9102F, -16.4101F, -26.7682F, -11.8684F, -11.8684F, -20.9181F, -16.418F,
    -26.7761F, -3.2751F, -3.2751F, -4.2117F, -2.2595F, -5.8938F, -3.283F, -3.283F, -4.2196F,
    -2.2674F, -5.9017F, -3.2751F, -3.2751F, -4.1917F, -2.2795F, -5.9138F, -3.2751F, -3.2751F,
    -4.2317F, -2.2395F, -5.9138F, -3.2751F, -3.2751F, -4.2317F, -2.2795F, -5.8738F, -3.2396F,
    -3.2396F, -4.2807F, -2.5961F, -5.913F, -3.2475F, -3.2475F, -4.2886F, -2.604F, -5.9209F,
    -3.2196F, -3.2596F, -4.2807F, -2.5961F, -5.913F, -3.2596F, -3.2196F, -4.2807F, -2.5961F, -5.913F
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
    19.635366F, 19.673763F, 19.546139F, 19.264784F, 18.054274F, 18.023064F, 18.777922F, 18.786274F,
    18.230465F, 17.959757F, 18.25001F, 18.26935F, 16.754143F, 16.723188F, 17.301537F, 17.331472F,
    -20.781076F, -20.805708F, -20.804588F, -20.805696F, -4.838597F, -4.911246F, -4.9926825F,
    -4.864016F, 16.373499F, 16.365263F, 16.366282F, 16.365734F, 25.506313F, 25.588928F, 25.469034F,
    25.557991F, -25.346424F, -25.575184F, -25.58559F, -25.588928F, -15.579126F, -15.515678F,
    -15.424367F, -15.462791F
};

constexpr PolicyTables kDefaultPolicyTables = {
    /*state_count=*/5,
    /*action_count=*/30,
    /*observation_count=*/30,
    /*vector_block_count=*/1,
    ObservationTiming::kAfterTransition,
    /*discount=*/0.95F,
    /*tie_margin=*/0.00018377545F,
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
