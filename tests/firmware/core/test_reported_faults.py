"""Each is a fault that users of other monitors have reported. All signals are synthetic."""

from dataclasses import replace

import numpy as np
import pytest

from steadybeat import Series, replay
from support.signals import LEVEL, clock, hiss, resting, wave, worn


def assert_reads(readings, bpm, after_s=10, within=2.0):
    assert set(readings.status[after_s:]) == {"ok"}
    assert readings.bpm[after_s:] == pytest.approx(bpm, abs=within)


NO_PULSE = {
    "white noise": lambda t, seed: hiss(t, 30, seed),
    "random walk": lambda t, seed: np.cumsum(hiss(t, 5, seed)),
    "drift": lambda t, seed: 900 * np.sin(t / 9 + seed) + 12 * t + hiss(t, 1, seed),
    "drift with no noise": lambda t, seed: 900 * np.sin(t / 9 + seed) + 12 * t,
    "breathing": lambda t, seed: 300 * wave(t, 13 + seed, (1,)) + hiss(t, 5, seed),
    "lamp at 120 Hz": lambda t, seed: 300 * wave(t, 7200, (1,)) + hiss(t, 5, seed),
    "lamp at 10 Hz": lambda t, seed: 300 * wave(t, 600, (1,)) + hiss(t, 5, seed),
    "lamp beating with the clock": lambda t, seed: (
        300 * wave(t, 6070 + 9 * seed, (1,)) + hiss(t, 5, seed)
    ),
}


@pytest.mark.parametrize("policy", ["default", "fft"])
@pytest.mark.parametrize("shaken", [False, True], ids=["still", "shaken"])
@pytest.mark.parametrize("light", NO_PULSE)
def test_light_with_no_pulse_is_never_ok(light, shaken, policy):
    time_s = clock(120)
    for seed in range(4):
        shake_g = shaken * 0.6 * wave(time_s, 65 + 30 * seed + 3 * np.sin(time_s / 7), (1, 0.3))
        ppg = LEVEL + NO_PULSE[light](time_s, seed) + 500 * np.roll(shake_g, 6)
        assert "ok" not in replay(worn(time_s, ppg, shake_g, seed), policy=policy).status


SHAKES_G = {
    "rhythmic": lambda t, per_minute, rng: 0.6 * wave(t, per_minute + 3 * np.sin(t / 7), (1, 0.3)),
    "faint": lambda t, per_minute, rng: 0.08 * wave(t, per_minute, (1, 0.3)),
    "irregular": lambda t, _, rng: np.convolve(rng.normal(0, 0.15, len(t)), np.hanning(25), "same"),
}


def shaken_light(time_s, light, shake_g, rng):
    """Each axis has its own share of the shake, and the light follows each after its own delay."""
    axes_g = [rng.uniform(0.2, 0.8) * np.roll(shake_g, rng.integers(20)) for _ in range(3)]
    followed = sum(rng.uniform(-500, 500) * np.roll(each, rng.integers(12)) for each in axes_g)
    recording = worn(time_s, LEVEL + light + followed + hiss(time_s, 5))
    return replace(recording, acc_g=Series(time_s, recording.acc_g.values + np.transpose(axes_g)))


@pytest.mark.parametrize("policy", ["default", "fft"])
@pytest.mark.parametrize("shake", SHAKES_G)
def test_flicker_in_the_band_of_the_pulse_is_never_ok_however_the_sensor_is_shaken(shake, policy):
    time_s, rng = clock(60), np.random.default_rng(0)
    for per_minute in range(40, 200, 7):
        flicker = 300 * wave(time_s, 6000 + per_minute, (1,))
        for shakes_per_minute in (rng.uniform(50, 180), per_minute - 3, per_minute):
            shake_g = SHAKES_G[shake](time_s, shakes_per_minute, rng)
            readings = replay(shaken_light(time_s, flicker, shake_g, rng), policy=policy)
            assert "ok" not in readings.status, (per_minute, shakes_per_minute)


@pytest.mark.parametrize("shake", SHAKES_G)
def test_a_pulse_clear_of_the_same_shaking_is_not_taken_for_flicker(shake):
    time_s, rng = clock(60), np.random.default_rng(0)
    for bpm in range(61, 200, 7):
        shake_g = SHAKES_G[shake](time_s, 0.72 * bpm, rng)
        readings = replay(shaken_light(time_s, 300 * wave(time_s, bpm), shake_g, rng))
        assert np.mean(readings.status[10:] == "ok") > 0.8, bpm


def test_a_still_sensor_that_sees_only_noise_says_no_contact():
    time_s = clock(120)
    readings = replay(worn(time_s, LEVEL + hiss(time_s, 30)))
    assert np.mean(readings.status[10:] == "no_contact") > 0.8


