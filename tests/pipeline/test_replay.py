from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from steadybeat import Recording, Series, SteadybeatError, SteadybeatWarning, replay
from steadybeat.models.bundle import load_models
from steadybeat.models.policy.policy_file import SHIPPED_POLICIES
from steadybeat.pipeline.replay import readings_of, replay_with, run_core
from steadybeat.research.datasets.heart import SPC_RUNNING, load_heart_dataset
from steadybeat.signals.names import CORE_METHODS
from steadybeat.signals.synthetic import workout
from support.needs import need_data
from support.signals import LEVEL, clock, hiss, resting, wave, worn

MODELS = load_models()
WORKOUT = workout()


def until(recording, end_s):
    def cut(series):
        kept = series.time_s <= end_s
        return Series(series.time_s[kept], series.values[kept])

    return replace(recording, ppg=cut(recording.ppg), acc_g=cut(recording.acc_g))


def test_there_is_one_reading_for_each_whole_second_since_the_first_sample():
    time_s = clock(12.7)
    readings = replay(worn(time_s + 1.7e9, wave(time_s, 70)))
    assert readings.time_s.tolist() == list(range(1, 13))


@pytest.mark.parametrize(
    "choice",
    [{"method": method} for method in CORE_METHODS] + [{"policy": p} for p in SHIPPED_POLICIES],
    ids=str,
)
def test_cutting_a_real_recording_short_changes_no_earlier_reading(choice):
    need_data(SPC_RUNNING)
    recording = load_heart_dataset("spc-running")[0].recording
    whole = replay(recording, **choice).to_csv()
    for end_s in (9.0, 47.3, 120.99):
        part = replay(until(recording, end_s), **choice)
        assert len(part) == int(end_s)
        assert whole.startswith(part.to_csv())


def test_sensors_at_different_rates_with_jitter_give_the_same_rate():
    rng = np.random.default_rng(0)

    def resampled(series, rate_hz):
        time_s = np.sort(clock(340, rate_hz) + rng.uniform(0, 0.5 / rate_hz, 340 * rate_hz + 1))
        columns = [np.interp(time_s, series.time_s, column) for column in series.values.T]
        return Series(time_s, np.column_stack(columns), lights=series.lights)

    uneven = Recording(ppg=resampled(WORKOUT.ppg, 25), acc_g=resampled(WORKOUT.acc_g, 119))
    assert np.abs(replay(uneven).bpm - replay(WORKOUT).bpm)[8:].mean() < 0.5


@pytest.mark.parametrize("method", CORE_METHODS)
@pytest.mark.parametrize(
    ("seconds", "value", "status"),
    [(30, LEVEL, "no_contact"), (30, 0.0, "no_contact"), (30, np.nan, "sensor_fault")],
)
def test_a_flat_or_missing_signal_gets_no_rate(method, seconds, value, status):
    time_s = clock(seconds)
    readings = replay(worn(time_s, np.full(len(time_s), value)), method=method)
    assert np.isnan(readings.bpm).all()
    assert set(readings.status[1:]) == {status}


@pytest.mark.parametrize("method", CORE_METHODS)
def test_two_seconds_are_too_few_for_a_rate(method):
    readings = replay(resting(seconds=2), method=method)
    assert readings.status.tolist() == ["warming_up"] * 2
    assert np.isnan(readings.bpm).all()


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.sampled_from(CORE_METHODS), st.integers(1, 3))
def test_wild_input_gives_well_formed_readings(seed, method, channels):
    rng = np.random.default_rng(seed)

    def wild(columns):
        steps_s = rng.choice([0, 0.001, 0.02, 0.39, 3], 1500, p=[0.05, 0.1, 0.84, 0.008, 0.002])
        scales = np.repeat(rng.choice([0, 1e-40, 1e-12, 1, 1e6, 1e14], 5), 300)[:, None]
        values = scales * rng.standard_normal((1500, columns))
        values[rng.integers(1500, size=6), 0] = [np.nan, np.inf, -np.inf, 1e38, 9e14, -9e14]
        return Series(np.cumsum(steps_s), values)

    readings = replay_with(Recording(ppg=wild(channels), acc_g=wild(3)), method, MODELS)
    has_rate = np.isin(readings.status, ["ok", "uncertain"])
    assert (np.isfinite(readings.bpm) == has_rate).all()
    assert ((readings.bpm[has_rate] >= 30) & (readings.bpm[has_rate] <= 220)).all()
    assert ((readings.confidence >= 0) & (readings.confidence <= 1)).all()


def test_without_acceleration_the_ppg_is_enough_and_a_warning_says_so():
    with pytest.warns(SteadybeatWarning, match="no acceleration") as caught:
        readings = replay(replace(resting(72), acc_g=None))
    assert len(caught) == 1
    assert set(readings.status[8:]) == {"ok"}
    assert readings.bpm[8:] == pytest.approx(72, abs=1.5)
    assert set(readings.activity) == {""}


