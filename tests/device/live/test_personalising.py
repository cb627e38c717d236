"""From a recording of one's own to a firmware build that behaves differently because of it."""

import csv
import shutil
import subprocess
from dataclasses import replace
from functools import partial

import numpy as np

from steadybeat.device.protocol.payloads import Settings
from steadybeat.device.simulator import simulate
from steadybeat.files import shipped
from steadybeat.models.bundle import load_models
from steadybeat.recordings.writer import write
from steadybeat.research.training.activity import examples, train
from steadybeat.research.training.activity.bouts import OWN
from steadybeat.signals import synthetic
from steadybeat.signals.recording import Series
from steadybeat.signals.scoring import reference_times_s
from support.needs import need_module, need_tool

OWN_FILES = {"activity_model": "me.tflite", "parameters": "me.toml", "policy": "me.json"}


def wearer(seed):
    """Lets the arm hang when sitting and holds it level when standing, unlike most people."""
    recording = synthetic.workout(seed)
    labels = recording.activity.values
    swapped = np.where(labels < 2, 1 - labels, labels)
    return replace(recording, activity=Series(recording.activity.time_s, swapped))


def build_with(headers, folder):
    """The simulator's stand-alone program, from the firmware's sources and these headers."""
    firmware = shutil.copytree(shipped.FIRMWARE, folder / "firmware")
    shutil.copytree(headers, firmware / "generated", dirs_exist_ok=True)
    parts = ("core", "drivers", "app", "boards/sim")
    sources = [source for part in parts for source in (firmware / part).rglob("*.cpp")]
    flags = ["-std=c++14", "-ffp-contract=off", f"-I{firmware}", "-o", folder / "program"]
    subprocess.run([need_tool("g++", "g++"), *flags, *sources], check=True)
    return folder / "program"


def columns(text):
    rows = list(csv.DictReader(text.splitlines()))
    return {name: [row[name] for row in rows] for name in ("bpm", "status", "activity", "filter")}


def error_bpm(readings, recording):
    rates = np.array([float(bpm or 80) for bpm in readings["bpm"]])
    ends_s = reference_times_s(len(recording.reference_bpm))
    return np.abs(rates[ends_s - 1] - recording.reference_bpm).mean()


def test_the_whole_loop(cli, tmp_path, monkeypatch):
    need_module("tensorflow", "'.[train]'")
    monkeypatch.setitem(examples._EXAMPLES, OWN, 1000)
    monkeypatch.setattr(train, "train_activity", partial(train.train_activity, steps=1000))
    monkeypatch.chdir(tmp_path)
    write(wearer(seed=0), "wearer.csv")
    for step in (
        "record --simulate wearer.csv --speed 0 -o me.csv",
        "train activity me.csv --no-public -o me.tflite",
        "tune me.csv -o me.toml",
        "policy solve fft --labels me.csv -o me.json",
        "export --activity-model me.tflite --parameters me.toml --policy me.json -o headers",
    ):
        outcome = cli(*step.split())
        assert outcome.status == 0, outcome.err

    another_day = wearer(seed=1)
    write(replace(another_day, reference_bpm=None, activity=None), "another-day.csv")
    program = build_with(tmp_path / "headers", tmp_path)
    built = columns(subprocess.check_output([program, "another-day.csv"], text=True))

    def simulated(**files):
        models = load_models(**{"policy": "fft"} | files)
        return columns(simulate(another_day, settings=Settings(), models=models).to_csv())

    before = simulated()
    assert (before["activity"][50], before["activity"][330]) == ("sit", "stand")
    assert (built["activity"][50], built["activity"][330]) == ("stand", "sit")
    assert error_bpm(built, another_day) < error_bpm(before, another_day)
    # The build is the one with all three files, and it would differ without any one of them.
    assert built == simulated(**OWN_FILES)
    for left_out in OWN_FILES:
        assert built != simulated(**{k: v for k, v in OWN_FILES.items() if k != left_out}), left_out
