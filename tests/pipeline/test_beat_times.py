"""The time of each beat, against synthetic pulses whose beats are known."""

import numpy as np
import pytest

import steadybeat
from steadybeat.signals.readings import Readings
from support.pulses import beat_times, clock, noise, recording


def replayed(beats_s, seconds, rate_hz=100, start_s=0.0, **options):
    """Each beat is steepest at its very time."""
    time_s = clock(seconds, rate_hz)
    near = beats_s[np.searchsorted(beats_s, time_s + 0.2)[:, None] - np.arange(1, 4)]
    age_s = time_s[:, None] - near
    wave = (1 + np.tanh(age_s / 0.05)) * np.exp(-((np.maximum(age_s - 0.1, 0) / 0.25) ** 2))
    ppg = 50_000 - 100 * wave.sum(axis=1) + noise(time_s, 0.5)
    return steadybeat.replay(recording(time_s + start_s, ppg, 0 * time_s), **options)


def assert_on_beats(readings, beats_s):
    """Returns which beats ended an interval."""
    rr_ms = np.concatenate(readings.rr_ms)
    assert len(readings.beat_time_s) == len(rr_ms) > 0.6 * len(beats_s)
    which = np.abs(readings.beat_time_s[:, None] - beats_s).argmin(axis=1)
    assert np.abs(readings.beat_time_s - beats_s[which]).max() < 0.012
    assert np.abs(rr_ms - 1000 * (beats_s[which] - beats_s[which - 1])).max() < 8
    apart_ms = 1000 * np.diff(readings.beat_time_s) - rr_ms[1:]
    assert np.abs(apart_ms[np.diff(which) == 1]).max() < 1.001
    return which


@pytest.mark.parametrize(
    ("bpm", "rate_hz", "start_s"), [(55, 100, 0), (72, 64, 9.3), (130, 250, 0)]
)
def test_each_interval_ends_at_its_beat(bpm, rate_hz, start_s):
    beats_s = beat_times(bpm, 60, variability=0.03)
    assert_on_beats(replayed(beats_s, 60, rate_hz, start_s), beats_s)


def test_the_beats_after_an_early_one_keep_their_times():
    beats_s = beat_times(100, 90, variability=0.01)
    beats_s[20::23] -= 0.2
    which = assert_on_beats(replayed(beats_s, 90), beats_s)
    assert (np.diff(which) > 1).sum() >= 4


def test_a_long_chain_does_not_drift_from_its_beats():
    beats_s = beat_times(97, 900)
    assert_on_beats(replayed(beats_s, 900), beats_s)


def test_readings_without_intervals_or_from_rows_have_no_times():
    beats_s = beat_times(70, 20)
    assert len(replayed(beats_s, 20, method="ssa").beat_time_s) == 0
    assert len(Readings.from_rows(replayed(beats_s, 20)).beat_time_s) == 0
