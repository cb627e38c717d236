"""Drawing from a POMDP, for many runs at once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.pomdp import backup, matrices
from steadybeat.pomdp.model import Pomdp
from steadybeat.pomdp.policy import Policy

# Gives an action for each run from its belief. The true states are for guiding the solver's search.
Chooser = Callable[[Floats, Ints], Ints]


@dataclass(frozen=True)
class Step:
    beliefs: Floats
    states: Ints
    actions: Ints


def draw(chances: Floats, rng: np.random.Generator) -> Ints:
    """Eq. 11, the Gumbel-max trick: one index from each row of probabilities."""
    possible = chances > 0
    scores = np.full(chances.shape, -np.inf)
    scores[possible] = np.log(chances[possible]) + rng.gumbel(size=np.count_nonzero(possible))
    return np.asarray(scores.argmax(axis=-1))


def walk(pomdp: Pomdp, choose: Chooser, runs: int, rng: np.random.Generator) -> Iterator[Step]:
    """The steps of independent runs from the start belief, without end."""
    beliefs = np.tile(pomdp.start, (runs, 1))
    states = draw(beliefs, rng)
    moves = matrices.stacked(pomdp.transition)
    while True:
        actions = choose(beliefs, states)
        yield Step(beliefs, states, actions)
        following = draw(matrices.dense(moves[actions * len(pomdp.states) + states]), rng)
        observed = following if pomdp.timing == "after" else states
        observations = draw(pomdp.likelihood[actions, observed], rng)
        beliefs, states = backup.updated(pomdp, beliefs, actions, observations), following


def follow(policy: Policy, runs: int, seed: int = 0) -> Iterator[Step]:
    """Runs that choose by one step of look-ahead (Eq. 10)."""
    rng = np.random.default_rng(seed)
    return walk(policy.pomdp, lambda beliefs, _: policy.choose(beliefs), runs, rng)
