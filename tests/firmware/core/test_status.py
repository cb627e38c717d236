"""The status and its reasons, as docs/status.md states them. All signals are synthetic."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from steadybeat import replay, simulate
from steadybeat.signals.names import CORE_METHODS
from steadybeat.signals.synthetic import workout
from support import pulses
from support.signals import LEVEL, clock, hiss, resting, wave, worn

pytestmark = pytest.mark.filterwarnings("ignore:.*no acceleration")


def commonest(values):
    names, counts = np.unique(values, return_counts=True)
    return names[counts.argmax()]


def lamp(size, seed, seconds=300, rate_hz=25, harmonics=(1,)):
    """A dim, still sensor: a drifting tone in white noise of size 1, in whole counts."""
    time_s = clock(seconds, rate_hz)
    per_minute = np.random.default_rng(seed).uniform(45, 200) + 7 * np.sin(time_s / 40)
    light = size * wave(time_s, per_minute, harmonics) + hiss(time_s, 1, seed)
    return worn(time_s, (1200 + 4 * light).round(), seed=seed)


@pytest.mark.parametrize("method", ["auto", "tracker", "peaks"])
@pytest.mark.parametrize("size", [0.5, 1, 2, 5, 30])
def test_a_drifting_lamp_in_noise_is_never_ok(size, method):
    for seed in range(6):
        recording = lamp(size, seed, rate_hz=(25, 100)[seed // 3])
        readings = replay(recording if seed % 2 else replace(recording, acc_g=None), method=method)
        assert "ok" not in readings.status and set(readings.rhythm) == {""}, seed


@pytest.mark.parametrize("size", [3, 30])
def test_the_same_light_with_a_second_harmonic_is_a_pulse(size):
    for seed in range(6):
        assert np.mean(replay(lamp(size, seed, harmonics=(1, 0.3))).status == "ok") > 0.9, seed


@pytest.mark.parametrize("noise", [2, 30])
def test_flicker_that_is_faster_than_any_pulse_has_no_beats(noise):
    time_s = clock(40)
    for hz in np.arange(3.8, 25, 0.13):
        readings = replay(
            worn(time_s, LEVEL + 300 * wave(time_s, 60 * hz, (1,)) + hiss(time_s, noise))
        )
        assert "ok" not in readings.status and set(readings.rhythm) == {""}, hz


@pytest.mark.parametrize("bpm", [70, 130])
def test_a_lamp_does_not_inherit_the_proof_of_the_pulse_before_it(bpm):
    time_s = clock(120)
    light = np.where(time_s < 40, wave(time_s, 70), wave(time_s, bpm, (1,))) + hiss(time_s, 0.1)
    readings = replay(worn(time_s, LEVEL + 200 * light))
    assert set(readings.status[10:40]) == {"ok"} and "ok" not in readings.status[55:]


@pytest.mark.parametrize("method", CORE_METHODS)
def test_skin_with_no_readable_pulse_is_uncertain_and_not_gone(method):
    time_s = clock(120)
    skin = 150 * wave(time_s, 14, (1,)) + np.cumsum(hiss(time_s, 4)) + hiss(time_s, 30, 1)
    readings = replay(worn(time_s, LEVEL + skin), method=method)
    assert set(readings.status[12:]) == {"uncertain"}
    assert commonest(readings.doubt) == "weak_signal" and "motion" not in readings.doubt


def drowned(seed=0):
    """A walk from 30 s on, whose noise is far above the pulse. The heart speeds up unseen."""
    time_s = clock(180)
    walking = time_s > 30
    steps = walking * wave(time_s, 55, (0.4, 1))
    band = signal.butter(2, (0.7, 3), "bandpass", fs=100, output="sos")
    noise = walking * signal.sosfilt(band, hiss(time_s, 60, seed))
    pulse = wave(time_s, 65 + 25 * np.clip((time_s - 30) / 30, 0, 1)) + hiss(time_s, 0.03)
    return worn(time_s, LEVEL + 50 * (pulse + noise + 8 * np.roll(steps, 9)), 0.25 * steps)


def test_a_track_through_noise_is_seldom_ok_and_keeps_near_the_usual_rate():
    runs = [replay(drowned(seed)) for seed in range(12)]
    assert all(set(each.status[10:30]) == {"ok"} for each in runs)
    error_bpm = np.abs([each.bpm[70:] - 90 for each in runs])
    ok = np.array([each.status[70:] == "ok" for each in runs])
    assert np.mean(ok & (error_bpm > 10)) < 0.02
    assert error_bpm.mean() < 12
    assert {commonest(each.doubt[70:]) for each in runs} == {"motion"}


def test_a_lamp_and_a_saturated_sensor_are_stray_light():
    time_s = clock(40)
    saturated = worn(time_s, LEVEL + 200 * np.minimum(wave(time_s, 75), -0.7))
    for recording in (lamp(3, 0), saturated):
        assert commonest(replay(recording).doubt) == "stray_light"


@pytest.mark.parametrize("run", [replay, simulate])
def test_an_irregular_pulse_is_given_as_the_reason(run):
    time_s = clock(60)
    beats_s = np.cumsum(np.random.default_rng(0).uniform(0.36, 0.8, 130)) - 2
    readings = run(worn(time_s, LEVEL - 300 * pulses.pulse(time_s, beats_s) + hiss(time_s, 3)))
    assert set(readings.rhythm[25:]) == {"irregular"} and np.isnan(readings.rmssd_ms).all()
    assert set(readings.doubt[25:][readings.status[25:] != "ok"]) == {"irregular_pulse"}


def test_the_seconds_before_the_first_ok_are_warming_up():
    readings = replay(resting())
    first = list(readings.status).index("ok")
    assert set(readings.doubt[:first]) == {"warming_up"} and readings.confidence[first - 1] >= 0.8


@pytest.mark.parametrize("method", CORE_METHODS)
def test_every_doubt_has_a_reason_and_a_confident_one_is_only_waiting(method):
    readings = replay(workout(slipping=True).with_ppg_channels(1), method=method)
    in_doubt = np.isin(readings.status, ("uncertain", "warming_up"))
    assert ((readings.doubt != "") == in_doubt).all() and "motion" in readings.doubt
    assert set(readings.doubt[in_doubt & (readings.confidence >= 0.8)]) == {"warming_up"}
    assert np.isfinite(readings.bpm[readings.status == "uncertain"]).all()


@pytest.mark.parametrize("shake", ["jitter", "sway"])
def test_a_noisy_lamp_is_still_no_pulse_when_the_sensor_is_picked_up(shake):
    for seed in range(6):
        still = lamp(2, seed)
        time_s = still.ppg.time_s
        shake_g = hiss(time_s, 0.06, 9) if shake == "jitter" else 0.1 * wave(time_s, 25, (1,))
        assert "ok" not in replay(worn(time_s, still.ppg.values, shake_g * (time_s > 15))).status, (
            seed
        )


def test_the_next_wearer_does_not_inherit_a_rhythm():
    time_s = clock(70)
    uneven = pulses.pulse(time_s, pulses.irregular_beats(100, 70, 0))
    light = np.where(time_s < 35, uneven, pulses.pulse(time_s, pulses.beat_times(60, 70)))
    off = (time_s > 30) & (time_s < 38)
    readings = replay(worn(time_s, np.where(off, 300, LEVEL - 300 * light) + hiss(time_s, 3)))
    assert readings.rhythm[28] == "irregular" and "irregular" not in readings.rhythm[34:]


@pytest.mark.parametrize("bpm", [150, 165])
def test_a_very_fast_irregular_pulse_is_never_taken_for_bare_noise(bpm):
    time_s = clock(90)
    for seed in range(4):
        light = pulses.filled_pulse(time_s, pulses.irregular_beats(bpm, 90, seed))
        assert (
            "no_contact" not in replay(worn(time_s, LEVEL - 300 * light + hiss(time_s, 3))).status
        )


def test_a_pulse_that_looks_like_a_start_up_every_two_seconds_does_not_warm_up_for_ever():
    time_s = clock(60)
    light = pulses.filled_pulse(time_s, pulses.paired_beats(60, 60, 0.55))
    assert "warming_up" not in replay(worn(time_s, LEVEL - 300 * light)).status[12:]
