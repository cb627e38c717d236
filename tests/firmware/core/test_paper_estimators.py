from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from steadybeat import _core
from steadybeat.models.filters import PRESETS, MotionFilter, load_filter_parameters
from steadybeat.pipeline.samples import to_samples
from steadybeat.research.datasets.heart import SPC_RUNNING, load_heart_dataset
from steadybeat.research.training.filters.estimates import PAPER_ESTIMATORS, estimate
from steadybeat.signals.names import ESTIMATORS
from support import paper_oracle
from support.needs import need_data
from support.pulses import beat_times, clock, noise, pulse, samples, sine

TABLE_1 = load_filter_parameters()
TIME_S = clock(30)
each_estimator = pytest.mark.parametrize("estimator", PAPER_ESTIMATORS)


def scheduled_rates(signal, schedule, parameters=TABLE_1, tracked_bpm=0):
    numbers = [ESTIMATORS.index(name) for name in schedule]
    return _core.run_paper_estimators(signal, parameters.to_core(), numbers, tracked_bpm)[:, 0]


@pytest.mark.parametrize("seed", range(6))
def test_any_parameters_and_any_schedule_give_the_oracles_rates(seed):
    rng = np.random.default_rng(seed)
    time_s = clock(60)
    stride = rng.uniform(45, 90)
    swing_g = 0.3 * sine(time_s, stride) + 0.2 * sine(time_s, 2 * stride) + noise(time_s, 0.1, seed)
    ppg = pulse(time_s, beat_times(rng.uniform(60, 180), 60, 0.03)) + swing_g + sine(time_s, 13)
    walk, run = (MotionFilter(*rng.uniform(1, 6, 5), rng.uniform(0.2, 1.2)) for _ in range(2))
    parameters = replace(TABLE_1, walk=walk, run=run, peaks_prominence=rng.uniform(0.3, 1.5))
    signal = samples(time_s, ppg + noise(time_s, 0.2, 9), swing_g)
    schedule = rng.choice(PAPER_ESTIMATORS, 60)
    expected = paper_oracle.rates(signal, schedule, parameters)
    assert scheduled_rates(signal, schedule, parameters) == pytest.approx(expected, abs=0.01)


@pytest.fixture(scope="module")
def treadmill():
    need_data(SPC_RUNNING)
    return to_samples(load_heart_dataset("spc-running")[0].recording.with_ppg_channels(1))


@each_estimator
@pytest.mark.parametrize("preset", PRESETS)
def test_a_treadmill_recording_gives_the_oracles_rates(treadmill, estimator, preset):
    parameters = load_filter_parameters(preset)
    schedule = [estimator] * len(treadmill.window_ends())
    expected = paper_oracle.rates(treadmill, schedule, parameters)
    assert scheduled_rates(treadmill, schedule, parameters) == pytest.approx(expected, abs=0.01)


@each_estimator
@pytest.mark.parametrize("bpm", [38, 60, 75, 120, 205])
@pytest.mark.parametrize(("level", "gain"), [(0, 1e-6), (120_000, -60), (5e9, 1e8)])
def test_a_clean_pulse_is_read_in_any_unit_and_trusted(estimator, bpm, level, gain):
    wave = sine(TIME_S, bpm) + 0.3 * sine(TIME_S, 2 * bpm, 0.5) + noise(TIME_S, 0.02)
    estimates = estimate(samples(TIME_S, level + gain * wave), TABLE_1, estimator)
    assert estimates.bpm[11:] == pytest.approx(bpm, abs=1.5)
    assert estimates.confidence[11:].min() >= 0.8


@pytest.mark.parametrize("bpm", [50, 72, 110])
def test_a_dicrotic_pulse_under_breathing_is_trusted_within_eight_seconds(bpm):
    ppg = pulse(TIME_S, beat_times(bpm, 30, 0.02)) + 0.3 * sine(TIME_S, 14)
    estimates = estimate(samples(TIME_S, ppg, 0 * TIME_S), TABLE_1, "peaks")
    assert estimates.bpm[7:] == pytest.approx(bpm, abs=3)
    assert estimates.confidence[7:].min() >= 0.8


def test_a_noisy_accelerometer_does_not_discredit_a_clean_pulse():
    signal = samples(TIME_S, pulse(TIME_S, beat_times(72, 30, 0.02)), noise(TIME_S, 0.08))
    assert (estimate(signal, TABLE_1, "peaks").confidence[7:] >= 0.8).mean() > 0.8


