"""A few seconds of the pulse wave in a steady rest, with the beats that the core timed in them."""

from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.review.rests import Rest
from steadybeat.review.run import Run
from steadybeat.signals.recording import Series

WAVE_S = 10
BAND_HZ = (0.5, 8.0)
_RATE_HZ = 50
_FINE_STEPS = 8  # filtering comes before thinning, or a lamp's flicker would fold into the band
_MARGIN_S = 3  # where the filter settles
_SAME_BEAT_S = 0.15


@dataclass(frozen=True, eq=False)
class Wave:
    """`pulse` has no unit, and rises with each beat. A beat is where it rises fastest."""

    time_s: Floats
    pulse: Floats
    channel: int
    ends_s: Floats  # of each interval
    intervals_ms: Floats

    @property
    def beats_s(self) -> Floats:
        """Both ends of each interval, since the intervals need not follow each other."""
        starts_s = self.ends_s - self.intervals_ms / 1000
        is_new = np.abs(starts_s - np.append(-np.inf, self.ends_s[:-1])) > _SAME_BEAT_S
        return np.sort(np.append(starts_s[is_new], self.ends_s))


def wave_of(run: Run) -> Wave | None:
    """From the longest rest. None without one, or without samples and the times of their beats."""
    readings, recording = run.replayed or run.readings, run.recording
    if not (run.rests and recording and recording.ppg and len(readings.beat_time_s)):
        return None
    ends_s = readings.beat_time_s
    intervals_ms = np.array([interval for row in readings.rr_ms for interval in row])
    longest = max(run.rests, key=lambda rest: rest.duration_s)
    from_s = _fullest_start_s(longest, ends_s, intervals_ms)
    inside = (ends_s - intervals_ms / 1000 >= from_s) & (ends_s <= from_s + WAVE_S)
    if not inside.any():
        return None
    time_s = from_s + np.arange(WAVE_S * _RATE_HZ + 1) / _RATE_HZ
    pulses = _band_passed(recording.ppg, recording.start_s + time_s)
    # The readings name neither the channel nor its sign, but both show in the slope at the beats.
    slopes = np.gradient(pulses, axis=1)
    rises = np.array([np.interp(ends_s[inside], time_s, slope).mean() for slope in slopes])
    channel = int(np.argmax(np.abs(rises) / np.maximum(slopes.std(1), np.finfo(float).tiny)))
    pulse = pulses[channel] * np.sign(rises[channel])
    if not pulse.any():
        return None
    return Wave(time_s, pulse, channel, ends_s[inside], intervals_ms[inside])


def _fullest_start_s(rest: Rest, ends_s: Floats, intervals_ms: Floats) -> int:
    """Of the stretches that miss fewest beats, the one nearest to the middle of the rest."""
    starts_s = np.arange(rest.from_s, rest.to_s - WAVE_S + 1)
    totals_s = np.append(0, np.cumsum(intervals_ms / 1000))
    first, last = (np.searchsorted(ends_s, starts_s + after_s) for after_s in (0, WAVE_S))
    untimed_s = np.maximum(WAVE_S - (totals_s[last] - totals_s[first]), 0)
    return int(starts_s[np.lexsort((np.abs(starts_s - starts_s.mean()), untimed_s))[0]])


def _band_passed(ppg: Series, time_s: Floats) -> Floats:
    """A row for each channel, which is zero if that was dark. The filter moves no beat in time."""
    fine_hz = _RATE_HZ * _FINE_STEPS
    fine_s = np.arange(time_s[0] - _MARGIN_S, time_s[-1] + _MARGIN_S, 1 / fine_hz)
    rows = slice(*np.searchsorted(ppg.time_s, fine_s[[0, -1]]))
    hz = np.fft.rfftfreq(2 * len(fine_s), 1 / fine_hz)
    gains = hz**4 / (hz**4 + BAND_HZ[0] ** 4) / (1 + (hz / BAND_HZ[1]) ** 4)
    pulses = np.zeros((ppg.values.shape[1], len(time_s)))
    for pulse, values in zip(pulses, ppg.values[rows].T, strict=True):
        given = np.isfinite(values)
        if given.any():
            fine = np.interp(fine_s, ppg.time_s[rows][given], values[given] - values[given][0])
            mirrored = np.append(fine, fine[::-1])  # so that its ends meet
            passed = np.fft.irfft(np.fft.rfft(mirrored) * gains)[: len(fine)]
            pulse[:] = np.interp(time_s, fine_s, passed)
    return pulses
