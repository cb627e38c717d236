"""The core's beat counter, run alone, and its intervals held against those of an ECG."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from steadybeat import _core
from steadybeat.arrays import Bools, Floats, Strings
from steadybeat.pipeline.samples import to_samples
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import Recording

_RHYTHMS = np.array(["", "regular", "irregular"])
_VARIABILITY_SPAN_S = 57.5  # the core's is from 55 to 60 s
# A pulse follows its R peak by one of these, with a monitor's own delay.
_ARRIVALS_S = np.arange(0, 1.3, 0.1)
# An ECG interval this far from its neighbours' median is not between two normal beats.
_LARGEST_ECG_CHANGE = 0.25


@dataclass(frozen=True, eq=False)
class Count:
    """An entry for each whole second. Zero means withheld."""

    bpm: Floats
    confidence: Floats
    chain_bpm: Floats
    rhythm: Strings
    pulse_stopped: Bools
    rmssd_ms: Floats
    sdnn_ms: Floats
    last_beat_s: Floats
    each_second_ms: Floats  # a row of new intervals, padded with zeros

    @property
    def mean_bpm(self) -> Floats:
        """From the beats alone if they can be counted, and otherwise from those near the hint."""
        return np.where(self.bpm > 0, self.bpm, self.chain_bpm)

    @property
    def intervals_ms(self) -> Floats:
        return np.asarray(self.each_second_ms[self.each_second_ms > 0])

    @property
    def interval_ends_s(self) -> Floats:
        """Takes the intervals of one second to follow each other."""
        later_ms = self.each_second_ms.sum(axis=1)[:, None] - self.each_second_ms.cumsum(axis=1)
        return np.asarray((self.last_beat_s[:, None] - later_ms / 1000)[self.each_second_ms > 0])


def count_beats(recording: Recording, ok_bpm: Floats | float = 0.0) -> Count:
    """`ok_bpm` is the hint in each second: the reading before if that was ok, or else zero."""
    hints = np.broadcast_to(ok_bpm, int(recording.duration_s)).astype(np.float32)
    rows = _core.run_beat_counter(to_samples(recording), hints)
    bpm, confidence, chain_bpm, rhythm, stopped, rmssd_ms, sdnn_ms, last_beat_s = rows[:, :8].T
    return Count(
        bpm=bpm,
        confidence=confidence,
        chain_bpm=chain_bpm,
        rhythm=_RHYTHMS[rhythm.astype(int)],
        pulse_stopped=stopped > 0,
        rmssd_ms=rmssd_ms,
        sdnn_ms=sdnn_ms,
        last_beat_s=last_beat_s,
        each_second_ms=rows[:, 8:],
    )


def count_as_replayed(recording: Recording, readings: Readings) -> Count:
    """Readings do not say when a beat fell, so the counter is run again with their hints."""
    is_ok = readings.status == "ok"
    count = count_beats(recording, np.append(0, np.where(is_ok, readings.bpm, 0)[:-1]))
    count.each_second_ms[~is_ok] = 0
    return count


def normal_intervals_ms(intervals_ms: Floats) -> Floats:
    """NaN in place of those beside an early, a missed or a false beat."""
    odd = np.abs(intervals_ms / median_filter(intervals_ms, 7) - 1) > _LARGEST_ECG_CHANGE
    return np.where(odd, np.nan, intervals_ms)


def interval_errors_ms(count: Count, r_peaks_s: Floats) -> Floats:
    """Each interval less the ECG's, at the one delay that pairs them best."""
    ends_s, ecg_ms = r_peaks_s[1:], 1000 * np.diff(r_peaks_s)
    pairings = (
        count.intervals_ms - ecg_ms[np.searchsorted(ends_s, count.interval_ends_s - delay_s) - 1]
        for delay_s in _ARRIVALS_S
    )
    return np.asarray(min(pairings, key=lambda errors_ms: np.abs(errors_ms).sum()))


def variability_errors_ms(readings: Readings, ends_s: Floats, ecg_ms: Floats) -> Floats:
    """A row for each second that gives RMSSD and SDNN: each less the ECG's in the same minute."""
    normal_ms = normal_intervals_ms(ecg_ms)
    rows = []
    for second in np.flatnonzero(np.isfinite(readings.rmssd_ms)):
        now_s = readings.time_s[second]
        minute_ms = normal_ms[(ends_s > now_s - _VARIABILITY_SPAN_S) & (ends_s < now_s)]
        if np.isfinite(np.diff(minute_ms)).any():
            rmssd_ms = np.sqrt(np.nanmean(np.diff(minute_ms) ** 2))
            sdnn_ms = np.nanstd(minute_ms, ddof=1)
            rows.append((readings.rmssd_ms[second] - rmssd_ms, readings.sdnn_ms[second] - sdnn_ms))
    return np.reshape(rows, (-1, 2))
