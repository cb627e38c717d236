"""The core's beat timer, run alone and held against beats from an ECG."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from steadybeat import _core
from steadybeat.arrays import Bools, Floats
from steadybeat.pipeline.samples import to_samples
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import Recording

_MEAN_SPAN_S = 8
_PIPELINE_REST_G = 0.12  # kRestMotionG; a test holds the two together
_TIMER_REST_G = 0.2
# The pulse reaches the wrist later than this after its R peak.
_SHORTEST_ARRIVAL_S = 0.05
# An ECG interval this far from its neighbours' median has a missed or a false R peak.
_LARGEST_ECG_CHANGE = 0.25


@dataclass(frozen=True, eq=False)
class TimedBeats:
    """An entry for each whole second. Zero means withheld."""

    mean_bpm: Floats
    rmssd_ms: Floats
    sdnn_ms: Floats
    last_beat_s: Floats
    each_second_ms: Floats  # a row of new intervals, padded with zeros

    @property
    def intervals_ms(self) -> Floats:
        return np.asarray(self.each_second_ms[self.each_second_ms > 0])

    @property
    def interval_ends_s(self) -> Floats:
        """Takes the intervals of one second to follow each other."""
        later_ms = self.each_second_ms.sum(axis=1)[:, None] - self.each_second_ms.cumsum(axis=1)
        return np.asarray((self.last_beat_s[:, None] - later_ms / 1000)[self.each_second_ms > 0])


def time_beats(recording: Recording, resting_bpm: Floats | float) -> TimedBeats:
    """`resting_bpm` is the reading in each second, or zero in a second that is not at rest."""
    expected = np.broadcast_to(resting_bpm, int(recording.duration_s)).astype(np.float32)
    rows = _core.run_beat_timer(to_samples(recording), expected)
    return TimedBeats(rows[:, 0], rows[:, 1], rows[:, 2], rows[:, 3], rows[:, 4:])


@dataclass(frozen=True, eq=False)
class BeatScore:
    timed: TimedBeats
    ecg_bpm: Floats  # for each second at rest, else zero
    interval_error_ms: Floats
    ecg_ms: Floats  # every interval at rest, given by the timer or not; NaN for the others

    @property
    def rmssd_error_ms(self) -> float:
        """At the last second, or NaN if it was withheld."""
        if not self.timed.rmssd_ms[-1]:
            return np.nan
        return float(self.timed.rmssd_ms[-1] - np.sqrt(np.nanmean(np.diff(self.ecg_ms) ** 2)))

    @property
    def sdnn_error_ms(self) -> float:
        if not self.timed.sdnn_ms[-1]:
            return np.nan
        return float(self.timed.sdnn_ms[-1] - np.nanstd(self.ecg_ms, ddof=1))

    @property
    def mean_bpm_error(self) -> Floats:
        return np.asarray(
            (self.timed.mean_bpm - self.ecg_bpm)[self.timed.mean_bpm * self.ecg_bpm > 0]
        )


def _motion_level_g(samples: _core.Samples) -> Floats:
    acc_g = samples.resample()[:, -3:]
    seconds = (acc_g[max(0, end - _core.GRID_RATE_HZ) : end] for end in samples.window_ends())
    return np.array([np.sqrt(second.var(axis=0).sum()) for second in seconds])


def _as_replayed(recording: Recording, readings: Readings, at_rest: Bools) -> TimedBeats:
    """Readings do not say when a beat fell, so the timer is run again as the pipeline ran it."""
    is_ok = readings.status == "ok"
    last_ok_bpm = np.append(0, np.where(is_ok, readings.bpm, 0)[:-1])
    timed = time_beats(recording, last_ok_bpm * at_rest)
    for values in vars(timed).values():
        values[~is_ok] = 0
    return timed


def score_beats(
    recording: Recording, r_peaks_s: Floats, readings: Readings | None = None
) -> BeatScore:
    """Scores the beats of a replay's `readings`, or without them those of the timer alone.

    Alone, the timer is given the ECG's mean rate from the eighth second on, under a wider limit
    on motion than the pipeline's.
    """
    ends_s, ecg_ms = r_peaks_s[1:], 1000 * np.diff(r_peaks_s)
    ecg_ms[np.abs(ecg_ms / median_filter(ecg_ms, 7) - 1) > _LARGEST_ECG_CHANGE] = np.nan
    ecg_bpm = np.zeros(int(recording.duration_s))
    for second in range(_MEAN_SPAN_S, len(ecg_bpm) + 1):
        recent = (r_peaks_s[:-1] > second - _MEAN_SPAN_S) & (ends_s <= second)
        ecg_bpm[second - 1] = 60_000 / np.nanmean(ecg_ms[recent])
    motion_g = _motion_level_g(to_samples(recording))
    at_rest = motion_g < (_TIMER_REST_G if readings is None else _PIPELINE_REST_G)
    ecg_bpm[~at_rest] = 0

    if readings is None:
        timed = time_beats(recording, ecg_bpm)
    else:
        timed = _as_replayed(recording, readings, at_rest)
    cause = np.searchsorted(ends_s, timed.interval_ends_s - _SHORTEST_ARRIVAL_S) - 1
    error_ms = timed.intervals_ms - ecg_ms[cause]
    resting_ms = np.where(
        ecg_bpm[ends_s.astype(int).clip(max=len(ecg_bpm) - 1)] > 0, ecg_ms, np.nan
    )
    return BeatScore(timed, ecg_bpm, error_ms[~np.isnan(error_ms)], resting_ms)
