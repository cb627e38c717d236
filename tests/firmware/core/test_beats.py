import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import beat_scores
from steadybeat import replay
from support.pulses import beat_times, clock, filled_pulse, noise, pulse, recording, sine

TIME_S = clock(40)
SECOND = np.arange(1, 41)


def time_beats(ppg, resting_bpm, time_s=TIME_S):
    return beat_scores.count_beats(recording(time_s, ppg), resting_bpm)


def true_run(intervals_ms, beats_s):
    """The run of successive true intervals that lies nearest to these."""
    runs = np.lib.stride_tricks.sliding_window_view(1000 * np.diff(beats_s), len(intervals_ms))
    return runs[np.abs(runs - intervals_ms).sum(axis=1).argmin()]


def rmssd(intervals_ms):
    return np.sqrt(np.mean(np.diff(intervals_ms) ** 2))


@pytest.mark.parametrize("bpm", [30, 38, 55, 72, 110, 160, 205, 220])
@pytest.mark.parametrize(("level", "gain"), [(0, 1e-5), (120_000, -60)])
def test_each_interval_is_given_once_and_far_finer_than_the_grid(bpm, level, gain):
    beats_s = beat_times(bpm, 40, 0.04)
    wave = pulse(TIME_S, beats_s) + 0.3 * sine(TIME_S, 12) + noise(TIME_S, 0.005)
    timed = time_beats(level + gain * wave, np.where(SECOND >= 8, bpm, 0))
    truth_ms = true_run(timed.intervals_ms, beats_s)
    assert timed.intervals_ms.sum() > 32_000 - 2 * 60_000 / bpm
    assert np.abs(timed.intervals_ms - truth_ms).mean() < 3
    assert np.abs(timed.intervals_ms - truth_ms).max() < 8
    assert timed.rmssd_ms[-1] == pytest.approx(rmssd(timed.intervals_ms), rel=1e-4)
    assert timed.sdnn_ms[-1] == pytest.approx(timed.intervals_ms.std(ddof=1), rel=1e-4)
    assert timed.mean_bpm[9:] == pytest.approx(bpm, rel=0.06)


@pytest.mark.parametrize("phase", np.arange(8) * np.pi / 4)
def test_a_second_harmonic_stronger_than_the_first_adds_no_beats(phase):
    ppg = sine(TIME_S, 55) + 1.6 * sine(TIME_S, 110, phase) + noise(TIME_S, 0.05)
    timed = time_beats(ppg, 55)
    assert len(timed.intervals_ms) >= 29
    assert timed.intervals_ms == pytest.approx(60_000 / 55, abs=10)


@pytest.mark.parametrize("bpm", [35, 60, 140])
def test_a_noisy_sine_keeps_its_mean_rate(bpm):
    timed = time_beats(sine(TIME_S, bpm) + noise(TIME_S, 0.1), bpm)
    assert timed.mean_bpm[9:] == pytest.approx(bpm, abs=1)


@pytest.mark.parametrize("expected_bpm", [62, 85])
def test_the_beats_decide_the_rate_and_not_the_expectation(expected_bpm):
    timed = time_beats(pulse(TIME_S, beat_times(72, 40)), expected_bpm)
    assert timed.mean_bpm[8:] == pytest.approx(72, abs=0.2)


def test_motion_withholds_everything_and_rest_brings_the_rate_back():
    moving = (SECOND > 20) & (SECOND <= 32)
    swing_g = ((TIME_S > 20) & (TIME_S < 31.9)) * 0.4 * sine(TIME_S, 100)
    worn = recording(TIME_S, pulse(TIME_S, beat_times(72, 40, 0.03)), swing_g)
    timed = beat_scores.count_beats(worn, 72)
    for values in (timed.mean_bpm, timed.rmssd_ms, timed.sdnn_ms, timed.each_second_ms):
        assert values[19].any()
        assert not values[moving].any()
    assert timed.mean_bpm[35:] == pytest.approx(72, abs=3)
    assert timed.each_second_ms[32:].sum() <= 8000


@pytest.mark.parametrize("bpm", [45, 72, 150])
@pytest.mark.parametrize("left", [0, 0.02, 0.5, np.nan])
def test_the_mean_rate_ends_within_three_seconds_of_the_pulse(bpm, left):
    ppg = np.where(TIME_S < 20, pulse(TIME_S, beat_times(bpm, 40, 0.02)), left * noise(TIME_S, 1))
    timed = time_beats(1000 + ppg, bpm)
    assert timed.mean_bpm[18] > 0
    assert not timed.mean_bpm[22:].any()
    assert not timed.each_second_ms[22:].any()
    assert not timed.rmssd_ms[26:].any()


