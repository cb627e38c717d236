"""What the monitor reports, once a second."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from steadybeat.arrays import Floats, Ints, Strings

# `rhythm` is reserved, and always empty.
CSV_HEADER = "time_s,bpm,confidence,status,activity,filter,rr_ms,rmssd_ms,sdnn_ms,rhythm,spo2"


@dataclass(frozen=True, slots=True)
class Reading:
    """One second's result. A number that is withheld is NaN, and an unknown activity is "".

    `confidence` is the chance that `bpm` is within 10 BPM. `rr_ms` holds the beat-to-beat
    intervals that are new since the reading before. `spo2` is an uncalibrated estimate of the
    oxygen saturation, in per cent.
    """

    time_s: int
    bpm: float
    confidence: float
    status: str
    activity: str
    filter: str
    rr_ms: tuple[float, ...] = ()
    rmssd_ms: float = math.nan
    sdnn_ms: float = math.nan
    spo2: float = field(default=math.nan, kw_only=True)

    def to_csv_row(self) -> str:
        intervals = " ".join(f"{interval:.0f}" for interval in self.rr_ms)
        return (
            f"{self.time_s},{_cell(self.bpm, 1)},{_cell(self.confidence, 3)},{self.status},"
            f"{self.activity},{self.filter},{intervals},"
            f"{_cell(self.rmssd_ms, 1)},{_cell(self.sdnn_ms, 1)},,{_cell(self.spo2, 1)}"
        )


def _cell(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:.{decimals}f}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Readings:
    """A run of readings, as one array for each field of `Reading`. Iterating gives the rows."""

    time_s: Ints
    bpm: Floats
    confidence: Floats
    status: Strings
    activity: Strings
    filter: Strings
    rr_ms: list[tuple[float, ...]]
    rmssd_ms: Floats
    sdnn_ms: Floats
    spo2: Floats = field(default_factory=lambda: np.empty(0))  # withheld throughout if left out

    def __post_init__(self) -> None:
        if len(self.spo2) != len(self.time_s):
            object.__setattr__(self, "spo2", np.full(len(self.time_s), np.nan))

    @classmethod
    def from_rows(cls, rows: Iterable[Reading]) -> "Readings":
        rows = list(rows)
        return cls(
            time_s=np.array([row.time_s for row in rows], np.int64),
            bpm=np.array([row.bpm for row in rows], float),
            confidence=np.array([row.confidence for row in rows], float),
            status=np.array([row.status for row in rows], str),
            activity=np.array([row.activity for row in rows], str),
            filter=np.array([row.filter for row in rows], str),
            rr_ms=[row.rr_ms for row in rows],
            rmssd_ms=np.array([row.rmssd_ms for row in rows], float),
            sdnn_ms=np.array([row.sdnn_ms for row in rows], float),
            spo2=np.array([row.spo2 for row in rows], float),
        )

    def __len__(self) -> int:
        return len(self.time_s)

    def __iter__(self) -> Iterator[Reading]:
        columns = zip(
            self.time_s.tolist(),
            self.bpm.tolist(),
            self.confidence.tolist(),
            self.status.tolist(),
            self.activity.tolist(),
            self.filter.tolist(),
            self.rr_ms,
            self.rmssd_ms.tolist(),
            self.sdnn_ms.tolist(),
            strict=True,
        )
        for cells, spo2 in zip(columns, self.spo2.tolist(), strict=True):
            # The default's own NaN, so that rows without oxygen still compare equal.
            yield Reading(*cells, spo2=math.nan if math.isnan(spo2) else spo2)

    def to_csv(self) -> str:
        return "\n".join([CSV_HEADER, *(row.to_csv_row() for row in self)]) + "\n"
