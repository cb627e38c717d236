"""Steady rests: the stretches whose heart-rate variability can be compared with another day's.

The core works RMSSD and SDNN out over the last minute. So it is that minute which is judged here,
and a rest's figures are medians over its steady minutes. They are never worked out from `rr_ms`,
which goes on where the core withholds them.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.signals.readings import Readings

_WINDOW_S = 60  # the core's, in firmware/core/heart/beats/beat_variability.h
_LEAST_TIMED_S = 30  # over less, a breath or two would pass for a trend
_MOST_TREND = 0.04  # of the mean interval, in a minute
_MOST_DRIFT = 0.10  # of the mean interval, within one rest
_MOVING = ("walk", "run")


@dataclass(frozen=True)
class Rest:
    """It holds the readings with from_s < time_s <= to_s. The activity is their commonest."""

    from_s: int
    to_s: int
    activity: str
    bpm: float
    rmssd_ms: float
    sdnn_ms: float

    @property
    def duration_s(self) -> int:
        return self.to_s - self.from_s


def steady_rests(readings: Readings) -> list[Rest]:
    """In the order of time. No two overlap."""
    if not np.isfinite(readings.rmssd_ms).any():
        return []
    minutes = _Minutes(readings)
    return [minutes.rest(rows) for rows in minutes.chains()]


class _Minutes:
    """For each reading, the minute that ends with it."""

    def __init__(self, readings: Readings) -> None:
        self._readings = readings
        self._first = np.searchsorted(readings.time_s, readings.time_s - _WINDOW_S, side="right")
        self._counts = np.array([len(row) for row in readings.rr_ms], np.float64)
        self._totals_ms = np.array([sum(row) for row in readings.rr_ms], np.float64)
        self._mean_ms = self._mean(self._totals_ms)

    def _sum(self, values: Floats | Bools) -> Floats:
        sums = np.append(0.0, np.cumsum(values))
        return np.asarray(sums[1:] - sums[self._first])

    def _mean(self, totals: Floats) -> Floats:
        """For each interval."""
        return self._sum(totals) / np.maximum(self._sum(self._counts), 1)

    def _level(self) -> Bools:
        """Whether a line fitted to the intervals is all but flat."""
        time_s = self._readings.time_s.astype(np.float64)
        mean_s = self._mean(self._counts * time_s)
        variance = self._mean(self._counts * time_s**2) - mean_s**2
        covariance = self._mean(self._totals_ms * time_s) - mean_s * self._mean_ms
        return np.abs(covariance) * _WINDOW_S <= _MOST_TREND * self._mean_ms * variance

    def _steady(self) -> Bools:
        readings = self._readings
        disturbed = (readings.rhythm == "irregular") | np.isin(readings.activity, _MOVING)
        # The core's minute may reach back before readings that begin late, as those of a part do.
        seen = (readings.time_s[0] <= 1) | (readings.time_s - _WINDOW_S >= readings.time_s[0] - 1)
        return np.asarray(
            np.isfinite(readings.rmssd_ms + readings.sdnn_ms)
            & seen
            & (self._sum(disturbed) == 0)
            & (self._sum(self._totals_ms) >= 1000 * _LEAST_TIMED_S)
            & self._level()
        )

    def chains(self) -> Iterator[Ints]:
        """The last rows of steady minutes that overlap, and keep to one rate."""
        chain: list[int] = []
        low_ms = high_ms = 0.0
        for row in np.flatnonzero(self._steady()).tolist():
            mean_ms = self._mean_ms[row]
            if not chain or self._first[row] > chain[-1]:
                if chain:
                    yield np.array(chain)
                chain, low_ms, high_ms = [], mean_ms, mean_ms
            low_ms, high_ms = min(low_ms, mean_ms), max(high_ms, mean_ms)
            if high_ms - low_ms <= _MOST_DRIFT * low_ms:
                chain.append(row)
        if chain:
            yield np.array(chain)

    def rest(self, chain: Ints) -> Rest:
        readings = self._readings
        first = self._first[chain[0]]
        rows = slice(first + np.argmax(self._counts[first : chain[0] + 1] > 0), chain[-1] + 1)
        activities = Counter(filter(None, readings.activity[rows].tolist()))
        return Rest(
            from_s=max(int(readings.time_s[rows][0]) - 1, 0),
            to_s=int(readings.time_s[chain[-1]]),
            activity=max(activities, key=activities.__getitem__, default=""),
            bpm=float(60_000 * self._counts[rows].sum() / self._totals_ms[rows].sum()),
            rmssd_ms=float(np.median(readings.rmssd_ms[chain])),
            sdnn_ms=float(np.median(readings.sdnn_ms[chain])),
        )
