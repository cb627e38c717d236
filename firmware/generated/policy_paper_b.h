// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/policy/planner.h"

namespace steadybeat {
namespace generated {

constexpr float kPaperBPolicyStart[] = {
    0.25F, 0.25F, 0.25F, 0.25F
};

constexpr float kPaperBPolicyRewards[] = {
    -0.5F, -0.5F, -0.5F, -0.5F, 1.0F, 1.0F, 0.0F, 0.0F, -0.2F, -0.2F, 0.8F, -0.2F, -0.2F, -0.2F,
    -0.2F, 0.8F
};

constexpr uint8_t kPaperBPolicyDynamicsOf[] = {
    0, 1, 1, 1
};

constexpr uint8_t kPaperBPolicyTransitionOf[] = {
    0, 0, 0, 0
};

constexpr float kPaperBPolicyTransitions[] = {
    0.6F, 0.2F, 0.4F, 0.0F, 0.1F, 0.4F, 0.0F, 0.1F, 0.3F, 0.3F, 0.3F, 0.6F, 0.0F, 0.1F, 0.3F, 0.3F
};

constexpr uint16_t kPaperBPolicyRowSpans[] = {
    0, 4, 4, 5, 4, 5, 4, 5
};

constexpr uint8_t kPaperBPolicyRowObservations[] = {
    1, 2, 3, 4, 0
};

constexpr float kPaperBPolicyLikelihoods[] = {
    0.96F, 0.013333334F, 0.013333334F, 0.013333334F, 0.013333334F, 0.96F, 0.013333334F,
    0.013333334F, 0.013333334F, 0.013333334F, 0.96F, 0.013333334F, 0.013333334F, 0.013333334F,
    0.013333334F, 0.96F, 1.0F, 1.0F, 1.0F, 1.0F
};

constexpr float kPaperBPolicyVectors[] = {
    1.1581396F, -0.041860465F, -0.041860465F, -0.6418605F, -0.6418605F, -0.6418605F, -0.6418605F,
    -0.6418605F, 0.855814F, -0.34418604F, -0.34418604F, -0.84418607F, -0.84418607F, -0.84418607F,
    -0.84418607F, -0.84418607F, -0.44651163F, 0.3534884F, -0.6465116F, -0.9465116F, -0.9465116F,
    -0.9465116F, -0.9465116F, -0.9465116F, -0.95813954F, -1.1581396F, -0.15813954F, 0.14186047F,
    0.14186047F, 0.14186047F, 0.14186047F, 0.14186047F
};

constexpr PolicyTables kPaperBPolicyTables = {
    /*state_count=*/4,
    /*action_count=*/4,
    /*observation_count=*/5,
    /*vector_block_count=*/1,
    ObservationTiming::kBeforeTransition,
    /*discount=*/1.0F,
    /*tie_margin=*/4.316279e-06F,
    kPaperBPolicyStart,
    kPaperBPolicyRewards,
    kPaperBPolicyDynamicsOf,
    kPaperBPolicyTransitionOf,
    kPaperBPolicyTransitions,
    kPaperBPolicyRowSpans,
    kPaperBPolicyRowObservations,
    kPaperBPolicyLikelihoods,
    kPaperBPolicyVectors,
};

constexpr Activity kPaperBPolicyStates[] = {
    Activity::kSit,
    Activity::kStand,
    Activity::kWalk,
    Activity::kRun,
};

constexpr ActionMeaning kPaperBPolicyActions[] = {
    {Estimator::kPeaks, /*keeps_estimator=*/true, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kPeaks, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kWalk, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
    {Estimator::kRun, /*keeps_estimator=*/false, /*senses=*/false, /*lights_red=*/false},
};

constexpr ObservationMeaning kPaperBPolicyObservations[] = {
    {Activity::kUnknown, kNoMotionBand},
    {Activity::kSit, kNoMotionBand},
    {Activity::kStand, kNoMotionBand},
    {Activity::kWalk, kNoMotionBand},
    {Activity::kRun, kNoMotionBand},
};

constexpr DevicePolicy kPaperBPolicy = {
    kPaperBPolicyTables,
    kPaperBPolicyStates,
    kPaperBPolicyActions,
    kPaperBPolicyObservations,
    /*motion_edge_count=*/0,
    nullptr,
};

}  // namespace generated
}  // namespace steadybeat
