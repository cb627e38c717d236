"""The simulation of Sindorf and Redkar (2024), sections 2.6 and 3."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.errors import SteadybeatError
from steadybeat.models.policy import paper
from steadybeat.models.policy.meanings import DeviceProblem
from steadybeat.pomdp import backup
from steadybeat.pomdp.model import MAX_REWARD, Pomdp
from steadybeat.pomdp.sampling import draw
from steadybeat.pomdp.solver import solve
from steadybeat.progress import Progress, silent

SWEPT_COSTS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
_MOST_STAGES_IN_ALL = 5_000_000
_GUESSES = {"off": (1, 0, 0), "even": (1 / 3, 1 / 3, 1 / 3), "uneven": (0.5, 0.25, 0.25)}


@dataclass(frozen=True)
class Realisations:
    """What happens, whatever the policy. Each array has the shape (stage, realisation)."""

    states: Ints
    answers: Ints
    guesses: dict[str, Ints]


def realise(realisations: int = 100, stages: int = 1000, seed: int = 0) -> Realisations:
    if min(realisations, stages) < 1 or realisations * stages > _MOST_STAGES_IN_ALL or seed < 0:
        raise SteadybeatError(
            "Ask for at least one realisation and one stage, at most "
            f"{_MOST_STAGES_IN_ALL:,} stages in all, and a seed of 0 or more."
        )
    system, rng = paper.system_a().pomdp, np.random.default_rng(seed)
    states = np.empty((stages, realisations), np.intp)
    states[0] = draw(np.tile(system.start, (realisations, 1)), rng)
    for stage in range(1, stages):
        states[stage] = draw(system.transition[0][states[stage - 1]], rng)
    answers = draw(system.likelihood[0][states], rng)
    guesses = {
        name: draw(np.broadcast_to(chances, (*states.shape, len(chances))), rng)
        for name, chances in _GUESSES.items()
    }
    return Realisations(states, answers, guesses)


def compare(world: Realisations, sensing_cost: float = paper.SENSING_COST) -> dict[str, Floats]:
    """For both systems and the four baselines, each realisation's mean reward per stage."""
    if not (math.isfinite(sensing_cost) and 0 <= sensing_cost < MAX_REWARD):
        raise SteadybeatError(f"The sensing cost is {sensing_cost}. Give a number from 0 up.")
    a, b = paper.system_a(sensing_cost), paper.system_b(sensing_cost)
    played = {
        "A": (a, _solved_actions(a, world)),
        "B": (b, _solved_actions(b, world)),
        "periodic": (b, _periodic_actions(b.pomdp, world)),
        **{name: (a, actions) for name, actions in world.guesses.items()},
    }
    return {
        name: system.pomdp.reward[actions, world.states].mean(axis=0)
        for name, (system, actions) in played.items()
    }


def sweep(
    world: Realisations, costs: Sequence[float] = SWEPT_COSTS, progress: Progress = silent
) -> dict[str, list[float]]:
    """The mean reward per stage of both systems, solved afresh for each sensing cost."""
    means: dict[str, list[float]] = {"e_har": list(costs), "A": [], "B": []}
    for done, cost in enumerate(costs):
        progress("Sweeping the sensing cost", done, len(costs))
        rewards = compare(world, cost)
        for name in ("A", "B"):
            means[name].append(float(rewards[name].mean()))
    return means


def _solved_actions(problem: DeviceProblem, world: Realisations) -> Ints:
    assert problem.meanings is not None
    system = problem.pomdp
    policy = solve(system, paper.SETTINGS).policy
    senses = np.array([action.senses for action in problem.meanings.actions])
    first_answer = system.observations.index("sit")
    beliefs = np.tile(system.start, (world.states.shape[1], 1))
    actions = np.empty_like(world.states)
    for stage, answers in enumerate(world.answers):
        actions[stage] = chosen = policy.choose(beliefs)
        observations = np.where(senses[chosen], first_answer + answers, 0)
        beliefs = backup.updated(system, beliefs, chosen, observations)
    return actions


def _periodic_actions(system: Pomdp, world: Realisations) -> Ints:
    """Senses on even stages, and on odd ones takes the filter for what it was told."""
    actions = np.full_like(world.states, system.actions.index("sense"))
    actions[1::2] = system.reward.argmax(axis=0)[world.answers[:-1:2]]
    return actions
