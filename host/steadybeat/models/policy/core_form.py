"""A policy in the form that the core takes, and within its limits."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

import steadybeat._core as _core
from steadybeat.errors import SteadybeatError
from steadybeat.models.policy.meanings import Meanings, check_meanings
from steadybeat.pomdp import matrices
from steadybeat.pomdp.model import Pomdp
from steadybeat.pomdp.policy import Policy
from steadybeat.signals.names import ACTIVITIES, ESTIMATORS


@dataclass(frozen=True, eq=False)
class DevicePolicy:
    """A solved DeviceProblem. It has meanings only if it is about heart rate."""

    policy: Policy
    meanings: Meanings | None = None

    def __post_init__(self) -> None:
        check_meanings(self.policy.pomdp, self.meanings)

    def to_core(self) -> _core.Policy:
        """The policy as the heart-rate pipeline takes it."""
        if self.meanings is None:
            raise SteadybeatError(
                "This policy is not about heart rate: its actions name no estimators. Give each "
                "action an `estimator` in the device file and solve it again."
            )
        return _core.Policy(
            _core.PolicyTables(**core_tables(self.policy)), **_core_meanings(self.meanings)
        )


def check_fits_device(pomdp: Pomdp) -> None:
    for kind, count, most in (
        ("states", len(pomdp.states), _core.MAX_POLICY_STATES),
        ("actions", len(pomdp.actions), _core.MAX_POLICY_ACTIONS),
        ("observations", len(pomdp.observations), _core.MAX_POLICY_OBSERVATIONS),
    ):
        if count > most:
            raise SteadybeatError(
                f"This policy is too large for the device: it has {count} {kind}, and the core "
                f"takes {most}. Merge some, or keep it on the host as an .alpha file."
            )


def core_tables(policy: Policy) -> dict[str, Any]:
    """The members of the core's PolicyTables, for the binding and for a header alike."""
    pomdp = policy.pomdp
    check_fits_device(pomdp)
    movers, transition_of = np.unique(pomdp.transition_of, return_inverse=True)
    observers, likelihood_of = np.unique(pomdp.likelihood_of, return_inverse=True)
    owners, row_observations = np.nonzero(pomdp.likelihood[observers].any(axis=1))
    row_spans = np.searchsorted(owners, np.column_stack([likelihood_of, likelihood_of + 1]))
    # A constant added to every vector changes no choice, but would use up a float's digits.
    vectors = policy.vectors - (policy.vectors.max() + policy.vectors.min()) / 2
    vectors = np.pad(vectors, ((0, -len(vectors) % _core.VECTORS_PER_BLOCK), (0, 0)), "edge")
    blocks = vectors.reshape(-1, _core.VECTORS_PER_BLOCK, len(pomdp.states))
    return {
        "observation_count": len(pomdp.observations),
        "observes_after": pomdp.timing == "after",
        "discount": pomdp.discount,
        "tie_margin": policy.tie_margin,
        "start": _floats(pomdp.start),
        "rewards": _floats(pomdp.reward),
        "dynamics_of": pomdp.dynamics_of.astype(np.uint8),
        "transition_of": transition_of.astype(np.uint8),
        "transitions": _floats([matrices.dense(pomdp.transition[a]).T for a in movers]),
        "row_spans": row_spans.astype(np.uint16),
        "row_observations": row_observations.astype(np.uint8),
        "likelihoods": _floats(pomdp.likelihood[observers[owners], :, row_observations]),
        "vectors": _floats(blocks.transpose(0, 2, 1)),
    }


def _core_meanings(meanings: Meanings) -> dict[str, Any]:
    def number(word: str | None, words: tuple[str, ...]) -> int:
        return -1 if word is None else words.index(word)

    actions = [(number(a.estimator, ESTIMATORS), a.senses, a.red) for a in meanings.actions]
    observations = [
        (number(y.answer, ACTIVITIES), -1 if y.motion_band is None else y.motion_band)
        for y in meanings.observations
    ]
    return {
        "state_activities": np.array([number(a, ACTIVITIES) for a in meanings.activities], np.int8),
        "actions": np.array(actions, np.int8),
        "observations": np.array(observations, np.int8),
        "motion_edges_g": _floats(meanings.motion_edges_g),
    }


def _floats(values: Any) -> NDArray[np.float32]:
    return np.ascontiguousarray(values, np.float32)
