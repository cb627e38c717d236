"""Beliefs one step on, and the point-based backup: Eqs. 4 to 10 of Sindorf and Redkar (2024).

The observation timing decides only whether the likelihood is applied before or after the
transition. `branches` goes forward and `plan_values` backward; all else is blind to the timing.
"""

import math
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.pomdp import matrices
from steadybeat.pomdp.matrices import Matrix
from steadybeat.pomdp.model import Pomdp

# Scores are made in blocks that stay in the processor's cache.
_BLOCK_ENTRIES = 1 << 18
# Up to this many terms, calls cost more than arithmetic, and skipping the zeros does not pay.
_MOST_AT_ONCE = 20_000


@dataclass(frozen=True)
class Branches:
    """Where an action can lead: a row for each belief and each observation possible from it.

    A row of `weights` is the next belief times the chance of its observation.
    """

    weights: Matrix
    belief: Ints
    observation: Ints


def branches(pomdp: Pomdp, beliefs: Matrix, action: int) -> Branches:
    transition, likelihood = pomdp.transition[action], pomdp.likelihood[action]
    if pomdp.timing == "after":
        return Branches(*matrices.split(beliefs @ transition, likelihood))
    weights, belief, observation = matrices.split(beliefs, likelihood)
    return Branches(weights @ transition, belief, observation)


class Fan:
    """The branches of every action from some beliefs, to be valued many times over."""

    def __init__(self, pomdp: Pomdp, beliefs: Floats) -> None:
        firsts, self._column_of = np.unique(pomdp.dynamics_of, return_inverse=True)
        rows = pomdp.stored(beliefs)
        aheads = [branches(pomdp, rows, action) for action in firsts]
        self.weights = matrices.stacked([ahead.weights for ahead in aheads])
        self._cells = np.concatenate([a.belief * len(firsts) + i for i, a in enumerate(aheads)])
        self._shape = len(beliefs), len(firsts)
        self._rewards = beliefs @ pomdp.reward.T
        self._discount = pomdp.discount

    def action_values(self, worth: Floats) -> Floats:
        """The value of each action at each belief, given the worth of each row of `weights`."""
        future = np.bincount(self._cells, worth, math.prod(self._shape)).reshape(self._shape)
        return np.asarray(self._rewards + self._discount * future[:, self._column_of])


def updated(pomdp: Pomdp, beliefs: Floats, actions: Ints, observations: Ints) -> Floats:
    """Eq. 4 for each belief, with its own action and observation.

    An observation of -1 could not be had. One that the belief ruled out starts it afresh.
    """
    evidence = np.where(observations[:, None] < 0, 1, pomdp.likelihood[actions, :, observations])

    def weigh(prior: Floats) -> Floats:
        posterior = prior * evidence
        for fallback in (evidence, prior):
            empty = ~posterior.any(axis=1)
            posterior[empty] = fallback[empty]
        return np.asarray(posterior / posterior.sum(axis=1, keepdims=True))

    def advance(now: Floats) -> Floats:
        moved = np.empty_like(now)
        matrix_of = pomdp.transition_of[actions]
        for action in np.unique(matrix_of):
            moved[matrix_of == action] = now[matrix_of == action] @ pomdp.transition[action]
        return moved

    return weigh(advance(beliefs)) if pomdp.timing == "after" else advance(weigh(beliefs))


def best_vectors(weights: Matrix, columns: Floats) -> tuple[Floats, Ints]:
    """Eqs. 6 and 8: each row's greatest product with one of the columns, and which one gives it."""
    count = weights.shape[0]
    values, choices = np.empty(count), np.empty(count, np.intp)
    step = max(256, _BLOCK_ENTRIES // columns.shape[1])
    for first in range(0, count, step):
        block = slice(first, first + step)
        scores = matrices.fastest(weights[block]) @ columns
        choices[block] = best = scores.argmax(axis=1)
        values[block] = scores[np.arange(len(best)), best]
    return values, choices


def as_columns(vectors: Floats) -> Floats:
    return np.ascontiguousarray(vectors.T)


def look_ahead(pomdp: Pomdp, beliefs: Matrix, columns: Floats) -> tuple[Floats, Ints]:
    """Eq. 7 and 10: the value of each action at each belief, and the vector to follow after it.

    The second has the shape (belief, action, observation), and -1 where that cannot be observed.
    """
    beliefs, count = matrices.fastest(beliefs), beliefs.shape[0]
    values = beliefs @ pomdp.reward.T
    follow = np.full((count, len(pomdp.actions), len(pomdp.observations)), -1, np.int32)
    for action in np.unique(pomdp.dynamics_of):
        alike = pomdp.dynamics_of == action
        ahead = branches(pomdp, beliefs, action)
        worth, choices = best_vectors(ahead.weights, columns)
        values[:, alike] += pomdp.discount * np.bincount(ahead.belief, worth, count)[:, None]
        follow[ahead.belief, action, ahead.observation] = choices
    return values, follow[:, pomdp.dynamics_of]


def plan_values(pomdp: Pomdp, actions: Ints, follow: Ints, vectors: Floats) -> Floats:
    """Eq. 9: the vector of each plan "take this action, then follow a vector by observation"."""
    future = np.empty((len(actions), len(pomdp.states)))
    dynamics = pomdp.dynamics_of[actions]
    for action in np.unique(dynamics):
        plans = np.flatnonzero(dynamics == action)
        transition, likelihood = pomdp.transition[action], pomdp.likelihood[action]
        observed = vectors if pomdp.timing == "after" else (transition @ vectors.T).T
        mixed = _mixed(observed, follow[plans], likelihood)
        future[plans] = (transition @ mixed.T).T if pomdp.timing == "after" else mixed
    return pomdp.reward[actions] + pomdp.discount * future


def _mixed(vectors: Floats, follow: Ints, likelihood: Floats) -> Floats:
    """For each plan and state, the value of the vector followed, averaged over the observations."""
    if follow.size * len(likelihood) <= _MOST_AT_ONCE:
        return np.asarray(np.einsum("pyi,iy->pi", vectors[follow], likelihood))
    mixed = np.zeros((len(follow), len(likelihood)))
    is_common = 4 * np.count_nonzero(likelihood, axis=0) >= len(likelihood)
    for observation in np.flatnonzero(is_common):
        mixed += vectors[follow[:, observation]] * likelihood[:, observation]
    # All other observations are taken together, entry by entry.
    states, observations = np.nonzero(likelihood * ~is_common)
    if len(states):
        firsts = np.flatnonzero(np.diff(states, prepend=-1))
        chances, step = likelihood[states, observations], max(1, _BLOCK_ENTRIES // len(states))
        for first in range(0, len(follow), step):
            block = slice(first, first + step)
            terms = vectors[follow[block, observations], states] * chances
            mixed[block, states[firsts]] += np.add.reduceat(terms, firsts, axis=1)
    return mixed
