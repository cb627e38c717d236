// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/policy/planner.h"

namespace steadybeat {
namespace generated {

constexpr float kPaperAPolicyStart[] = {
    0.25F, 0.25F, 0.25F, 0.25F
};

constexpr float kPaperAPolicyRewards[] = {
    0.5F, 0.5F, -0.5F, -0.5F, -0.7F, -0.7F, 0.3F, -0.7F, -0.7F, -0.7F, -0.7F, 0.3F
};

constexpr uint8_t kPaperAPolicyDynamicsOf[] = {
    0, 0, 0
};

constexpr uint8_t kPaperAPolicyTransitionOf[] = {
    0, 0, 0
};

constexpr float kPaperAPolicyTransitions[] = {
    0.6F, 0.2F, 0.4F, 0.0F, 0.1F, 0.4F, 0.0F, 0.1F, 0.3F, 0.3F, 0.3F, 0.6F, 0.0F, 0.1F, 0.3F, 0.3F
};

constexpr uint16_t kPaperAPolicyRowSpans[] = {
    0, 4, 0, 4, 0, 4
};

constexpr uint8_t kPaperAPolicyRowObservations[] = {
    0, 1, 2, 3
};

constexpr float kPaperAPolicyLikelihoods[] = {
    0.96F, 0.013333334F, 0.013333334F, 0.013333334F, 0.013333334F, 0.96F, 0.013333334F,
    0.013333334F, 0.013333334F, 0.013333334F, 0.96F, 0.013333334F, 0.013333334F, 0.013333334F,
    0.013333334F, 0.96F
};

constexpr float kPaperAPolicyVectors[] = {
    1.0718352F, 1.0717459F, 1.071567F, 1.0635204F, 1.0651319F, 1.0570853F, 1.0536778F, -0.12843293F,
    0.8042206F, 0.826695F, 0.82731926F, 0.820643F, 0.8276314F, 0.82095516F, 0.8209359F,
    -0.37268072F, -0.4867607F, -0.4856638F, -0.40558907F, -0.40961453F, -0.40449217F, -0.40851763F,
    -0.41037723F, 0.39441094F, -0.95433235F, -0.9532175F, -0.87183523F, -0.58285236F, -0.8707204F,
    -0.5817375F, -0.5817102F, -1.0718352F, -0.1364796F, -0.13486807F, -0.14291476F, -0.1444796F,
    -0.15257296F, -0.72691476F, -0.7222755F, -0.7303222F, -0.379357F, -0.37236857F, -0.37904486F,
    -0.859357F, -0.86672604F, -0.8657115F, -0.38572115F, -0.39239743F, 0.39038545F, 0.39550784F,
    0.39148238F, -0.61361456F, -0.90347415F, -0.6165176F, -0.6125431F, -0.90237725F, -0.78285235F,
    -1.0707204F, -0.7817375F, 0.22114766F, 0.22517496F, 0.22626248F, 0.22227614F, 0.22628978F,
    -0.7303222F, -0.73836887F, -0.73836887F, -0.73836887F, -0.73836887F, -0.73836887F, -0.73836887F,
    -0.73836887F, -0.8664139F, -0.8730902F, -0.8730902F, -0.8730902F, -0.8730902F, -0.8730902F,
    -0.8730902F, -0.8730902F, -0.61656857F, -0.9064027F, -0.9064027F, -0.9064027F, -0.9064027F,
    -0.9064027F, -0.9064027F, -0.9064027F, 0.22628978F, 0.23030344F, 0.23030344F, 0.23030344F,
    0.23030344F, 0.23030344F, 0.23030344F, 0.23030344F
};

constexpr PolicyTables kPaperAPolicyTables = {
    /*state_count=*/4,
    /*action_count=*/3,
    /*observation_count=*/4,
    /*vector_block_count=*/3,
    ObservationTiming::kBeforeTransition,
    /*discount=*/1.0F,
    /*tie_margin=*/3.5436703e-06F,
    kPaperAPolicyStart,
    kPaperAPolicyRewards,
    kPaperAPolicyDynamicsOf,
    kPaperAPolicyTransitionOf,
    kPaperAPolicyTransitions,
    kPaperAPolicyRowSpans,
    kPaperAPolicyRowObservations,
    kPaperAPolicyLikelihoods,
    kPaperAPolicyVectors,
};

constexpr Activity kPaperAPolicyStates[] = {
    Activity::kSit,
    Activity::kStand,
    Activity::kWalk,
    Activity::kRun,
};

constexpr ActionMeaning kPaperAPolicyActions[] = {
    {Estimator::kPeaks, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kWalk, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
    {Estimator::kRun, /*keeps_estimator=*/false, /*senses=*/true, /*lights_red=*/false},
};

constexpr ObservationMeaning kPaperAPolicyObservations[] = {
    {Activity::kSit, kNoMotionBand},
    {Activity::kStand, kNoMotionBand},
    {Activity::kWalk, kNoMotionBand},
    {Activity::kRun, kNoMotionBand},
};

constexpr DevicePolicy kPaperAPolicy = {
    kPaperAPolicyTables,
    kPaperAPolicyStates,
    kPaperAPolicyActions,
    kPaperAPolicyObservations,
    /*motion_edge_count=*/0,
    nullptr,
};

}  // namespace generated
}  // namespace steadybeat