@pytest.mark.parametrize("bpm", [40, 70, 120, 200])
def test_noise_and_drift_have_no_beats(bpm):
    for seed in range(10):
        white = noise(TIME_S, 1, seed)
        for ppg in (
            white,
            white.cumsum(),
            9e4 + (seed + 0.3) * TIME_S,
            white + 99 * sine(TIME_S, 9),
        ):
            timed = time_beats(ppg, bpm)
            assert not timed.mean_bpm.any()
            assert not timed.each_second_ms.any()


@pytest.mark.parametrize("fault", ["missed beat", "bump", "gap"])
def test_no_interval_is_guessed_across_a_fault(fault):
    beats_s = beat_times(66, 40)
    ppg = pulse(TIME_S, np.delete(beats_s, 24) if fault == "missed beat" else beats_s)
    if fault == "bump":
        ppg += 4 * np.exp(-(((TIME_S - 20) / 0.12) ** 2))
    if fault == "gap":
        ppg[(TIME_S > 19.3) & (TIME_S < 20.4)] = np.nan
    timed = time_beats(ppg, 66)
    assert timed.intervals_ms == pytest.approx(60_000 / 66, abs=8)
    assert timed.each_second_ms[26:].sum() > 12_000


def test_a_premature_beat_stays_out_of_the_variability():
    beats_s = beat_times(60, 40)
    beats_s[25] -= 0.3
    assert 0 < time_beats(pulse(TIME_S, beats_s), 60).rmssd_ms[-1] < 10


def test_variability_waits_for_ten_seconds_and_forgets_after_a_minute():
    time_s = clock(100)
    lively = beat_times(70, 24, 0.05)
    beats_s = np.concatenate([lively, lively[-1] + np.arange(1, 90) * 60 / 70])
    timed = time_beats(pulse(time_s, beats_s), 70, time_s)
    enough = timed.each_second_ms.sum(axis=1).cumsum() >= 10_000
    assert ((timed.rmssd_ms > 0) == enough).all()
    assert timed.rmssd_ms[70] > 15
    assert timed.rmssd_ms[95] < 4


@given(arrays(np.float32, 500), arrays(np.float32, 19), st.floats(20, 240), st.booleans())
def test_any_samples_and_any_expectation_give_possible_values(ppg, expected_bpm, bpm, has_pulse):
    time_s = np.arange(500) / 25
    with np.errstate(invalid="ignore"):
        timed = time_beats(ppg + has_pulse * sine(time_s, bpm), expected_bpm, time_s)
    assert ((timed.mean_bpm == 0) | ((timed.mean_bpm >= 30) & (timed.mean_bpm <= 220))).all()
    assert ((timed.intervals_ms > 100) & (timed.intervals_ms < 3100)).all()
    assert np.isfinite([timed.rmssd_ms, timed.sdnn_ms]).all()


@pytest.mark.parametrize("steps_per_minute", [70, 86, 105, 125])
@pytest.mark.parametrize("size_g", [0.05, 0.09, 0.14])
def test_a_walk_too_gentle_for_the_limit_on_motion_withholds_beats(steps_per_minute, size_g):
    gait = sine(TIME_S, steps_per_minute) + 0.4 * sine(TIME_S, steps_per_minute / 2)
    ppg = pulse(TIME_S, beat_times(72, 40, 0.03))
    timed = beat_scores.count_beats(recording(TIME_S, ppg, (TIME_S > 15) * size_g * gait), 72)
    assert timed.each_second_ms[:15].any()
    assert not timed.each_second_ms[19:].any()


def test_fidgeting_as_strong_as_that_walk_does_not():
    fidget_g = np.convolve(noise(TIME_S, 0.015), np.ones(20), "same")
    ppg = pulse(TIME_S, beat_times(72, 40, 0.03))
    assert beat_scores.count_beats(recording(TIME_S, ppg, fidget_g), 72).intervals_ms.sum() > 28_000


@pytest.mark.parametrize("early", [0.12, 0.15, 0.2])
def test_a_mildly_early_beat_stays_out_of_the_variability(early):
    time_s = clock(90)
    usual_s = 1 + 0.015 * np.random.default_rng(0).normal(size=110)
    shares = np.resize([1] * 13 + [1 - early, 1 + early], 110)
    light = 1e5 - 500 * filled_pulse(time_s, np.cumsum(usual_s * shares) - 3)
    true_ms = 1000 * np.sqrt(np.mean(np.diff(usual_s[30:90]) ** 2))
    readings = replay(recording(time_s, light + noise(time_s, 5), 0 * time_s))
    assert readings.rmssd_ms[-1] == pytest.approx(true_ms, abs=5)
