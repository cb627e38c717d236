"""A run of readings with all that is known about it."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from steadybeat.arrays import Bools, Floats
from steadybeat.signals.origin import Origin
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import Score, score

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
    start: datetime | None = None  # the moment at which time_s is 0
    origin: Origin | None = None  # what its file says of itself
    from_s: int = 0  # where the chosen part begins; times stay those of the whole recording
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

    @cached_property
    def ok(self) -> Bools:
        return np.asarray(self.readings.status == "ok", bool)

    @property
    def ok_share(self) -> float:
        """Of all its seconds, including any that a live link lost."""
        return int(self.ok.sum()) / max(self.duration_s, 1)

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
    def score(self) -> Score | None:
        reference_bpm = self.recording.reference_bpm if self.recording else None
        if reference_bpm is None or not np.isfinite(reference_bpm).any():
            return None
        return score(self.readings, reference_bpm)

    @property
    def zones(self) -> list[Zone]:
        """Only readings that are ok count."""
        starts = [round(share * self.max_bpm) for share in _ZONE_STARTS]
        zone = np.searchsorted(starts, np.rint(self.ok_bpm), side="right")
        seconds = np.bincount(zone, minlength=len(ZONE_NAMES)).tolist()
        return list(map(Zone, ZONE_NAMES, [None, *starts], [*starts, None], seconds))

    @property
    def variability_ms(self) -> tuple[float, float] | None:
        """The medians of RMSSD and SDNN over the readings that have them.

        They are never worked out from `rr_ms`, which goes on where the core withholds them.
        """
        given = np.isfinite(self.readings.rmssd_ms) & np.isfinite(self.readings.sdnn_ms)
        given &= self.readings.rhythm != "irregular"
        if not given.any():
            return None
        rmssd_ms, sdnn_ms = self.readings.rmssd_ms[given], self.readings.sdnn_ms[given]
        return float(np.median(rmssd_ms)), float(np.median(sdnn_ms))


def shares(words: list[str], order: tuple[str, ...]) -> dict[str, float]:
    """The share of each word of `order` that occurs."""
    return {word: count / len(words) for word in order if (count := words.count(word))}


def limits_of_agreement(error_bpm: Floats) -> tuple[float, float, float]:
    """Bland and Altman's lower limit, bias and upper limit, between which 95% should lie."""
    bias = float(error_bpm.mean())
    spread = 1.96 * float(error_bpm.std(ddof=1)) if len(error_bpm) > 1 else 0.0
    return bias - spread, bias, bias + spread
