// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/policy/planner.h"

namespace steadybeat {
namespace generated {

constexpr float kFftPolicyStart[] = {
    0.25F, 0.25F, 0.25F, 0.25F
};

constexpr float kFftPolicyRewards[] = {
    -0.5F, -0.5F, -0.5F, -0.5F, 1.0F, 1.0F, 0.0F, 0.0F, -0.2F, -0.2F, 0.8F, -0.2F, -0.2F, -0.2F,
    -0.2F, 0.8F
};

constexpr uint8_t kFftPolicyDynamicsOf[] = {
    0, 1, 1, 1
};

constexpr uint8_t kFftPolicyTransitionOf[] = {
    0, 0, 0, 0
};

constexpr float kFftPolicyTransitions[] = {
    0.97F, 0.01F, 0.017142856F, 0.0F, 0.0075F, 0.97F, 0.0F, 0.004285714F, 0.0225F, 0.015F, 0.97F,
    0.025714286F, 0.0F, 0.005F, 0.012857143F, 0.97F
};

constexpr uint16_t kFftPolicyRowSpans[] = {
    0, 4, 4, 5, 4, 5, 4, 5
};

constexpr uint8_t kFftPolicyRowObservations[] = {
    1, 2, 3, 4, 0
};

constexpr float kFftPolicyLikelihoods[] = {
    0.96F, 0.013333334F, 0.013333334F, 0.013333334F, 0.013333334F, 0.96F, 0.013333334F,
    0.013333334F, 0.013333334F, 0.013333334F, 0.96F, 0.013333334F, 0.013333334F, 0.013333334F,
    0.013333334F, 0.96F, 1.0F, 1.0F, 1.0F, 1.0F
};

constexpr float kFftPolicyVectors[] = {
    4.605362F, 6.3032475F, 6.716552F, 6.6120076F, 6.532844F, 10.4032545F, 10.357438F, 10.474876F,
    11.213724F, 3.3951F, 11.221015F, 11.212388F, 11.076341F, 3.6652243F, 3.6732428F, 3.7325933F,
    -1.3436599F, 3.5333953F, 3.4669962F, 2.099011F, 3.3856728F, 3.4573092F, 3.4992807F, 2.1533153F,
    1.7057519F, 1.8038077F, -0.8518037F, 1.7065369F, 1.6336881F, 1.7543865F, 1.7419074F, 1.8143629F,
    10.483967F, 10.492511F, 10.421249F, 10.505302F, 10.375434F, 10.786537F, 10.715522F, 10.714945F,
    -0.89973134F, 11.227782F, 11.083105F, 11.23438F, 11.091124F, 3.7381616F, 3.675956F, 3.6852992F,
    3.5807471F, 1.9847851F, 3.312594F, 3.432951F, 3.3545651F, 2.0412612F, 3.3437564F, 3.345242F,
    -4.392029F, 1.6464719F, 1.588495F, -6.828537F, 1.576016F, 1.6851779F, 1.6253222F, 1.625195F,
    10.8461075F, 10.800292F, 10.804452F, 10.73291F, 10.816962F, 10.816992F, 11.741104F, 12.150065F,
    6.1251445F, 6.133163F, 11.234272F, 11.088674F, 11.239947F, 11.239946F, 12.0918255F, 12.44374F,
    3.4251397F, 3.4671109F, -1.6496375F, 3.2005398F, 3.3208969F, 3.3208773F, 1.1807337F, 0.4898535F,
    -6.718298F, -6.7307773F, 1.5168042F, 1.45931F, -6.9577217F, -6.9929614F, -0.7703157F,
    -3.2281938F, 12.276502F, 12.47471F, 6.768044F, 1.0101056F, 7.219843F, 0.16626258F, 0.16626258F,
    0.16626258F, 12.917067F, 12.861365F, 3.8037093F, -0.06853065F, 4.2055693F, -0.46973193F,
    -0.46973193F, -0.46973193F, -7.978548F, -7.9141994F, 3.7617815F, 4.963189F, 2.0261805F,
    -3.368526F, -3.368526F, -3.368526F, -11.392238F, -12.917067F, 1.031978F, -4.566435F, 2.2179284F,
    3.226223F, 3.226223F, 3.226223F
};

constexpr PolicyTables kFftPolicyTables = {
    /*state_count=*/4,
    /*action_count=*/4,
    /*observation_count=*/5,
    /*vector_block_count=*/4,
    ObservationTiming::kBeforeTransition,
    /*discount=*/1.0F,
    /*tie_margin=*/2.7834134e-05F,
    kFftPolicyStart,
    kFftPolicyRewards,
    kFftPolicyDynamicsOf,
    kFftPolicyTransitionOf,
    kFftPolicyTransitions,
    kFftPolicyRowSpans,
    kFftPolicyRowObservations,
    kFftPolicyLikelihoods,
    kFftPolicyVectors,
};

constexpr Activity kFftPolicyStates[] = {
    Activity::kSit,
    Activity::kStand,
    Activity::kWalk,
    Activity::kRun,
};

constexpr ActionMeaning kFftPolicyActions[] = {
    {Estimator::kPeaks, /*keeps_estimator=*/true, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kPeaks, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kWalk, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kRun, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
};

constexpr ObservationMeaning kFftPolicyObservations[] = {
    {Activity::kUnknown, kNoMotionBand},
    {Activity::kSit, kNoMotionBand},
    {Activity::kStand, kNoMotionBand},
    {Activity::kWalk, kNoMotionBand},
    {Activity::kRun, kNoMotionBand},
};

constexpr DevicePolicy kFftPolicy = {
    kFftPolicyTables,
    kFftPolicyStates,
    kFftPolicyActions,
    kFftPolicyObservations,
    /*motion_edge_count=*/0,
    nullptr,
};

}  // namespace generated
}  // namespace steadybeat
