"""What the monitor reports, once a second."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from steadybeat.arrays import Floats, Ints, Strings

CSV_HEADER = "time_s,bpm,confidence,status,activity,filter,rr_ms,rmssd_ms,sdnn_ms,rhythm,spo2"


@dataclass(frozen=True, slots=True)
class Reading:
    """One second's result. A number that is withheld is NaN, and an unknown activity is "".

    `confidence` is the chance that `bpm` is within 10 BPM. `rr_ms` holds the beat-to-beat
    intervals that are new since the reading before. `spo2` is an uncalibrated estimate of the
    oxygen saturation, in per cent.

    `rhythm` is "regular", "irregular", or "" when it cannot be judged. It describes the pulse, and
    is no diagnosis. `doubt` is why the status is "uncertain" or "warming_up": "warming_up",
    "motion", "weak_signal", "stray_light" or "irregular_pulse". It is "" for any other status, and
    where no reason is known. The CSV does not hold it.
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
    rhythm: str = field(default="", kw_only=True)
    doubt: str = field(default="", kw_only=True)

    def to_csv_row(self) -> str:
        intervals = " ".join(f"{interval:.0f}" for interval in self.rr_ms)
        return (
            f"{self.time_s},{_cell(self.bpm, 1)},{_cell(self.confidence, 3)},{self.status},"
            f"{self.activity},{self.filter},{intervals},"
            f"{_cell(self.rmssd_ms, 1)},{_cell(self.sdnn_ms, 1)},"
            f"{self.rhythm},{_cell(self.spo2, 1)}"
        )


def _cell(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:.{decimals}f}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Readings:
    """A run of readings, as one array for each field of `Reading`. Iterating gives the rows.

    `beat_time_s` is flat: for each interval in `rr_ms`, in order, the time of the beat that ends
    it, on the clock of `time_s`. Only a replay knows it, and otherwise it is empty.
    """

    time_s: Ints
    bpm: Floats
    confidence: Floats
    status: Strings
    activity: Strings
    filter: Strings
    rr_ms: list[tuple[float, ...]]
    rmssd_ms: Floats
    sdnn_ms: Floats
    # Each of these is withheld throughout if it is left out.
    spo2: Floats = field(default_factory=lambda: np.empty(0))
    rhythm: Strings = field(default_factory=lambda: np.empty(0, str))
    doubt: Strings = field(default_factory=lambda: np.empty(0, str))
    beat_time_s: Floats = field(default_factory=lambda: np.empty(0))

    def __post_init__(self) -> None:
        for name, withheld in (("spo2", np.nan), ("rhythm", ""), ("doubt", "")):
            if len(getattr(self, name)) != len(self.time_s):
                object.__setattr__(self, name, np.full(len(self.time_s), withheld))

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
            rhythm=np.array([row.rhythm for row in rows], str),
            doubt=np.array([row.doubt for row in rows], str),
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
        by_keyword = (self.spo2.tolist(), self.rhythm.tolist(), self.doubt.tolist())
        for cells, spo2, rhythm, doubt in zip(columns, *by_keyword, strict=True):
            # The default's own NaN, so that rows without oxygen still compare equal.
            yield Reading(
                *cells, spo2=math.nan if math.isnan(spo2) else spo2, rhythm=rhythm, doubt=doubt
            )

    def to_csv(self) -> str:
        return "\n".join([CSV_HEADER, *(row.to_csv_row() for row in self)]) + "\n"
