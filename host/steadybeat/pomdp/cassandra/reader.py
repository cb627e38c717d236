"""Reading a .pomdp file.

It takes pomdp-solve's grammar, and what published files add to it: `values: rewards`, no `values`
or `discount`, several names after `start:`, `identity` for observations, and freer names.
"""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.files.fields import suggestion
from steadybeat.files.reading import read_text
from steadybeat.pomdp import matrices
from steadybeat.pomdp.cassandra.tables import (
    MAX_ENTRIES,
    Chances,
    Index,
    Reward,
    mean_rewards,
    too_large,
)
from steadybeat.pomdp.cassandra.tokens import END, KEYWORDS, LineError, Tokens, as_number, quoted
from steadybeat.pomdp.matrices import Matrix
from steadybeat.pomdp.model import MAX_REWARD, SUM_TOLERANCE, Pomdp

LIMITS = {"states": 20_000, "actions": 500, "observations": 5_000}

# Below this size, or above this share of entries, dense arithmetic is the faster.
_FEWEST_SPARSE_STATES = 128
_DENSEST_SPARSE = 0.1


def read_pomdp(path: str | Path) -> Pomdp:
    text = read_text(path)
    try:
        return parse_pomdp(text)
    except SteadybeatError as error:
        raise SteadybeatError(
            f"{path}{',' if isinstance(error, LineError) else ':'} {error}"
        ) from error


