"""What a POMDP's states, actions and observations mean to the heart-rate monitor."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from steadybeat.errors import SteadybeatError
from steadybeat.pomdp.model import Pomdp
from steadybeat.signals.names import ACTIVITIES, ESTIMATORS

# The accelerometer's range ends here, so no motion level can reach a higher edge.
HIGHEST_EDGE_G = 16
MAX_MOTION_BANDS = 64


@dataclass(frozen=True)
class ActionMeaning:
    """An estimator, or None to carry on with the last one, and whether to run the network.

    Without `red` the red LED is dark, unless the estimator carries on: then so does the LED.
    """

    estimator: str | None
    senses: bool = False
    red: bool = False


@dataclass(frozen=True)
class ObservationMeaning:
    """The network's answer and the band of the motion level. Either may be absent."""

    answer: str | None = None
    motion_band: int | None = None


@dataclass(frozen=True)
class Meanings:
    """`activities` has one for each state, or None. Band k lies between edges k - 1 and k."""

    activities: tuple[str | None, ...]
    actions: tuple[ActionMeaning, ...]
    observations: tuple[ObservationMeaning, ...]
    motion_edges_g: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        for activity in (*self.activities, *(meaning.answer for meaning in self.observations)):
            _check_word(activity, "an activity", ACTIVITIES)
        for action in self.actions:
            _check_word(action.estimator, "an estimator", ESTIMATORS)
        if all(action.estimator is None for action in self.actions):
            raise SteadybeatError("No action names an estimator. Give at least one an estimator.")
        edges = self.motion_edges_g
        if len(edges) >= MAX_MOTION_BANDS:
            raise SteadybeatError(f"There can be at most {MAX_MOTION_BANDS} motion bands.")
        if not all(low < high for low, high in pairwise((0, *edges, HIGHEST_EDGE_G))):
            raise SteadybeatError(
                f"The motion edges must rise, and lie between 0 and {HIGHEST_EDGE_G} g."
            )
        bands = range(len(edges) + 1 if edges else 0)
        for meaning in self.observations:
            if meaning.motion_band is not None and meaning.motion_band not in bands:
                raise SteadybeatError(
                    f"Motion band {meaning.motion_band} does not exist: {len(edges)} edges make "
                    f"{len(bands)} bands, counted from 0."
                )


@dataclass(frozen=True, eq=False)
class DeviceProblem:
    """A problem for any device. It has meanings only if it is about heart rate."""

    pomdp: Pomdp
    meanings: Meanings | None = None

    def __post_init__(self) -> None:
        check_meanings(self.pomdp, self.meanings)


def check_meanings(pomdp: Pomdp, meanings: Meanings | None) -> None:
    """Refuses meanings that do not fit the problem."""
    if meanings is None:
        return
    counts = len(meanings.activities), len(meanings.actions), len(meanings.observations)
    if counts != (len(pomdp.states), len(pomdp.actions), len(pomdp.observations)):
        raise SteadybeatError("Each state, action and observation needs exactly one meaning.")
    has_answer = np.array([meaning.answer is not None for meaning in meanings.observations])
    for name, action, table in zip(pomdp.actions, meanings.actions, pomdp.likelihood, strict=True):
        if not action.senses and table[:, has_answer].any():
            raise SteadybeatError(
                f"Action {name!r} observes the network's answer without running the network. "
                "Let it sense, or take those observations from it."
            )


def _check_word(word: str | None, kind: str, known: tuple[str, ...]) -> None:
    if word is not None and word not in known:
        raise SteadybeatError(f"{word!r} is not {kind}. Use one of {', '.join(known)}.")
