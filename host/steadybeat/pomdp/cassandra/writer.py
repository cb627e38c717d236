"""Writing .pomdp and .alpha files that other solvers can read."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from steadybeat.arrays import Ints
from steadybeat.pomdp import matrices
from steadybeat.pomdp.cassandra.tokens import KEYWORDS
from steadybeat.pomdp.matrices import Matrix
from steadybeat.pomdp.model import Pomdp
from steadybeat.pomdp.policy import Policy

_RESERVED = {*KEYWORDS, "uniform", "identity", "reset", "reward", "cost", "include", "exclude"}


def alpha_text(policy: Policy) -> str:
    """For each vector, a line with its action's number, a line with its values, and a blank one."""
    return "".join(
        f"{action}\n{_row(vector)}\n\n"
        for action, vector in zip(policy.vector_actions, policy.vectors, strict=True)
    )


def pomdp_text(pomdp: Pomdp) -> str:
    """The problem in pomdp-solve's grammar, which has no place for a horizon."""
    lines = []
    if pomdp.horizon:
        lines.append(f"# Solve this over a horizon of {pomdp.horizon} steps.")
    if pomdp.timing == "before":
        lines.append(
            "# A state is a pair: the previous one, which is observed, and the present one."
        )
        pomdp = _observed_after(pomdp)
    states, actions, observations = map(_legal, (pomdp.states, pomdp.actions, pomdp.observations))
    lines += [
        f"discount: {_row([pomdp.discount])}",
        f"values: {'cost' if pomdp.stated_as_costs else 'reward'}",
        f"states: {_declared(states)}",
        f"actions: {_declared(actions)}",
        f"observations: {_declared(observations)}",
        f"start: {_row(pomdp.start)}",
    ]
    paid = -pomdp.reward if pomdp.stated_as_costs else pomdp.reward
    for a, action in enumerate(actions):
        lines += ["", *_entries(f"T: {action}", pomdp.transition[a], states, states)]
        lines += _entries(f"O: {action}", pomdp.likelihood[a], states, observations)
        lines += [
            f"R: {action} : {states[i]} : * : * {_row([paid[a, i]])}"
            for i in np.flatnonzero(paid[a])
        ]
    return "\n".join(lines) + "\n"


def _observed_after(pomdp: Pomdp) -> Pomdp:
    """An equal problem with the textbook's timing, whose states remember where they came from."""
    moves = np.array([matrices.dense(matrix) for matrix in pomdp.transition])
    previous, present = np.nonzero(moves.any(axis=0) | np.diag(pomdp.start > 0))
    follows_on = present[:, None] == previous
    return Pomdp(
        states=_pair_names(pomdp.states, previous, present),
        actions=pomdp.actions,
        observations=pomdp.observations,
        transition=[follows_on * matrix[previous, present] for matrix in moves],
        likelihood=pomdp.likelihood[:, previous],
        reward=pomdp.reward[:, present],
        start=pomdp.start[present] * (previous == present),
        discount=pomdp.discount,
    )


def _pair_names(states: Sequence[str], previous: Ints, present: Ints) -> tuple[str, ...]:
    names = tuple(f"{states[i]}-{states[j]}" for i, j in zip(previous, present, strict=True))
    return names if len(set(names)) == len(names) else tuple(map(str, range(len(names))))


def _legal(names: Sequence[str]) -> list[str]:
    """The names as the grammar allows them, or else their numbers."""
    legal = [re.sub("[^A-Za-z0-9_-]", "_", name) for name in names]
    legal = [f"{name}_" if name in _RESERVED else name for name in legal]
    if len(set(legal)) == len(legal) and all(name[:1].isalpha() for name in legal):
        return legal
    return [str(number) for number in range(len(names))]


def _declared(names: list[str]) -> str:
    return str(len(names)) if names[0] == "0" else " ".join(names)


def _entries(head: str, matrix: Matrix, rows: list[str], columns: list[str]) -> Iterator[str]:
    entries = matrices.sparse(matrix).tocoo()
    for row, column, chance in zip(entries.row, entries.col, entries.data, strict=True):
        yield f"{head} : {rows[row]} : {columns[column]} {_row([chance])}"


def _row(numbers: Iterable[float]) -> str:
    return " ".join(repr(float(number) + 0.0) for number in numbers)
