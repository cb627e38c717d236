"""Readings against a reference rate.

Reference i is the mean rate over seconds [2i, 2i + 8). It is compared with the last rate reported
at or before second 2i + 8. Every window that has a reference counts, whatever its status.
"""

from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import REFERENCE_STEP_S, REFERENCE_WINDOW_S

BPM_BEFORE_ANY_READING = 80.0
TOLERANCE_BPM = 10.0


def reference_times_s(count: int) -> Ints:
    """The second at which each reference window ends."""
    return np.arange(count) * REFERENCE_STEP_S + REFERENCE_WINDOW_S


def rates_at_references(time_s: Floats | Ints, bpm: Floats, count: int) -> Floats:
    """The rate that is compared with each of `count` references. NaN in `bpm` is no rate."""
    given = np.isfinite(bpm)
    seen = np.searchsorted(time_s[given], reference_times_s(count), side="right")
    return np.concatenate([[BPM_BEFORE_ANY_READING], bpm[given]])[seen]


def references_of_part(readings: Readings, reference_bpm: Floats, from_s: int) -> Floats:
    """NaN in place of each reference that readings from after `from_s` cannot be held against.

    Until a part gives its first rate, the last one reported lies before it, and is not known.
    """
    time_s = reference_times_s(len(reference_bpm))
    rated_s = readings.time_s[np.isfinite(readings.bpm)]
    first_s = np.min(rated_s.astype(float), initial=np.inf) if from_s else 0
    inside = (time_s >= first_s) & (time_s <= np.max(readings.time_s, initial=0))
    return np.where(inside, reference_bpm, np.nan)


def mean_absolute_error(time_s: Floats | Ints, bpm: Floats, reference_bpm: Floats) -> float:
    error_bpm = rates_at_references(time_s, bpm, len(reference_bpm)) - reference_bpm
    return float(np.abs(error_bpm[np.isfinite(reference_bpm)]).mean())


@dataclass(frozen=True, eq=False)
class Score:
    """One entry for each window that has a reference."""

    time_s: Ints
    bpm: Floats
    reference_bpm: Floats
    confidence: Floats
    ok: Bools

    @property
    def error_bpm(self) -> Floats:
        return self.bpm - self.reference_bpm

    @property
    def mae(self) -> float:
        return float(np.abs(self.error_bpm).mean())

    @property
    def wrong(self) -> Bools:
        return np.abs(self.error_bpm) > TOLERANCE_BPM


def score(readings: Readings, reference_bpm: Floats) -> Score:
    known = np.isfinite(reference_bpm)
    time_s = reference_times_s(len(reference_bpm))
    seen = np.searchsorted(readings.time_s, time_s, side="right")
    return Score(
        time_s=time_s[known],
        bpm=rates_at_references(readings.time_s, readings.bpm, len(reference_bpm))[known],
        reference_bpm=reference_bpm[known],
        confidence=np.concatenate([[0.0], readings.confidence])[seen][known],
        ok=np.concatenate([[False], readings.status == "ok"])[seen][known],
    )
