// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/policy/planner.h"

namespace steadybeat {
namespace generated {

constexpr float kDefaultPolicyStart[] = {
    0.48F, 0.48F, 0.02F, 0.01F, 0.01F
};

constexpr float kDefaultPolicyRewards[] = {
    -15.107F, -15.107F, -65.5765F, -50.2852F, -42.4855F, -15.1149F, -15.1149F, -65.5844F, -50.2931F,
    -42.4934F, -22.2986F, -22.2986F, -66.2874F, -61.604F, -42.5046F, -22.3065F, -22.3065F,
    -66.2953F, -61.6119F, -42.5125F, -11.5231F, -11.5231F, -35.337F, -27.0684F, -36.084F, -11.531F,
    -11.531F, -35.3449F, -27.0763F, -36.0919F, -2.6303F, -2.6303F, -19.4447F, -10.9053F, -15.0366F,
    -2.6382F, -2.6382F, -19.4526F, -10.9132F, -15.0445F, -2.6303F, -2.6303F, -19.4247F, -10.9253F,
    -15.0566F, -2.6303F, -2.6303F, -19.4647F, -10.8853F, -15.0566F, -2.6303F, -2.6303F, -19.4647F,
    -10.9253F, -15.0166F, -2.5948F, -2.5948F, -19.513F, -11.2418F, -15.0551F, -2.6027F, -2.6027F,
    -19.5209F, -11.2497F, -15.063F, -2.5748F, -2.6148F, -19.513F, -11.2418F, -15.0551F, -2.6148F,
    -2.5748F, -19.513F, -11.2418F, -15.0551F, -16.4214F, -16.4214F, -36.479F, -32.2302F, -25.4912F,
    -16.4293F, -16.4293F, -36.4869F, -32.2381F, -25.4991F, -22.8941F, -22.8941F, -36.0479F,
    -36.4595F, -23.5971F, -22.902F, -22.902F, -36.0558F, -36.4674F, -23.605F, -11.858F, -11.858F,
    -20.9095F, -16.412F, -26.7675F, -11.8659F, -11.8659F, -20.9174F, -16.4199F, -26.7754F, -3.274F,
    -3.274F, -4.2111F, -2.2591F, -5.8932F, -3.2819F, -3.2819F, -4.219F, -2.267F, -5.9011F, -3.274F,
    -3.274F, -4.1911F, -2.2791F, -5.9132F, -3.274F, -3.274F, -4.2311F, -2.2391F, -5.9132F, -3.274F,
    -3.274F, -4.2311F, -2.2791F, -5.8732F, -3.2385F, -3.2385F, -4.2794F, -2.5956F, -5.9117F,
    -3.2464F, -3.2464F, -4.2873F, -2.6035F, -5.9196F, -3.2185F, -3.2585F, -4.2794F, -2.5956F,
    -5.9117F, -3.2585F, -3.2185F, -4.2794F, -2.5956F, -5.9117F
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
    18.200123F, 18.239927F, 18.247925F, 16.823263F, 16.810959F, 17.464245F, 17.455853F, 17.880907F,
    16.910067F, 16.729765F, 16.575579F, 15.598801F, 15.481637F, 16.092007F, 16.088303F, 16.9419F,
    -20.242477F, -20.2683F, -20.269054F, -4.8943033F, -5.001328F, -4.9269843F, -5.123716F,
    -20.269258F, 16.589453F, 16.580696F, 16.580343F, 25.529243F, 25.611921F, 25.576256F, 25.513226F,
    16.581116F, -25.371832F, -25.588495F, -25.60538F, -15.832602F, -15.800708F, -15.714806F,
    -15.6806135F, -25.611921F
};

constexpr PolicyTables kDefaultPolicyTables = {
    /*state_count=*/5,
    /*action_count=*/30,
    /*observation_count=*/30,
    /*vector_block_count=*/1,
    ObservationTiming::kAfterTransition,
    /*discount=*/0.95F,
    /*tie_margin=*/0.00018381444F,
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
