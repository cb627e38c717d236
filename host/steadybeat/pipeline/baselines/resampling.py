"""Evenly spaced stretches of a sensor whose samples come at any rate, or unevenly."""

import math

import numpy as np

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.signals.recording import Series

_LONGEST_BRIDGED_GAP_S = 0.5


class Resampler:
    """A stretch depends on no sample outside it, so whatever is made from one is causal."""

    def __init__(self, series: Series, origin_s: float) -> None:
        self.channels = series.values.shape[1]
        # Rounded as the core rounds them, so that a sample at a whole second belongs to it.
        time_s = np.round(series.time_s - origin_s, 6)
        with np.errstate(over="ignore"):
            present = np.isfinite(series.values.astype(np.float32))
        self._columns = [
            (time_s[rows], values[rows])
            for rows, values in zip(present.T, series.values.T, strict=True)
        ]

    def stretches(
        self, ends_s: Floats | Ints, length_s: float, rate_hz: float, *, average: bool = True
    ) -> tuple[Floats, Bools]:
        """Values as [stretch, channel, sample], and whether each channel's stretch has no gap.

        A gap is bridged by a straight line, and an empty stretch is zero. Without `average`, a
        faster signal is thinned with no guard against aliasing.
        """
        count = round(length_s * rate_hz)
        values = np.zeros((len(ends_s), self.channels, count))
        whole = np.zeros(values.shape[:2], bool)
        for channel, (time_s, column) in enumerate(self._columns):
            firsts = np.searchsorted(time_s, ends_s - length_s)
            lasts = np.searchsorted(time_s, ends_s, side="right")
            for row, (end_s, first, last) in enumerate(zip(ends_s, firsts, lasts, strict=True)):
                if last - first < 2:
                    continue
                inside_s = time_s[first:last] - (end_s - length_s)
                parts = math.ceil((last - first - 1) / count) if average else 1
                grid_s = np.arange(1, count * parts + 1) / (rate_hz * parts)
                fine = np.interp(grid_s, inside_s, column[first:last])
                values[row, channel] = fine.reshape(count, parts) @ np.full(parts, 1 / parts)
                gap_s = max(inside_s[0], np.diff(inside_s).max(), length_s - inside_s[-1])
                whole[row, channel] = gap_s <= _LONGEST_BRIDGED_GAP_S
        return values, whole