def test_the_walking_filter_removes_a_swing_that_fools_the_peaks():
    signal = samples(TIME_S, sine(TIME_S, 95) + 2 * sine(TIME_S, 141), 0.3 * sine(TIME_S, 141))
    table_2 = load_filter_parameters("table-2")
    assert estimate(signal, table_2, "peaks").bpm[-1] == pytest.approx(141, abs=3)
    assert estimate(signal, table_2, "walk").bpm[-1] == pytest.approx(95, abs=3)


def test_a_take_over_starts_from_the_trackers_rate():
    schedule = ["tracker"] * 12 + ["walk"]
    rates = scheduled_rates(samples(TIME_S, sine(TIME_S, 80)), schedule, tracked_bpm=100)
    assert rates[12:18] == pytest.approx([96, 92, 88, 84, 80, 80], abs=0.3)


def test_a_jump_of_over_ten_bpm_is_halved():
    schedule = ["tracker"] * 12 + ["peaks"]
    rates = scheduled_rates(samples(TIME_S, sine(TIME_S, 80)), schedule, tracked_bpm=180)
    assert rates[12:14] == pytest.approx([170, 155], abs=0.3)


@each_estimator
def test_nothing_from_before_a_gap_is_used_after_it(estimator):
    ppg = np.where(TIME_S < 15, sine(TIME_S, 150), 50 + sine(TIME_S, 70))
    ppg[(TIME_S > 14) & (TIME_S < 16)] = np.nan
    bpm = estimate(samples(TIME_S, ppg), TABLE_1, estimator).bpm
    assert np.isnan(bpm[14:18]).all()
    assert bpm[19:] == pytest.approx(70, abs=3)


@each_estimator
@pytest.mark.parametrize(
    "ppg", [0 * TIME_S, 0 * TIME_S + 131_071.3, 9e4 + 7 * TIME_S, TIME_S * np.nan]
)
def test_a_flat_signal_has_no_rate(estimator, ppg):
    assert np.isnan(estimate(samples(TIME_S, ppg), TABLE_1, estimator).bpm).all()


@each_estimator
@pytest.mark.parametrize("seed", range(8))
def test_noise_and_drift_are_never_trusted(estimator, seed):
    white = noise(TIME_S, 1, seed)
    for ppg in (white, white.cumsum(), white.cumsum().cumsum(), 50 * sine(TIME_S, 15) + white):
        assert estimate(samples(TIME_S, ppg), TABLE_1, estimator).confidence.max() < 0.8


@each_estimator
@pytest.mark.parametrize("size_g", [0.05, 1])
@pytest.mark.parametrize("harmonic", [0.5, 1, 2, 3])
def test_light_that_follows_the_motion_is_never_trusted(estimator, size_g, harmonic):
    for per_minute in range(40, 200, 17):
        light = sine(TIME_S, harmonic * per_minute, 1) + noise(TIME_S, 0.05)
        signal = samples(TIME_S, light, size_g * sine(TIME_S, per_minute))
        assert estimate(signal, TABLE_1, estimator).confidence.max() < 0.8, per_minute


@each_estimator
@pytest.mark.parametrize("second", [1.2, 2, 3])
def test_a_rate_doubled_by_a_strong_harmonic_is_not_trusted(estimator, second):
    ppg = sine(TIME_S, 55) + second * sine(TIME_S, 110, 0.7)
    estimates = estimate(samples(TIME_S, ppg), TABLE_1, estimator)
    assert not (np.abs(estimates.bpm[estimates.confidence >= 0.8] - 55) > 10).any()


@given(arrays(np.float32, (2, 300)), st.sampled_from(PAPER_ESTIMATORS))
def test_any_samples_give_a_possible_rate_or_none(values, estimator):
    with np.errstate(invalid="ignore", over="ignore"):
        estimates = estimate(samples(np.arange(300) / 25, *values), TABLE_1, estimator)
    given_bpm = estimates.bpm[~np.isnan(estimates.bpm)]
    assert ((given_bpm > 29.99) & (given_bpm < 220.01)).all()
    assert ((estimates.confidence >= 0) & (estimates.confidence <= 1)).all()