def parse_pomdp(text: str) -> Pomdp:
    return _Parser(Tokens(text)).parse()


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._declared: set[str] = set()
        self._indices: dict[str, dict[str, int]] = {}
        self._discount = 1.0
        self._is_cost = False
        self._start: Floats | None = None
        self._chances: dict[str, Chances] = {}
        self._rewards: list[Reward] = []

    def parse(self) -> Pomdp:
        tokens = self._tokens
        while (keyword := tokens.take()) != END:
            if keyword not in KEYWORDS:
                raise tokens.error(
                    f"{quoted(keyword)} does not begin a statement. Use one of "
                    f"{', '.join(KEYWORDS)}, or begin a comment with #."
                )
            form = (
                tokens.take()
                if keyword == "start" and tokens.peek() in ("include", "exclude")
                else ""
            )
            if not tokens.take_if(":"):
                raise tokens.error(f"a colon must follow {quoted(keyword)}. Add it.")
            if keyword in ("T", "O", "R"):
                self._begin_tables()
            if keyword == "R":
                self._read_reward()
            elif keyword in ("T", "O"):
                self._read_chances(keyword)
            else:
                self._read_declaration(keyword, form)
        self._begin_tables()
        return self._assemble()

    def _read_declaration(self, keyword: str, form: str) -> None:
        tokens = self._tokens
        if keyword in self._declared:
            raise tokens.error(f"`{keyword}` is given twice. Remove one of them.")
        self._declared.add(keyword)
        if keyword == "discount":
            (self._discount,) = tokens.numbers(1, "`discount`")
            if not 0 <= self._discount <= 1:
                raise tokens.error(f"the discount is {self._discount:g}. It must be from 0 to 1.")
        elif keyword == "values":
            word = tokens.take()
            if word.lower() not in ("reward", "rewards", "cost", "costs"):
                raise tokens.error(f"`values` is {quoted(word)}. It must be reward or cost.")
            self._is_cost = word.lower().startswith("cost")
        elif keyword == "start":
            if self._start is not None:
                raise tokens.error("`start` comes after a `reset` that needs it. Move it up.")
            self._start = self._read_start(form)
        else:
            self._indices[keyword] = self._read_names(keyword)

    def _read_names(self, kind: str) -> dict[str, int]:
        tokens, most = self._tokens, LIMITS[kind]
        words = tokens.words(most)
        count: float = len(words)
        if len(words) == 1 and (words[0].isdecimal() or as_number(words[0]) is not None):
            count = float(words[0])
            words = [str(i) for i in range(int(min(count, most)))]
        if count > most:
            raise too_large(tokens.line, kind, most)
        if not words or count != len(words):
            raise tokens.error(f"`{kind}` needs a whole number above 0, or a list of names.")
        indices: dict[str, int] = {}
        for word in words:
            if word in indices:
                raise tokens.error(f"`{kind}` has {quoted(word)} twice. Rename one of them.")
            if word in ("*", ":") or word.endswith(","):
                raise tokens.error(
                    f"{quoted(word)} cannot be a name. Put only spaces between names."
                )
            indices[word] = len(indices)
        return indices

    def _count(self, kind: str) -> int:
        if kind not in self._indices:
            hint = " A file without them is an MDP, not a POMDP." if kind == "observations" else ""
            raise self._tokens.error(f"`{kind}:` must come before this point. Add it above.{hint}")
        return len(self._indices[kind])

    def _read_start(self, form: str) -> Floats:
        tokens, states = self._tokens, self._count("states")
        first = tokens.peek()
        if not form and first == "uniform":
            tokens.take()
            return np.full(states, 1 / states)
        is_one_index = first.isdecimal() and as_number(tokens.peek(1)) is None
        is_number = as_number(first) is not None or "," in first
        if not form and is_number and not (is_one_index and (states > 1 or first == "0")):
            start = np.array(tokens.numbers(states, "`start`", are_chances=True))
            if abs(start.sum() - 1) > SUM_TOLERANCE:
                raise tokens.error(f"`start` sums to {start.sum():.6g}. It must sum to 1.")
            return start
        listed = np.zeros(states, bool)
        while not tokens.at_statement():
            index = self._read_index("states")
            listed[slice(None) if index is None else index] = True
        chosen = ~listed if form == "exclude" else listed
        if not chosen.any() or not listed.any():
            raise tokens.error("`start` must name some states, and leave one to start in.")
        return np.asarray(chosen / chosen.sum())

    def _start_belief(self) -> Floats:
        if self._start is None:
            self._start = np.full(self._count("states"), 1 / self._count("states"))
        return self._start

    def _begin_tables(self) -> None:
        if self._chances:
            return
        states, actions, observations = map(self._count, LIMITS)
        if actions * states * observations > MAX_ENTRIES:
            raise too_large(self._tokens.line, "actions x states x observations", MAX_ENTRIES)
        self._chances = {
            "T": Chances(actions, states, states),
            "O": Chances(actions, states, observations),
        }

    def _read_index(self, kind: str) -> Index:
        word, indices = self._tokens.take(), self._indices[kind]
        if word in indices:
            return indices[word]
        if word == "*":
            return None
        if not word.isdecimal():
            raise self._tokens.error(
                f"{quoted(word)} is not one of the {kind}. {suggestion(word, indices)}"
            )
        if float(word) >= len(indices):
            raise self._tokens.error(
                f"{quoted(word)} is out of range. The {kind} run from 0 to {len(indices) - 1}."
            )
        return int(float(word))

    def _read_place(self, *kinds: str) -> list[Index]:
        """The indices between colons, of which only the first has to be there."""
        place = [self._read_index(kinds[0])]
        while len(place) < len(kinds) and self._tokens.take_if(":"):
            place.append(self._read_index(kinds[len(place)]))
        self._tokens.take_if(":")  # some writers put one more before the value
        return place

    def _read_chances(self, keyword: str) -> None:
        tokens, line, table = self._tokens, self._tokens.line, self._chances[keyword]
        column_kind = "states" if keyword == "T" else "observations"
        place = self._read_place("actions", "states", column_kind)
        what = f"the `{keyword}` of line {line}"
        if len(place) == 3:
            (chance,) = tokens.numbers(1, what, are_chances=True)
            table.set_entry(line, place[0], place[1], place[2], chance)
            return
        row_count = 1 if len(place) == 2 else self._count("states")
        rows = self._read_rows(keyword, what, row_count, self._count(column_kind))
        table.set_rows(line, place[0], place[1] if len(place) == 2 else None, rows)

    def _read_rows(self, keyword: str, what: str, count: int, columns: int) -> Floats | None:
        tokens = self._tokens
        if tokens.take_if("uniform"):
            return np.full((1, columns), 1 / columns)
        if tokens.take_if("reset"):
            if keyword != "T":
                raise tokens.error("`reset` is for transitions. Give probabilities or `uniform`.")
            return self._start_belief()[None]
        if tokens.take_if("identity"):
            if count != columns:
                raise tokens.error(
                    "`identity` stands for a whole square matrix. Give numbers here."
                )
            return None
        if count * columns > MAX_ENTRIES:
            raise too_large(tokens.line, "probabilities", MAX_ENTRIES)
        return np.array(tokens.numbers(count * columns, what, are_chances=True)).reshape(count, -1)

    def _read_reward(self) -> None:
        tokens, line = self._tokens, self._tokens.line
        place = self._read_place("actions", "states", "states", "observations")
        if len(place) == 1:
            raise tokens.error("`R` needs a state after its action. Write R: action : state ...")
        shape = (self._count("states"), self._count("observations"))[len(place) - 2 :]
        numbers = tokens.numbers(math.prod(shape), f"the `R` of line {line}")
        if max(map(abs, numbers)) > MAX_REWARD:
            raise tokens.error(f"a reward must be within ±{MAX_REWARD:g}. Use a larger unit.")
        action, state, next_state, observation = (*place, None, None)[:4]
        values = np.array(numbers).reshape(shape)
        self._rewards.append(Reward(line, action, state, next_state, observation, values))

    def _assemble(self) -> Pomdp:
        states, actions, observations = (tuple(self._indices[kind]) for kind in LIMITS)

        def finished(keyword: str, kind: str) -> list[Matrix]:
            return self._chances[keyword].finish(
                lambda a, i: f"the {kind} probabilities of action {actions[a]} in state {states[i]}"
            )

        moves = finished("T", "transition")
        density = sum(matrix.nnz for matrix in moves) / (len(actions) * len(states) ** 2)
        if len(states) < _FEWEST_SPARSE_STATES or density > _DENSEST_SPARSE:
            moves = [matrices.dense(matrix) for matrix in moves]
        unpaid = Pomdp(
            states=states,
            actions=actions,
            observations=observations,
            transition=moves,
            likelihood=np.array([matrices.dense(m) for m in finished("O", "observation")]),
            reward=np.zeros((len(actions), len(states))),
            start=self._start_belief(),
            discount=self._discount,
            stated_as_costs=self._is_cost,
        )
        means = mean_rewards(unpaid, self._rewards)
        return replace(unpaid, reward=-means if self._is_cost else means)
