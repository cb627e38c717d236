"""SSA and CARMA through `replay`."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import steadybeat
from steadybeat import Recording, Series
from steadybeat.pipeline.baselines import stored
from steadybeat.pipeline.baselines.rates import load_rate_model, readings_by, shipped_rate_model
from steadybeat.recordings.writer import write
from steadybeat.research.datasets.heart import BAMI1, SPC_RUNNING, load_heart_dataset
from steadybeat.signals.scoring import score
from steadybeat.signals.synthetic import workout
from support.needs import need_data

each_method = pytest.mark.parametrize("method", ["ssa", "carma"])


def running(rate_hz=50, seconds=40, bpm=132, steps=168):
    """Synthetic: a pulse under a step artefact of 1.5 times its size."""
    time_s = np.arange(round(seconds * rate_hz) + 1) / rate_hz
    beat, step = 2 * np.pi * time_s * bpm / 60, 2 * np.pi * time_s * steps / 60
    noise = 0.02 * np.random.default_rng(0).standard_normal((len(time_s), 4))
    ppg = np.sin(beat) + 0.3 * np.sin(2 * beat) + 1.5 * np.sin(step + 1) + noise[:, 3]
    acc_g = np.column_stack([np.sin(step), 1 + 0.5 * np.sin(step / 2), 0.2 * np.cos(step)])
    return Recording(ppg=Series(time_s, 1000 + ppg), acc_g=Series(time_s, acc_g + noise[:, :3]))


def replayed(recording, method):
    return steadybeat.replay(recording, method=method)


@each_method
@pytest.mark.parametrize("rate_hz", [25, 104, 400])
def test_the_pulse_is_found_under_a_larger_artefact_at_any_sample_rate(method, rate_hz):
    readings = replayed(running(rate_hz), method)
    assert set(readings.status[:7]) == {"warming_up"} and np.isnan(readings.bpm[:7]).all()
    assert np.abs(readings.bpm[15:] - 132).max() < 3
    assert set(readings.filter) == {method}


@each_method
def test_a_method_has_no_rhythm_and_borrows_a_doubt_only_with_the_cores_confidence(method):
    recording = running()
    device = replayed(recording, "tracker")
    doubted = device.time_s > 30
    device = replace(
        device,
        confidence=np.where(doubted, 0.4, device.confidence),
        doubt=np.where(doubted, "stray_light", device.doubt),
        rhythm=np.full(len(device), "regular"),
    )
    readings = readings_by(shipped_rate_model(method), recording, device)
    assert set(readings.rhythm) == {""}
    assert set(readings.doubt[:7]) == {"warming_up"}
    assert set(readings.doubt[readings.status == "ok"]) == {""}
    waiting = (readings.status == "uncertain") & (readings.confidence >= 0.8)
    assert set(readings.doubt[waiting]) == {"warming_up"}
    assert set(readings.doubt[doubted]) == {"stray_light"}


@each_method
def test_a_reading_depends_on_no_later_sample(method):
    whole = running()
    cut = replace(
        whole,
        ppg=Series(whole.ppg.time_s[:1001], whole.ppg.values[:1001]),
        acc_g=Series(whole.acc_g.time_s[:1001], whole.acc_g.values[:1001]),
    )
    assert replayed(whole, method).to_csv().startswith(replayed(cut, method).to_csv())


@each_method
def test_the_batches_do_not_show_in_the_readings(method, monkeypatch):
    expected = replayed(running(), method).to_csv()
    monkeypatch.setattr("steadybeat.pipeline.baselines.windows._SECONDS_AT_ONCE", 5)
    assert replayed(running(), method).to_csv() == expected


@each_method
@pytest.mark.parametrize("fault", [0.0, np.nan])
def test_no_rate_is_given_without_a_signal_and_it_returns_afterwards(method, fault):
    recording = running(seconds=60)
    recording.ppg.values[20 * 50 : 30 * 50] = fault
    readings = replayed(recording, method)
    assert np.isnan(readings.bpm[23:35]).all()
    assert set(readings.status[23:29]) <= {"no_contact", "sensor_fault"}
    assert np.abs(readings.bpm[50:] - 132).max() < 3


@each_method
def test_noise_is_never_ok(method):
    noise = np.random.default_rng(1).standard_normal(25 * 90)
    with pytest.warns(steadybeat.SteadybeatWarning, match="no acceleration"):
        readings = replayed(Recording(ppg=Series.at_rate(noise, 25)), method)
    assert len(readings) == 89 and "ok" not in readings.status


@each_method
@pytest.mark.parametrize("kind", ["white", "drifting", "motion"])
def test_a_moving_sensor_that_sees_no_pulse_is_never_ok(method, kind):
    moving = workout()
    noise = np.random.default_rng(1).standard_normal(len(moving.ppg.time_s))
    light = {
        "white": 100 * noise,
        "drifting": 10 * noise.cumsum(),
        "motion": 500 * moving.acc_g.values @ (0.7, 0.5, 0.3) + 10 * noise,
    }[kind]
    readings = replayed(replace(moving, ppg=Series(moving.ppg.time_s, 1e5 + light)), method)
    assert "uncertain" in readings.status and "ok" not in readings.status


@each_method
@pytest.mark.parametrize("seconds", [0.5, 5])
def test_a_recording_shorter_than_a_window_has_no_rate(method, seconds):
    readings = replayed(running(seconds=seconds), method)
    assert len(readings) == int(seconds) and np.isnan(readings.bpm).all()


def test_neither_needs_an_extra():
    script = (
        "import sys, numpy, steadybeat as s\n"
        "wave = s.Series.at_rate(numpy.sin(numpy.arange(400) / 3), 25)\n"
        "for method in ('ssa', 'carma'): s.replay(s.Recording(ppg=wave), method=method)\n"
        "assert not {'sklearn', 'tensorflow'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-W", "ignore", "-c", script], check=True)


def mean_error(trials, method):
    return np.mean(
        [
            score(replayed(trial.recording.with_ppg_channels(1), method), trial.reference_bpm).mae
            for trial in trials
        ]
    )


def test_ssa_beats_peaks_on_unseen_runners():
    need_data(SPC_RUNNING)
    trials = load_heart_dataset("spc-running")[6:]
    assert mean_error(trials, "ssa") <= 0.8 * mean_error(trials, "peaks")


def test_carma_carries_over_to_one_channel_of_another_device():
    need_data(BAMI1)
    assert mean_error(load_heart_dataset("bami1")[::6], "carma") < 8


@each_method
def test_a_model_file_replays_as_the_shipped_method_does(method, cli, tmp_path):
    file, model = tmp_path / "run.csv", tmp_path / "model.json"
    write(running(seconds=15), file)
    model.write_text(load_rate_model(stored.shipped_path(method)).to_json())
    assert model.read_text() == stored.shipped_path(method).read_text()
    outcome = cli("lab", "replay", file, "--model", model)
    assert outcome.out == replayed(steadybeat.read(file), method).to_csv()
    cli("lab", "replay", file, "--model", model, "-o", model).refused("also an input")


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ({"format": "other"}, "not a model"),
        ({"method": "lstm"}, "not a model"),
        ({"version": 2}, "Upgrade"),
        ({"klt": [[1, 2], [3]]}, "klt"),
        ({"weights": [float("nan")] * 11}, "weights"),
        ({"modes": [[0] * 11] * 2}, "modes"),
        ({"trained_on": 3}, "trained_on"),
    ],
)
def test_a_damaged_model_is_refused(change, word, cli, tmp_path):
    model = tmp_path / "model.json"
    model.write_text(json.dumps(json.loads(stored.shipped_path("carma").read_text()) | change))
    cli("lab", "score", "carma", "--model", model).refused(word)
