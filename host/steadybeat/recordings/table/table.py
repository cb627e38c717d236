"""What every file format is turned into before its columns are given a meaning."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.signals.origin import Origin

# Every guess about a file rests on its opening, so that what follows cannot change it.
OPENING_ROWS = 4096
JUDGED_ROWS = 50  # for a guess that needs only a glance

# A date, with or without a time zone, is in seconds since 1970; a time of day, since midnight.
Kind = Literal["number", "utc_date", "local_date", "time_of_day", "text"]
CLOCK_KINDS = ("utc_date", "local_date", "time_of_day")

# Times load as float64, signals as the core's float32, and activity words as their numbers.
Use = Literal["time", "signal", "activity"]


@dataclass(frozen=True, eq=False)
class Column:
    name: str  # empty if the file gives none
    opening: Floats
    kind: Kind = "number"
    unit: str = ""
    rate_hz: float | None = None  # where the file states one

    @property
    def known(self) -> Floats:
        """The opening without its missing values."""
        return self.opening[np.isfinite(self.opening)]

    @property
    def varies(self) -> bool:
        return len(np.unique(self.known)) > 1

    @property
    def level(self) -> float:
        values = self.known[:JUDGED_ROWS]
        return float(np.median(np.abs(values))) if len(values) else 0.0


@dataclass(frozen=True, eq=False)
class Cells:
    """The values of the wanted columns, by index, with NaN where there is none."""

    values: dict[int, Floats]
    skipped_rows: int = 0
    unreadable_cells: int = 0


@dataclass(frozen=True, eq=False)
class Table:
    columns: list[Column]
    load: Callable[[Mapping[int, Use]], Cells]  # may be called once
    start_s: float | None = None  # since 1970, where the file states it apart from its rows
    start_kind: Kind = "utc_date"
    reference_bpm: Floats | None = None
    has_own_rates: bool = False  # the format times its signals itself, so no column is a clock
    part: str = ""  # which part of the file this is, such as a sheet
    laid_out_like: tuple[str, ...] = ()  # the public data sets that have this layout
    origin: Origin | None = None  # what a file of ours says of itself

    def label(self, index: int) -> str:
        """A column as the user would name it with --column."""
        name = self.columns[index].name
        unique = name and sum(column.name == name for column in self.columns) == 1
        return name[:60] if unique else f"column {index + 1}"


def as_used(values: Floats, use: Use) -> Floats:
    """A copy that the caller may change, in which only NaN marks a missing value."""
    with np.errstate(over="ignore", invalid="ignore"):
        result: Floats = np.array(values, np.float64 if use == "time" else np.float32)
    result[np.isinf(result)] = np.nan
    return result


def array_column(name: str, values: Floats, unit: str = "", rate_hz: float | None = None) -> Column:
    return Column(name, as_used(values[:OPENING_ROWS], "time"), unit=unit, rate_hz=rate_hz)


def array_loader(arrays: list[Floats]) -> Callable[[Mapping[int, Use]], Cells]:
    return lambda uses: Cells({index: as_used(arrays[index], use) for index, use in uses.items()})
