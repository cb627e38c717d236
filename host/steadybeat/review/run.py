"""A run of readings with all that is known about it."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.review.rests import Rest, steady_rests
from steadybeat.review.run_clock import RunClock
from steadybeat.signals.names import SMOOTHED
from steadybeat.signals.origin import Origin
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import Score, reference_times_s, references_of_part, score

USUAL_MAX_BPM = 190  # of a thirty-year-old, by 220 less the age
ZONE_NAMES = ("Rest", "Very light", "Light", "Moderate", "Hard", "Maximum")
_ZONE_STARTS = (0.5, 0.6, 0.7, 0.8, 0.9)  # shares of the maximum rate


@dataclass(frozen=True)
class Zone:
    name: str
    low_bpm: int | None
    high_bpm: int | None  # the first rate of the next zone
    seconds: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    name: str
    readings: Readings
    recording: Recording | None = None  # None if only the readings were kept
    replayed: Readings | None = None  # for the times of beats, if a device gave `readings`
    start: datetime | None = None  # the moment at which time_s is 0
    origin: Origin | None = None  # what its file says of itself
    first_s: int = 0  # where its file begins: a device may have been on before that
    from_s: int = 0  # where the chosen part begins; times stay those of the whole recording
    cut_short: bool = False  # a part that ends early; with a recording, that shows anyway
    looked_ahead: bool = False  # smoothed, so not what the device would have shown
    notes: tuple[str, ...] = ()  # where the readings come from
    warnings: tuple[str, ...] = ()
    synthetic: bool = False
    in_sample: bool = False  # the tracker may have been trained on this recording
    max_bpm: int = USUAL_MAX_BPM

    @property
    def to_s(self) -> int:
        return int(self.readings.time_s[-1]) if len(self.readings) else self.from_s

    @property
    def duration_s(self) -> int:
        return self.to_s - self.from_s

    @property
    def span_s(self) -> tuple[int, int]:
        """The ends of a time axis, which are never the same."""
        return self.from_s, max(self.to_s, self.from_s + 1)

    @property
    def is_part(self) -> bool:
        ends_early = self.recording is not None and self.to_s + 1 < self.recording.duration_s
        return self.from_s > self.first_s or self.cut_short or ends_early

    @property
    def missing_s(self) -> int:
        """The seconds with no reading, which a live link or a power cut lost."""
        return max(self.duration_s - len(self.readings), 0)

    def share(self, seconds: int) -> float:
        """Of all its seconds, including any that are missing."""
        return seconds / max(self.duration_s, len(self.readings), 1)

    @property
    def clock(self) -> RunClock:
        return RunClock(self.start)

    @property
    def started(self) -> str:
        return self.clock.in_full(self.first_s)

    @property
    def is_smoothed(self) -> bool:
        """Saved readings show that they looked ahead only by their filter."""
        return self.looked_ahead or bool((self.readings.filter == SMOOTHED).any())

    @cached_property
    def ok(self) -> Bools:
        return np.asarray(self.readings.status == "ok", bool)

    @property
    def ok_share(self) -> float:
        return self.share(int(self.ok.sum()))

    @property
    def ok_bpm(self) -> Floats:
        return self.readings.bpm[self.ok]

    @property
    def given_spo2(self) -> Floats:
        """The oxygen estimates that were not withheld."""
        return self.readings.spo2[np.isfinite(self.readings.spo2)]

    def rhythm_s(self, rhythm: str) -> int:
        return int((self.readings.rhythm == rhythm).sum())

    @property
    def doubts(self) -> tuple[str, ...]:
        """The reasons for doubt that were given, commonest first. Saved readings have none."""
        counts = Counter(filter(None, self.readings.doubt.tolist()))
        return tuple(doubt for doubt, _ in counts.most_common())

    @cached_property
    def reference(self) -> tuple[Ints, Floats]:
        """The end of each reference window in the run, and its rate or NaN."""
        if self.recording is None or self.recording.reference_bpm is None:
            return np.empty(0, np.int64), np.empty(0)
        time_s = reference_times_s(len(self.recording.reference_bpm))
        inside = (time_s > self.from_s) & (time_s <= self.to_s)
        return time_s[inside], self.recording.reference_bpm[inside]

    @cached_property
    def score(self) -> Score | None:
        if self.recording is None or self.recording.reference_bpm is None:
            return None
        reference_bpm = self.recording.reference_bpm
        if self.is_part:
            reference_bpm = references_of_part(self.readings, reference_bpm, self.from_s)
        return score(self.readings, reference_bpm) if np.isfinite(reference_bpm).any() else None

    @property
    def zones(self) -> list[Zone]:
        """Only readings that are ok count."""
        starts = [round(share * self.max_bpm) for share in _ZONE_STARTS]
        zone = np.searchsorted(starts, np.rint(self.ok_bpm), side="right")
        seconds = np.bincount(zone, minlength=len(ZONE_NAMES)).tolist()
        return list(map(Zone, ZONE_NAMES, [None, *starts], [*starts, None], seconds))

    @cached_property
    def rests(self) -> list[Rest]:
        return steady_rests(self.readings)


def limits_of_agreement(error_bpm: Floats) -> tuple[float, float, float]:
    """Bland and Altman's lower limit, bias and upper limit, between which 95% should lie."""
    bias = float(error_bpm.mean())
    spread = 1.96 * float(error_bpm.std(ddof=1)) if len(error_bpm) > 1 else 0.0
    return bias - spread, bias, bias + spread