OFF_THE_SKIN = {
    "dark": lambda t: 300 + hiss(t, 8),
    "bright": lambda t: 5 * LEVEL + hiss(t, 80),
    "saturated": lambda t: np.full(len(t), 262_143.0),
    "quiet at the same level": lambda t: LEVEL + hiss(t, 6),
    "noisy at the same level": lambda t: LEVEL + hiss(t, 250),
    "wandering at the same level": lambda t: LEVEL + np.convolve(hiss(t, 60), np.ones(15), "same"),
    "unplugged": lambda t: np.full(len(t), np.nan),
}


@pytest.mark.parametrize("off_s", [30.0, 32.5, 35.2])
@pytest.mark.parametrize("view", OFF_THE_SKIN)
def test_taking_the_sensor_off_ends_ok_and_putting_it_back_restores_it(view, off_s):
    time_s = clock(90)
    pulse = LEVEL + 200 * (wave(time_s, np.where(time_s < 50, 70, 92)) + hiss(time_s, 0.03))
    away = (time_s > off_s) & (time_s < 60)
    readings = replay(worn(time_s, np.where(away, OFF_THE_SKIN[view](time_s), pulse)))
    assert set(readings.status[10:30]) == {"ok"}
    assert "ok" not in readings.status[int(off_s + 5) - 1 : 60]
    assert_reads(readings, 92, after_s=60 + 12 - 1)
    if not view.startswith(("noisy", "wandering")):
        assert readings.status[55] == ("sensor_fault" if view == "unplugged" else "no_contact")


@pytest.mark.parametrize("bpm", [38, 50, 72, 100, 140, 205])
def test_the_first_ok_comes_within_eight_seconds_and_is_right(bpm):
    assert_reads(replay(resting(bpm)), bpm, after_s=7)


@pytest.mark.parametrize("bpm", [31, 219])
def test_the_ends_of_the_range_are_read(bpm):
    assert_reads(replay(resting(bpm)), bpm, after_s=15)


@pytest.mark.parametrize("second", [1.2, 1.5, 2.0])
def test_a_second_harmonic_stronger_than_the_first_is_not_doubled(second):
    assert_reads(replay(resting(55, harmonics=(1, second, 0.3))), 55)


@pytest.mark.parametrize("swing", [(1,), (1, 0.15)], ids=["pure", "with a harmonic"])
def test_a_pulse_at_twice_a_stronger_arm_swing_is_not_halved(swing):
    time_s = clock(90)
    arm = wave(time_s, 52, swing)
    ppg = LEVEL + 200 * (wave(time_s, 106) + 3 * np.roll(arm, 9) + hiss(time_s, 0.05))
    assert replay(worn(time_s, ppg, 0.4 * arm)).bpm[10:] == pytest.approx(106, abs=3)


@pytest.mark.parametrize("artefact", [1, 2, 3])
def test_a_rate_that_rises_through_the_step_rate_is_followed_out_the_other_side(artefact):
    time_s = clock(200)
    steps = wave(time_s, 80, (0.4, 1, 0.1, 0.2))
    ppg = wave(time_s, 130 + 0.3 * time_s) + artefact * np.roll(steps, 7) + hiss(time_s, 0.1)
    readings = replay(worn(time_s, LEVEL + 200 * ppg, 0.9 * steps))
    error_bpm = np.abs(readings.bpm - (130 + 0.3 * (readings.time_s - 4)))
    assert error_bpm[10:].max() < 8
    assert error_bpm[140:].max() < 2
    assert set(readings.status[140:]) == {"ok"}


@pytest.mark.parametrize("size", [0.0005 * LEVEL / 2, -0.0005 * LEVEL / 2, -200])
def test_a_faint_or_inverted_pulse_is_read(size):
    recording = resting(68, size=size)
    counts = Series(recording.ppg.time_s, recording.ppg.values.round())
    assert_reads(replay(replace(recording, ppg=counts)), 68)


@pytest.mark.parametrize("scale", [1e-9, 1e6])
def test_the_unit_of_the_ppg_does_not_matter(scale):
    time_s = clock(30)
    assert_reads(replay(worn(time_s, scale * (wave(time_s, 68) + hiss(time_s, 0.03)))), 68)


def test_the_sample_rate_does_not_change_the_reading():
    rates = [replay(resting(83, rate_hz=rate_hz)) for rate_hz in (25, 50, 100, 400, 10, 1000)]
    for readings in rates:
        assert_reads(readings, 83, within=1.0)
    assert np.ptp([readings.bpm[10:].mean() for readings in rates]) < 0.3


