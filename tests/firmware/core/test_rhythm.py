"""The rhythm of synthetic pulses, and what it withholds."""

import numpy as np
import pytest

from beat_scores import count_beats
from steadybeat import replay
from support.pulses import (
    beat_times,
    breathing_beats,
    clock,
    filled_pulse,
    irregular_beats,
    noise,
    paired_beats,
    recording,
    sine,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*no acceleration")

TIME_S = clock(90, 50)


def light(beats_s, time_s=TIME_S, hiss=0.02):
    return 1e5 - 300 * (filled_pulse(time_s, beats_s) + noise(time_s, hiss))


@pytest.mark.parametrize("bpm", [50, 70, 90, 110, 130])
@pytest.mark.parametrize("seed", range(3))
def test_an_irregular_pulse_has_a_rate_and_no_variability(bpm, seed):
    readings = replay(recording(TIME_S, light(irregular_beats(bpm, 90, seed))))
    assert np.mean(readings.rhythm[25:] == "irregular") > 0.8
    assert np.isnan(readings.rmssd_ms).all() and np.isnan(readings.sdnn_ms).all()
    assert set(readings.status[10:]) <= {"ok", "uncertain"}
    assert np.median(readings.bpm[10:]) == pytest.approx(bpm, rel=0.1)


def test_a_fast_irregular_pulse_is_uncertain_and_a_slow_one_may_be_ok():
    slow, fast = (replay(recording(TIME_S, light(irregular_beats(bpm, 90)))) for bpm in (55, 120))
    assert np.mean(slow.status == "ok") > 0.4
    assert "ok" not in fast.status[fast.rhythm == "irregular"]


@pytest.mark.parametrize("method", ["auto", "tracker"])
@pytest.mark.parametrize(("bpm", "short_share"), [(50, 0.6), (60, 0.67), (73, 0.67), (73, 0.75)])
def test_every_other_beat_early_is_irregular_and_never_ok_at_half(bpm, short_share, method):
    readings = replay(recording(TIME_S, light(paired_beats(bpm, 90, short_share))), method=method)
    assert set(readings.rhythm[22:]) == {"irregular"}
    assert readings.bpm[10:] == pytest.approx(bpm, abs=7)
    assert (readings.bpm[readings.status == "ok"] > 0.8 * bpm).all()


@pytest.mark.parametrize("bpm", [50, 60, 75])
@pytest.mark.parametrize("swing", [0.05, 0.1, 0.17])
@pytest.mark.parametrize("breaths_per_minute", [6, 12, 17])
def test_a_breathing_swing_is_regular(bpm, swing, breaths_per_minute):
    readings = replay(recording(TIME_S, light(breathing_beats(bpm, 90, swing, breaths_per_minute))))
    assert "irregular" not in readings.rhythm
    assert set(readings.rhythm[22:]) == {"regular"}


@pytest.mark.parametrize("bpm", [55, 75, 100])
def test_stray_early_beats_are_regular(bpm):
    beats_s = beat_times(bpm, 90, 0.02)
    beats_s[20::15] -= 0.3 * 60 / bpm
    readings = replay(recording(TIME_S, light(beats_s)))
    assert set(readings.rhythm[15:]) == {"regular"}
    assert np.mean(readings.status[10:] == "ok") > 0.9


@pytest.mark.parametrize("hiss", [0.1, 0.2, 0.3, 0.5, 1])
def test_no_amount_of_noise_makes_an_even_pulse_irregular(hiss):
    for bpm in (55, 75, 110):
        ppg = light(beat_times(bpm, 90, 0.03), hiss=hiss)
        assert "irregular" not in replay(recording(TIME_S, ppg)).rhythm


@pytest.mark.parametrize("seed", range(4))
def test_an_irregular_stretch_does_not_leak_into_later_variability(seed):
    time_s = clock(170, 50)
    before_s, during_s = np.arange(-3, 40, 0.8), irregular_beats(75, 60, seed) + 3
    during_s = before_s[-1] + during_s[during_s < 60]
    beats_s = np.concatenate([before_s, during_s, during_s[-1] + 0.8 * np.arange(1, 100)])
    readings = replay(recording(time_s, light(beats_s, time_s)))
    assert set(readings.rhythm[70:100]) == {"irregular"}
    assert np.isnan(readings.rmssd_ms[70:105]).all()
    assert set(readings.rhythm[130:]) == {"regular"}
    assert np.nanmax(readings.rmssd_ms[100:]) < 8


def test_the_rhythm_is_unknown_in_motion_and_once_the_pulse_is_gone():
    ppg = light(irregular_beats(80, 90))
    moving = count_beats(recording(TIME_S, ppg, (TIME_S > 40) * 0.4 * sine(TIME_S, 100)))
    gone = count_beats(recording(TIME_S, np.where(TIME_S < 40, ppg, 1e5 + noise(TIME_S, 50))))
    assert moving.rhythm[39] == gone.rhythm[39] == "irregular"
    assert set(moving.rhythm[41:]) == set(gone.rhythm[58:]) == {""}


@pytest.mark.parametrize("method", ["peaks", "walk", "run"])
def test_the_papers_filters_get_a_rhythm_and_beats(method):
    readings = replay(recording(TIME_S, light(beat_times(80, 90, 0.02))), method=method)
    assert set(readings.rhythm[20:]) == {"regular"}
    assert any(readings.rr_ms) == ("ok" in readings.status)
