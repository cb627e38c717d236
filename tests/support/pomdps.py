"""Small POMDPs, and a slow, literal reading of the paper's equations to check the fast code by."""

from functools import cache

import numpy as np

from steadybeat.files.shipped import ROOT
from steadybeat.models.policy.core_form import DevicePolicy
from steadybeat.models.policy.problems import load_device_problem
from steadybeat.pomdp.model import Pomdp
from steadybeat.pomdp.sampling import follow
from steadybeat.pomdp.solver import solve

BANDED = ROOT / "tests/support/banded.toml"
PLANT = ROOT / "examples/plant.toml"

# Paying 1 to look and then guessing right for nothing costs 1 / (1 - 0.5 ** 2) in all.
GUESSING = """discount: 0.5 values: cost states: left right actions: look l r observations: 2
T: * uniform T: look identity O: * uniform O: look identity
R: look : * : * : * 1 R: l : right : * : * 10 R: r : left : * : * 10"""


@cache
def solved(path):
    problem, settings = load_device_problem(path)
    return DevicePolicy(solve(problem.pomdp, settings).policy, problem.meanings)


def returns(policy, runs, steps):
    """Each run's discounted reward. A step counts its belief's mean reward, for less noise."""
    pomdp = policy.pomdp
    totals = np.zeros(runs)
    for time, step in zip(range(steps), follow(policy, runs), strict=False):
        totals += pomdp.discount**time * (step.beliefs * pomdp.reward[step.actions]).sum(axis=1)
    return totals


def random_pomdp(seed, states=3, actions=3, observations=2, **settings):
    """About a third of its probabilities are zero."""
    rng = np.random.default_rng(seed)

    def rows(*shape):
        weights = rng.random(shape)
        weights[weights < np.minimum(0.35, weights.max(axis=-1, keepdims=True))] = 0
        return weights / weights.sum(axis=-1, keepdims=True)

    return Pomdp(
        states=tuple(f"s{i}" for i in range(states)),
        actions=tuple(f"a{i}" for i in range(actions)),
        observations=tuple(f"y{i}" for i in range(observations)),
        transition=rows(actions, states, states),
        likelihood=rows(actions, states, observations),
        reward=rng.normal(size=(actions, states)),
        start=rows(states),
        **{"discount": 0.9, **settings},
    )


def joint(pomdp, belief, action, observation):
    """The chance of the observation together with each next state."""
    states = range(len(pomdp.states))
    return np.array(
        [
            sum(
                belief[i]
                * pomdp.transition[action][i, j]
                * pomdp.likelihood[action, j if pomdp.timing == "after" else i, observation]
                for i in states
            )
            for j in states
        ]
    )


def action_values(pomdp, belief, value_of):
    values = pomdp.reward @ belief
    for action, observation in np.ndindex(len(pomdp.actions), len(pomdp.observations)):
        weights = joint(pomdp, belief, action, observation)
        if weights.any():
            values[action] += pomdp.discount * weights.sum() * value_of(weights / weights.sum())
    return values


def exact_value(pomdp, belief, steps):
    if steps == 0:
        return 0.0
    return action_values(pomdp, belief, lambda b: exact_value(pomdp, b, steps - 1)).max()
