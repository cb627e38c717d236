// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/policy/agent.h"

namespace steadybeat {
namespace generated {

constexpr float kPlantPolicyStart[] = {
    0.33333334F, 0.33333334F, 0.33333334F
};

constexpr float kPlantPolicyRewards[] = {
    -1.0F, 1.0F, -2.0F, -1.5F, 0.5F, -2.5F, -1.5F, 0.5F, -2.5F
};

constexpr uint8_t kPlantPolicyDynamicsOf[] = {
    0, 1, 2
};

constexpr uint8_t kPlantPolicyTransitionOf[] = {
    0, 0, 1
};

constexpr float kPlantPolicyTransitions[] = {
    0.995F, 0.0375F, 0.0F, 0.005F, 0.9583333F, 0.125F, 0.0F, 0.004166667F, 0.875F, 0.1F, 0.0F, 0.0F,
    0.9F, 0.3F, 0.0F, 0.0F, 0.7F, 1.0F
};

constexpr uint16_t kPlantPolicyRowSpans[] = {
    0, 1, 1, 4, 0, 1
};

constexpr uint8_t kPlantPolicyRowObservations[] = {
    0, 1, 2, 3
};

constexpr float kPlantPolicyLikelihoods[] = {
    1.0F, 1.0F, 1.0F, 0.9F, 0.05F, 0.05F, 0.05F, 0.9F, 0.05F, 0.05F, 0.05F, 0.9F
};

constexpr float kPlantPolicyVectors[] = {
    1.3044033F, -1.921405F, -6.841714F, -4.642505F, -3.5058973F, -0.7109383F, 0.34195328F,
    1.8002247F, 10.466693F, 10.676348F, 10.229913F, 10.502162F, 10.584106F, 10.663168F, 10.596914F,
    10.486519F, -7.658249F, -7.6493745F, -7.201976F, -7.2643538F, -7.323926F, -7.7848964F,
    -7.7237697F, -8.087424F, -5.8057275F, -2.38498F, 3.1072896F, 2.7759297F, 3.1939886F, 5.390444F,
    5.254115F, 7.644878F, 10.366541F, 10.614356F, 10.313639F, 10.3158865F, 10.297313F, 9.510887F,
    9.767362F, -2.2245283F, -7.219517F, -7.388169F, -8.245615F, -7.8285813F, -8.258695F, -9.024712F,
    -8.873735F, -10.676348F
};

struct PlantState {
  enum : int {
    kDry,
    kMoist,
    kSoaked,
  };
};

struct PlantAction {
  enum : int {
    kWait,
    kMeasure,
    kWater,
  };
};

struct PlantObservation {
  enum : int {
    kNothing,
    kProbeDry,
    kProbeMoist,
    kProbeSoaked,
  };
};

constexpr PolicyTables kPlantPolicy = {
    /*state_count=*/3,
    /*action_count=*/3,
    /*observation_count=*/4,
    /*vector_block_count=*/2,
    ObservationTiming::kAfterTransition,
    /*discount=*/0.98F,
    /*tie_margin=*/2.6352696e-05F,
    kPlantPolicyStart,
    kPlantPolicyRewards,
    kPlantPolicyDynamicsOf,
    kPlantPolicyTransitionOf,
    kPlantPolicyTransitions,
    kPlantPolicyRowSpans,
    kPlantPolicyRowObservations,
    kPlantPolicyLikelihoods,
    kPlantPolicyVectors,
};

}  // namespace generated
}  // namespace steadybeat