def test_brief_clipping_does_not_end_ok_but_lasting_saturation_does():
    time_s = clock(80)
    pulse = wave(time_s, 75) + hiss(time_s, 0.02)
    ceiling = np.where(time_s > 50, -0.7, np.where(time_s % 10 < 1, 0.0, 0.9))
    readings = replay(worn(time_s, LEVEL + 200 * np.minimum(pulse, ceiling)))
    assert set(readings.status[10:50]) == {"ok"}
    assert "ok" not in readings.status[55:]


def test_a_short_gap_costs_its_own_seconds_and_a_long_one_starts_afresh():
    recording = resting(72, seconds=70)
    time_s = recording.ppg.time_s
    kept = ~(((time_s > 20.1) & (time_s < 21.2)) | ((time_s > 40) & (time_s < 50)))
    readings = replay(replace(recording, ppg=Series(time_s[kept], recording.ppg.values[kept])))
    assert readings.status[20] == "sensor_fault"
    assert set(readings.status[23:40]) == {"ok"}
    assert set(readings.status[40:49]) == {"sensor_fault"}
    assert set(readings.status[50:53]) == {"warming_up"}
    assert_reads(readings, 72, after_s=58)


def test_the_tracker_finds_a_pulse_that_has_moved_far():
    time_s = clock(70)
    ppg = wave(time_s, np.where(time_s < 40, 70, 150)) + hiss(time_s, 0.1)
    assert_reads(replay(worn(time_s, ppg)), 150, after_s=55)


@pytest.mark.parametrize("dead", ["flat", "noise"])
@pytest.mark.parametrize("good", [0, 1, 2])
def test_one_good_channel_of_three_is_enough(good, dead):
    recording = resting(77)
    time_s = recording.ppg.time_s
    channels = [hiss(time_s, 100 * (dead == "noise"), seed) for seed in (1, 2, 3)]
    channels[good] = recording.ppg.values[:, 0]
    assert_reads(replay(replace(recording, ppg=Series(time_s, np.column_stack(channels)))), 77)


def test_a_sensor_that_starts_with_a_transient_is_ok_within_eight_seconds():
    recording = resting(62, rate_hz=25)
    counts = recording.ppg.values.copy()
    counts[:2] *= [[0.55], [0.85]]
    assert_reads(replay(replace(recording, ppg=Series(recording.ppg.time_s, counts))), 62, 7)


def test_a_rhythm_is_not_taken_for_a_pulse_that_it_drowns_and_the_rate_is_held():
    time_s = clock(90)
    pedalling = (time_s > 40) & (time_s < 65)
    legs = pedalling * wave(time_s, 57, (1, 0.5, 0.3))
    ppg = ~pedalling * wave(time_s, 135) + 2 * np.roll(legs, 11) + hiss(time_s, 0.1)
    readings = replay(worn(time_s, LEVEL + 200 * ppg, 0.08 * legs))
    assert "ok" not in readings.status[48:65]
    assert readings.bpm[40:55] == pytest.approx(135, abs=25)
    assert_reads(readings, 135, after_s=77)


@pytest.mark.parametrize("seed", range(8))
def test_fidgeting_does_not_keep_a_clear_pulse_uncertain(seed):
    time_s = clock(40)
    fidget_g = np.convolve(hiss(time_s, 0.02, seed), np.ones(20), "same")
    readings = replay(worn(time_s, LEVEL + 200 * (wave(time_s, 74) + hiss(time_s, 0.03)), fidget_g))
    assert np.mean(readings.status[12:] == "ok") > 0.85
    assert readings.bpm[12:] == pytest.approx(74, abs=2)


@pytest.mark.parametrize("good", [0, 1])
def test_the_channel_that_gives_the_rate_is_the_one_that_is_checked(good):
    time_s = clock(200)
    pulse, noise = wave(time_s, 77) + hiss(time_s, 0.03), hiss(time_s, 1, 1)

    def replayed(leading, other):
        channels = [other, leading] if good else [leading, other]
        return replay(worn(time_s, LEVEL + 200 * np.column_stack(channels)))

    assert_reads(replayed(pulse, np.where(time_s < 30, pulse, noise)), 77, after_s=33)
    assert "ok" not in replayed(wave(time_s, 77, (1,)), noise).status


@pytest.mark.filterwarnings("ignore:.*no acceleration")
def test_with_no_acceleration_a_drowned_pulse_is_uncertain_and_noise_alone_is_no_contact():
    time_s = clock(70)
    noise = hiss(time_s, 600)

    def statuses(ppg):
        return replay(replace(worn(time_s, LEVEL + ppg), acc_g=None)).status

    assert set(statuses(np.where(time_s < 30, 200 * wave(time_s, 77), noise))[40:]) == {"uncertain"}
    assert np.mean(statuses(noise)[10:] == "no_contact") > 0.8
