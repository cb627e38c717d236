"""Oxygen from the ratio of the lights' pulses, and when it is withheld."""

from dataclasses import replace

import numpy as np
import pytest

import oxygen_logs
from steadybeat import Series, Settings, load_models, replay, simulate
from steadybeat.models.filters import load_filter_parameters
from steadybeat.models.oxygen import OxygenCurve
from support.lights import INFRARED, RED, finger, ratio_at, wrist
from support.manual import stated_row
from support.needs import need_data
from support.signals import hiss, wave


def spo2_of(scene, **options):
    return replay(scene.recording, **options).spo2


@pytest.mark.parametrize("spo2", [99, 95, 90, 80, 72])
@pytest.mark.parametrize("pulse", [0.002, 0.03])
def test_it_is_maxims_curve_at_the_ratio(spo2, pulse):
    assert spo2_of(finger(pulse=pulse, ratio=ratio_at(spo2)))[7:] == pytest.approx(spo2, abs=0.6)


def test_a_lower_ratio_never_gives_less():
    assert spo2_of(finger(ratio=0.27))[7:] == pytest.approx(99.96, abs=0.02)


def test_it_follows_a_dip_within_five_seconds():
    def dip(time_s, counts):
        depth = np.interp(time_s, [40, 55, 70, 80], [0, 1, 1, 0])
        counts[:, RED] *= np.exp(-0.01 * wave(time_s, 72) * depth * (ratio_at(85) - 0.5))

    spo2 = spo2_of(finger().changed(dip))
    assert np.isfinite(spo2[7:]).all()
    assert spo2[59:70] == pytest.approx(85, abs=0.5)
    assert spo2[84:] == pytest.approx(98.8, abs=0.3)


def red_of(swing):
    def change(time_s, counts):
        counts[:, RED] = 72_000 * np.exp(swing(time_s))

    return finger().changed(change)


WITHHELD = {
    "swapped": finger(pulse=0.005, ratio=2),
    "a ratio under any finger's": finger(ratio=0.15),
    "a weak pulse": wrist(stride=0, slip=0),
    "motion": finger(stride=0.0001, onset_s=0),
    "red out of step": red_of(lambda time_s: -0.005 * np.roll(wave(time_s, 72), 4)),
    "red inverted": red_of(lambda time_s: 0.005 * wave(time_s, 72)),
    "red noisy": red_of(lambda time_s: -0.005 * wave(time_s, 72) + hiss(time_s, 0.01)),
    "red stuck": red_of(np.zeros_like),
    "red clipped": red_of(lambda time_s: np.minimum(-0.005 * wave(time_s, 72), 0.002)),
    "one light": finger().only(INFRARED),
}


@pytest.mark.parametrize("name", WITHHELD)
def test_it_is_withheld_though_the_rate_is_ok(name):
    readings = replay(WITHHELD[name].recording)
    assert np.mean(readings.status == "ok") > 0.8
    assert np.isnan(readings.spo2).all()


def test_it_is_withheld_where_the_rate_is_not_ok():
    def flicker(time_s, counts):
        counts[:] = (105_000, 72_000) * np.exp(np.outer(wave(time_s, 72, (1,)), (0.01, 0.005)))

    assert np.isnan(spo2_of(finger().changed(flicker))).all()


def test_it_is_withheld_where_only_green_shows_the_pulse():
    tapping = wrist(stride=0, slip=0)
    tap = np.exp(0.003 * wave(tapping.time_s, 105))
    green = 6500 * np.exp(0.005 * wave(tapping.time_s, 72))
    counts = np.column_stack([tapping.recording.ppg.values * tap[:, None], green])
    counts[tapping.time_s < 30, :2] /= tap[tapping.time_s < 30, None]
    ppg = Series(tapping.time_s, counts, lights=("ir", "red", "green"))
    readings = replay(replace(tapping.recording, ppg=ppg))
    assert np.mean(np.abs(readings.bpm[readings.status == "ok"] - 72) < 3) > 0.9
    assert np.isnan(readings.spo2).all()


@pytest.mark.filterwarnings("ignore:.*no acceleration")
def test_with_no_accelerometer_motion_does_not_pass_for_a_dip():
    running = finger(pulse=0.003, stride=0.02).recording
    spo2 = replay(replace(running, acc_g=None)).spo2
    assert np.isfinite(spo2[7:30]).all() and np.nanmin(spo2) > 97


def test_it_stops_with_the_first_second_of_motion():
    spo2 = spo2_of(finger(stride=0.0001))
    assert np.isfinite(spo2[7:30]).all() and np.isnan(spo2[30:]).all()


def test_a_press_that_no_accelerometer_feels_gives_no_false_dip():
    def press(time_s, counts):
        bump = 0.03 * np.exp(-(((time_s - 50) / 0.3) ** 2))
        counts *= np.exp(np.outer(bump, (1, 1.3)))

    spo2 = spo2_of(finger().changed(press))
    assert np.nanmin(spo2) > 97 and np.isfinite(spo2[60:]).all()


@pytest.mark.parametrize("channel", [INFRARED, RED])
def test_a_change_of_current_gives_no_false_value(channel):
    def brighten(time_s, counts):
        counts[time_s > 50.3, channel] *= 1.5

    assert np.nanmin(spo2_of(finger().changed(brighten))) > 97.5


def test_the_curve_is_a_parameter_in_replay_and_on_the_device(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(replace(load_filter_parameters(), oxygen=OxygenCurve(0, -25, 110)).to_toml())
    still = finger(ratio=0.6, seconds=20)
    assert spo2_of(still, parameters=path)[10:] == pytest.approx(95, abs=0.1)
    models, settings = load_models(parameters=path), Settings(placement="finger")
    on_device = simulate(still.recording, settings=settings, models=models)
    assert on_device.spo2[10:] == pytest.approx(95, abs=0.2)


def test_an_exported_curve_reaches_the_finger_too(cli, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(replace(load_filter_parameters(), oxygen=OxygenCurve(0, -25, 110)).to_toml())
    for flags, count in (([], 2), (["--finger-parameters", "table-2"], 1)):
        assert cli("export", "--parameters", path, *flags, "-o", tmp_path).status == 0
        assert (tmp_path / "filter_parameters.h").read_text().count("-25.0F, 110.0F") == count


def test_the_figures_against_an_oximeter_are_those_of_the_manual():
    need_data(oxygen_logs.EMOTIBIT)
    given, error, _ = figures = oxygen_logs.against_oximeter()
    assert given >= 70 and error <= 3
    assert figures == pytest.approx(stated_row("docs/oxygen.md", "recording", "EmotiBit"), abs=0.1)
