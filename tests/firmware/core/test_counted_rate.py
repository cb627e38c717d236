"""A clean pulse at rest is read from its beats. All signals are synthetic."""

import numpy as np
import pytest
from scipy import signal

from beat_scores import count_beats
from steadybeat import replay
from support.pulses import (
    beat_times,
    breathing_beats,
    clock,
    filled_pulse,
    noise,
    pulse,
    recording,
    sharp_pulse,
    sine,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*no acceleration")

TIME_S = clock(40)


def mean_bpm(beats_s, ends_s):
    return np.array(
        [60 / np.diff(beats_s[(beats_s > s - 8) & (beats_s < s)]).mean() for s in ends_s]
    )


def coloured_noise(time_s, band_hz, seed):
    band = signal.butter(2, band_hz, "bandpass", fs=1 / time_s[1], output="sos")
    coloured = signal.sosfilt(band, noise(time_s, 1, seed))
    return coloured / coloured.std()


@pytest.mark.parametrize("seed", range(40))
def test_any_sharp_slow_pulse_is_ok_by_the_eighth_second(seed):
    rng = np.random.default_rng(seed)
    time_s = clock(25, rng.choice([25, 100, 117, 1000]))
    beats_s = beat_times(rng.uniform(55, 75), 25, 0.05, seed) + rng.uniform(0, 1)
    wave = sharp_pulse(time_s, beats_s, rng.uniform(0.2, 0.7), rng.uniform(0.28, 0.4))
    counts = 500 + rng.choice([-250, 250]) * (wave + 0.1 * sine(time_s, 14) + noise(time_s, 0.01))
    readings = replay(recording(time_s, counts.round()))
    assert set(readings.status[7:]) == {"ok"}
    assert readings.bpm[7:] == pytest.approx(mean_bpm(beats_s, readings.time_s[7:]), abs=3)


@pytest.mark.parametrize("bpm", [31, 40, 60, 90, 130, 180, 218])
@pytest.mark.parametrize("gain", [1e-6, -300])
def test_the_whole_range_is_counted_with_no_hint(bpm, gain):
    beats_s = beat_times(bpm, 40, 0.03)
    ppg = pulse(TIME_S, beats_s) + 0.3 * sine(TIME_S, 12) + noise(TIME_S, 0.02)
    count = count_beats(recording(TIME_S, gain * (ppg - 100)))
    assert count.bpm[8:] == pytest.approx(mean_bpm(beats_s, range(9, 41)), rel=0.03)
    assert (count.confidence[8:] >= 0.8).all()


@pytest.mark.parametrize("method", ["auto", "tracker"])
def test_a_strong_breathing_swing_is_ok(method):
    beats_s = breathing_beats(50, 40, 0.17, 14)
    ppg = filled_pulse(TIME_S, beats_s) + noise(TIME_S, 0.02)
    readings = replay(recording(TIME_S, ppg), method=method)
    assert np.mean(readings.status[10:] == "ok") > 0.9
    assert readings.bpm[10:] == pytest.approx(50, abs=5)


@pytest.mark.parametrize("seed", range(12))
def test_ok_returns_within_eight_seconds_of_an_artefact(seed):
    time_s = clock(70)
    beats_s = beat_times(62, 70, 0.05, seed)
    spoilt = (time_s < 15) | ((time_s > 40) & (time_s < 43))
    ppg = sharp_pulse(time_s, beats_s) + spoilt * coloured_noise(time_s, (0.3, 4), seed)
    readings = replay(recording(time_s, np.clip(500 + 200 * ppg, 0, 1023).round()))
    ok = readings.status == "ok"
    assert ok[22:40].all() and ok[50:].all()
    assert readings.bpm[ok] == pytest.approx(62, abs=10)
    assert "irregular" not in readings.rhythm


@pytest.mark.parametrize("bpm", [40, 50, 60, 80, 105])
@pytest.mark.parametrize("second", [0.5, 0.7, 1, 1.6, 2.5])
def test_a_second_harmonic_is_never_counted(bpm, second):
    for phase in np.arange(8) * np.pi / 4:
        ppg = sine(TIME_S, bpm) + second * sine(TIME_S, 2 * bpm, phase) + noise(TIME_S, 0.05)
        count = count_beats(recording(TIME_S, ppg))
        assert count.bpm[count.bpm > 0] == pytest.approx(bpm, abs=5), phase


NO_PULSE = {
    "white": lambda t, seed: noise(t, 1, seed),
    "random walk": lambda t, seed: noise(t, 1, seed).cumsum(),
    "in the pulse's band": lambda t, seed: coloured_noise(t, (0.5, 4), seed),
    "narrow": lambda t, seed: coloured_noise(t, (1.2, 2.6), seed),
    "breathing": lambda t, seed: sine(t, 12 + 4 * seed) + noise(t, 0.01, seed),
    "drift in whole counts": lambda t, seed: np.round((0.7 + 0.3 * seed) * t),
    "bare sine": lambda t, seed: sine(t, 40 + 45 * seed),
    "noisy sine": lambda t, seed: sine(t, 132) + noise(t, 0.1 + 0.3 * seed, seed),
}


@pytest.mark.parametrize("light", NO_PULSE)
def test_light_with_no_pulse_is_never_counted_for_long_and_has_no_rhythm(light):
    time_s = clock(600, 50)
    for seed in range(4):
        count = count_beats(recording(time_s, 1000 + NO_PULSE[light](time_s, seed)))
        assert np.mean(count.bpm > 0) < 0.01
        assert np.convolve(count.confidence >= 0.8, np.ones(3)).max() < 3
        assert set(count.rhythm) == {""}


@pytest.mark.parametrize("bpm", [45, 72, 150])
@pytest.mark.parametrize("left", [0.02, 1, 5])
@pytest.mark.parametrize("off_s", [20.0, 20.4, 20.7])
def test_a_pulse_that_stops_is_flagged_within_three_seconds_for_at_most_eight(bpm, left, off_s):
    ppg = np.where(off_s > TIME_S, pulse(TIME_S, beat_times(bpm, 40, 0.02)), noise(TIME_S, left))
    stopped_s = 1 + np.flatnonzero(count_beats(recording(TIME_S, ppg), bpm).pulse_stopped)
    assert off_s < stopped_s[0] <= off_s + 3
    assert stopped_s.tolist() == list(range(stopped_s[0], stopped_s[0] + 8))


@pytest.mark.parametrize("bpm", [65, 80, 150])
def test_one_missed_beat_is_no_stop_and_a_stop_ends_when_beats_return(bpm):
    beats_s = beat_times(bpm, 40, 0.02)

    def stopped(kept):
        ppg = pulse(TIME_S, beats_s[kept]) + noise(TIME_S, 0.01)
        return count_beats(recording(TIME_S, ppg)).pulse_stopped

    assert not stopped(np.arange(len(beats_s)) != np.searchsorted(beats_s, 20)).any()
    paused = stopped((beats_s < 20) | (beats_s > 23.5))
    assert paused[22] and not paused[int(23.5 + 120 / bpm) + 1 :].any()
