"""Taking typed values from a parsed TOML or JSON file, with errors that say where."""

import difflib
import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError


@contextmanager
def prefix_errors(source: object, fix: str = "") -> Iterator[None]:
    """Puts the file's name in front of any error."""
    try:
        yield
    except SteadybeatError as error:
        raise SteadybeatError(f"{source}: {error} {fix}".rstrip()) from error


def suggestion(word: str, known: Collection[str]) -> str:
    close = difflib.get_close_matches(word.lower(), list(known), 1)
    if close:
        return f"Did you mean {close[0]!r}?"
    shown = ", ".join(list(known)[:12]) + (", ..." if len(known) > 12 else "")
    return f"Use one of: {shown}." if known else "There are none."


def is_number(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return False
    return abs(value) < 1e300 and math.isfinite(value)


class Fields:
    """One table of a file. `place` is its dotted name."""

    def __init__(self, table: object, place: str = "") -> None:
        if not isinstance(table, dict):
            raise SteadybeatError(f"`{place or 'The file'}` must be a table of names and values.")
        self._table: dict[str, Any] = table
        self.place = place

    def __contains__(self, key: str) -> bool:
        return self._table.get(key) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self._table)

    def __getitem__(self, key: str) -> Any:
        if key not in self:
            raise SteadybeatError(f"`{self.name(key)}` is missing. Add it.")
        return self._table[key]

    def name(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key

    def wrong(self, key: str, wanted: str) -> SteadybeatError:
        shown = repr(self[key])
        shown = shown if len(shown) <= 60 else f"{shown[:57]}..."
        return SteadybeatError(f"`{self.name(key)}` must be {wanted}, but is {shown}.")

    def allow(self, keys: Collection[str]) -> None:
        """Refuses any other key, so that a misspelt one is not silently ignored."""
        for key in self._table:
            if key not in keys:
                raise SteadybeatError(f"`{self.name(key)}` is unknown. {suggestion(key, keys)}")

    def table(self, key: str) -> "Fields":
        """The table under `key`, or an empty one."""
        return Fields(self._table.get(key, {}), self.name(key))

    def tables(self, key: str) -> list["Fields"]:
        if not isinstance(self[key], list):
            raise self.wrong(key, "a list")
        return [Fields(item, f"{self.name(key)}[{i}]") for i, item in enumerate(self[key])]

    def number(self, key: str, default: float | None = None) -> float:
        if key not in self and default is not None:
            return default
        if not is_number(self[key]):
            raise self.wrong(key, "a number")
        return float(self[key])

    def whole_number(self, key: str) -> int:
        if not is_number(self[key]) or self[key] != int(self[key]):
            raise self.wrong(key, "a whole number")
        return int(self[key])

    def optional_whole_number(self, key: str) -> int | None:
        return self.whole_number(key) if key in self else None

    def flag(self, key: str) -> bool:
        if key in self and not isinstance(self[key], bool):
            raise self.wrong(key, "true or false")
        return bool(self._table.get(key))

    def word(self, key: str, known: Sequence[str] | None = None) -> str:
        if not isinstance(self[key], str) or (known is not None and self[key] not in known):
            raise self.wrong(key, f"one of {', '.join(known)}" if known else "a name in quotes")
        return str(self[key])

    def optional_word(self, key: str, known: Sequence[str]) -> str | None:
        return self.word(key, known) if key in self else None

    def names(self, key: str) -> tuple[str, ...]:
        names = self[key]
        if not isinstance(names, list) or not all(isinstance(n, str) and n for n in names):
            raise self.wrong(key, "a list of names in quotes")
        if len(set(names)) != len(names):
            raise self.wrong(key, "a list with no name twice")
        return tuple(names)

    def numbers(self, key: str, shape: Sequence[int | None]) -> Floats:
        """Nested lists of numbers. A first length of None may be any length."""

        def fits(value: object, lengths: Sequence[int | None]) -> bool:
            if not lengths:
                return is_number(value)
            return (
                isinstance(value, list)
                and lengths[0] in (None, len(value))
                and all(fits(item, lengths[1:]) for item in value)
            )

        if not fits(self[key], shape):
            counts = ["" if length is None else f"{length} " for length in shape]
            raise self.wrong(key, f"a list of {'lists of '.join(counts)}numbers")
        return np.array(self[key], float)
