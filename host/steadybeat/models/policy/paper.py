"""Systems A and B of Sindorf and Redkar (2024). See docs/paper-experiments.md."""

import numpy as np

from steadybeat.models.policy.meanings import (
    ActionMeaning,
    DeviceProblem,
    Meanings,
    ObservationMeaning,
)
from steadybeat.pomdp.model import Pomdp
from steadybeat.pomdp.settings import SolverSettings
from steadybeat.signals.names import ACTIVITIES

SENSING_COST = 0.5  # e_HAR
FILTER_COST = 0.2  # e_filt
NETWORK_ERROR = 0.04  # epsilon
STAGES = 100  # N
SETTINGS = SolverSettings(grid=5)  # Z = 5, which gives Q = 56 beliefs

_TRANSITION = np.array(
    [
        [0.6, 0.1, 0.3, 0.0],
        [0.2, 0.4, 0.3, 0.1],
        [0.4, 0.0, 0.3, 0.3],
        [0.0, 0.1, 0.6, 0.3],
    ]
)
_CONFUSION = np.where(np.eye(4), 1 - NETWORK_ERROR, NETWORK_ERROR / 3)
_FILTERS = ("peaks", "walk", "run")
_IS_RIGHT = np.array([[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
_FILTER_REWARD = _IS_RIGHT - np.array([[0], [FILTER_COST], [FILTER_COST]])
_ANSWERS = tuple(ObservationMeaning(activity) for activity in ACTIVITIES)


def system_a(sensing_cost: float = SENSING_COST) -> DeviceProblem:
    """Unlimited observation access: every action runs the network, and pays for it."""
    pomdp = Pomdp(
        states=ACTIVITIES,
        actions=_FILTERS,
        observations=ACTIVITIES,
        transition=[_TRANSITION] * 3,
        likelihood=np.array([_CONFUSION] * 3),
        reward=_FILTER_REWARD - sensing_cost,
        start=np.full(4, 0.25),
        timing="before",
        horizon=STAGES,
    )
    actions = tuple(ActionMeaning(name, senses=True) for name in _FILTERS)
    return DeviceProblem(pomdp, Meanings(ACTIVITIES, actions, _ANSWERS))


def system_b(sensing_cost: float = SENSING_COST) -> DeviceProblem:
    """Limited observation access: action 0 runs the network, and the others observe nothing."""
    sensing = np.column_stack([np.zeros(4), _CONFUSION])
    blind = np.column_stack([np.ones(4), np.zeros((4, 4))])
    pomdp = Pomdp(
        states=ACTIVITIES,
        actions=("sense", *_FILTERS),
        observations=("nothing", *ACTIVITIES),
        transition=[_TRANSITION] * 4,
        likelihood=np.array([sensing, blind, blind, blind]),
        reward=np.vstack([np.full(4, -sensing_cost), _FILTER_REWARD]),
        start=np.full(4, 0.25),
        timing="before",
        horizon=STAGES,
    )
    actions = (ActionMeaning(None, senses=True), *map(ActionMeaning, _FILTERS))
    return DeviceProblem(pomdp, Meanings(ACTIVITIES, actions, (ObservationMeaning(), *_ANSWERS)))


SYSTEMS = {"paper-a": system_a, "paper-b": system_b}