def test_a_recording_without_ppg_and_an_unknown_method_are_refused():
    with pytest.raises(SteadybeatError, match="no PPG"):
        replay(replace(resting(), ppg=None))
    with pytest.raises(SteadybeatError, match="no method 'fast'"):
        replay(resting(), method="fast")


@pytest.mark.parametrize(
    ("policy", "fewest", "most"), [("paper-a", 340, 340), ("paper-b", 0, 0), ("fft", 5, 100)]
)
def test_the_activity_network_runs_only_when_the_policy_asks(policy, fewest, most):
    calls = run_core(WORKOUT, "auto", load_models(policy=policy)).work_done()[-1, 0]
    assert fewest <= calls <= most


def test_the_fft_policy_picks_each_filter_for_its_activity():
    readings = replay(WORKOUT, policy="fft")
    for first_s, last_s, activity, estimator in [
        (10, 70, "sit", "peaks"),
        (95, 140, "walk", "walk"),
        (165, 240, "run", "run"),
    ]:
        assert np.mean(readings.activity[first_s:last_s] == activity) > 0.9
        assert set(readings.filter[first_s:last_s]) == {estimator}


@pytest.fixture
def peaks_at_rest(tmp_path, cli):
    device = tmp_path / "swap.toml"
    device.write_text("""
        states = ["sit", "walk"]
        discount = 0.9
        transitions.dwell_steps = { sit = 20, walk = 20 }
        [sensors.motion]
        always = true
        edges_g = [0.1]
        matrix = { sit = [0.999, 0.001], walk = [0.001, 0.999] }
        [actions]
        peaks = { estimator = "peaks", cost = [0, 1] }
        tracker = { estimator = "tracker", cost = [1, 0] }
    """)
    assert cli("policy", "solve", device, "-o", tmp_path / "swap.json").status == 0
    return tmp_path / "swap.json"


def test_a_change_of_estimator_causes_no_jump(peaks_at_rest):
    time_s = clock(120)
    shake_g = 0.4 * wave(time_s, 55, (1, 0.6)) * (time_s // 15 % 2)
    ppg = LEVEL + 200 * (wave(time_s, 80 + time_s / 6) + hiss(time_s, 0.03))
    readings = replay(worn(time_s, ppg, shake_g), policy=peaks_at_rest)
    changes = np.flatnonzero(readings.filter[1:] != readings.filter[:-1])
    assert len(changes) >= 7
    assert np.abs(np.diff(readings.bpm))[changes[changes > 8]].max() < 2


def test_a_doubtful_tracker_stays_near_the_last_rate_shown_and_not_its_own_old_one(peaks_at_rest):
    time_s = clock(100)
    shake_g = 0.4 * wave(time_s, 55, (1, 0.6)) * ((time_s < 25) | (time_s > 85))
    pulse = wave(time_s, np.interp(time_s, (25, 70), (140, 80))) + hiss(time_s, 0.03)
    ppg = LEVEL + 200 * np.where(time_s > 82, hiss(time_s, 2), pulse)
    readings = replay(worn(time_s, ppg, shake_g), policy=peaks_at_rest)
    assert (readings.status[23], readings.filter[23]) == ("ok", "tracker")
    assert (readings.status[92], readings.filter[92]) == ("uncertain", "tracker")
    assert readings.bpm[85:] == pytest.approx(readings.bpm[84], abs=8)


@pytest.mark.parametrize("start_s", [30.0, 30.3, 30.6, 30.9])
def test_the_default_policy_leaves_rest_within_two_seconds(start_s):
    time_s = clock(40)
    shake_g = 0.3 * wave(time_s, 55, (0.6, 1)) * (time_s > start_s)
    readings = replay(worn(time_s, LEVEL + 200 * wave(time_s, 75), shake_g))
    assert set(readings.filter[10:30]) == {"tracker_slow"}
    assert set(readings.filter[int(start_s + 2) - 1 :]) == {"tracker"}


def test_at_rest_the_default_policy_skips_most_updates_and_keeps_the_rate():
    time_s = clock(200)
    bpm = 70 + 8 * np.sin(time_s / 15)
    recording = worn(time_s, LEVEL + 200 * (wave(time_s, bpm) + hiss(time_s, 0.03)))
    run = run_core(recording, "auto", MODELS)
    assert run.work_done()[-1, 1] < 200 / 5
    always = replay(recording, method="tracker")
    assert np.abs(readings_of(run).bpm - always.bpm)[8:].mean() < 0.6


def test_a_good_reading_carries_its_confidence():
    readings = replay(resting(72))
    assert set(readings.status[8:]) == {"ok"}
    assert readings.confidence[8:].min() >= 0.8 and not readings.confidence[:3].any()


def test_beats_are_given_at_rest_and_withheld_in_motion():
    readings = replay(WORKOUT)
    intervals_ms = np.concatenate(readings.rr_ms[20:68])
    assert 60_000 / intervals_ms.mean() == pytest.approx(66, abs=1)
    assert len(intervals_ms) > 48
    assert np.isfinite(readings.rmssd_ms[65])
    assert not any(readings.rr_ms[73:288])
    assert np.isnan(readings.rmssd_ms[73:288]).all()
