"""Each file that the release wrote still opens whole, and does its job."""

import hashlib
import json
import subprocess

import numpy as np
import pytest

import steadybeat
from steadybeat.files.shipped import ROOT
from support.csv_text import assert_keeps_columns, column, rows_of
from support.needs import need_tool
from support.released import RELEASE

pytestmark = pytest.mark.usefixtures("in_release")


def test_the_files_are_as_the_release_wrote_them():
    found = {
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(RELEASE).as_posix()}"
        for path in RELEASE.rglob("*")
        if path.is_file() and not path.name.startswith(".")
    }
    assert found == set((RELEASE.parent / f"{RELEASE.name}.sha256").read_text().splitlines())


@pytest.mark.parametrize(
    ("name", "sensors"),
    [
        ("recording.csv", {}),
        ("recording-red.csv", {"ppg": "ppg ppg2"}),
        (
            "recording-nine-axes.csv",
            {"gyro_dps": "gyro_x gyro_y gyro_z", "mag": "mag_x mag_y mag_z"},
        ),
    ],
)
def test_a_recording_opens_with_every_sample(name, sensors):
    recording, rows = steadybeat.read(name), rows_of((RELEASE / name).read_text())
    for sensor, names in ({"ppg": "ppg", "acc_g": "acc_x acc_y acc_z"} | sensors).items():
        own = [row for row in rows if row[names.split()[0]]]
        series = getattr(recording, sensor)
        np.testing.assert_allclose(series.time_s, column(own, "time_s"), atol=1e-6)
        expected = [column(own, each) for each in names.split()]
        np.testing.assert_allclose(series.values.T, expected, rtol=1e-6)


def test_a_recording_keeps_its_labels_and_reference():
    recording = steadybeat.read("recording.csv")
    assert recording.activity.time_s.tolist() == [0, 24]
    assert recording.activity.values[:, 0].tolist() == [0, 2]
    rows = [row for row in rows_of((RELEASE / "recording.csv").read_text()) if row["ref_bpm"]]
    assert recording.reference_bpm == pytest.approx(column(rows, "ref_bpm"), abs=0.5)


@pytest.mark.parametrize("name", ["recording.csv", "recording-red.csv"])
@pytest.mark.parametrize("through", [steadybeat.replay, steadybeat.simulate])
def test_a_recording_gives_its_pulse(name, through):
    readings = through(steadybeat.read(name))
    assert readings.status[10] == "ok"
    assert readings.bpm[10] == pytest.approx(66, abs=2)


def test_saved_readings_open_whole_and_become_a_report_and_an_activity(cli, tmp_path):
    copy, report, tcx = (tmp_path / name for name in ("copy.csv", "report.html", "run.tcx"))
    outputs = ["-o", copy, "--report", report, "--tcx", tcx, "--start", "2026-05-17T09:30Z"]
    assert cli("replay", "readings.csv", *outputs).status == 0
    saved = rows_of((RELEASE / "readings.csv").read_text())
    assert [{name: row[name] for name in saved[0]} for row in rows_of(copy.read_text())] == saved
    assert "Time in zones" in report.read_text("utf-8")
    assert tcx.read_text().count("<HeartRateBpm>") == [row["status"] for row in saved].count("ok")


def result_of(cli, command, name):
    """The rows that the command gives now, and those that it gave in the release."""
    outcome, then = cli(*command.split()), (RELEASE / f"results/{name}.csv").read_text()
    assert outcome.status == 0, outcome.err
    assert_keeps_columns(outcome.out, then.partition("\n")[0])
    return rows_of(outcome.out), rows_of(then)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("tracker", "replay recording.csv --method tracker --tracker-model tracker.json"),
        ("parameters", "replay recording.csv --method walk --parameters parameters.toml"),
        ("lab-ssa", "lab replay recording.csv --model lab-ssa.json"),
        ("lab-carma", "lab replay recording.csv --model lab-carma.json"),
    ],
)
def test_a_rate_model_gives_the_rates_that_it_gave(cli, name, command):
    now, then = result_of(cli, command, name)
    # The status may come to rest on better evidence, but the rate is the model's own.
    assert column(now, "bpm")[9:] == pytest.approx(column(then, "bpm")[9:], abs=0.3)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("activity", "classify recording.csv --activity-model activity.tflite"),
        (
            "activity-nine-axes",
            "classify recording-nine-axes.csv --activity-model activity-nine-axes.tflite",
        ),
        ("lab-lstm", "lab lstm recording.csv --model lab-lstm.json"),
        ("lab-noisy", "lab noisy recording.csv --model lab-noisy.json"),
    ],
)
def test_a_classifier_gives_the_answers_that_it_gave(cli, name, command):
    now, then = result_of(cli, command, name)
    assert [{key: row[key] for key in then[0]} for row in now] == then


def test_a_policy_that_watches_the_motion_level_chooses_as_it_did(cli):
    command = "replay recording.csv --policy policy-default.json --tracker-model tracker.json"
    now, then = result_of(cli, command, "policy-default")
    assert [row["filter"] for row in now] == [row["filter"] for row in then]


def test_a_policy_that_asks_the_network_follows_its_answers():
    # This activity model takes sitting for running.
    files = {"policy": "policy-fft.json", "activity_model": "activity.tflite"}
    readings = steadybeat.replay(steadybeat.read("recording.csv"), **files)
    assert set(readings.filter[5:24]) == set(readings.activity[5:24]) == {"run"}


@pytest.mark.parametrize(
    ("name", "first_action", "value"),
    [
        ("device-plant.toml", "measure", 16.2),
        ("policy-plant.json", "measure", 16.2),
        ("plant.pomdp", "measure", 16.2),
        ("device-default.toml", "tracker_sense", -53.65),
        ("policy-fft.json", "sense", 61.5),
    ],
)
def test_a_problem_solves_to_the_value_that_it_had(cli, name, first_action, value):
    figures = json.loads(cli("policy", "solve", name, "--beliefs", 40, "--json").out)
    assert (figures["first_action"], figures["value"]) == (
        first_action,
        pytest.approx(value, rel=0.01),
    )


def test_the_files_become_headers_that_the_firmware_builds_with(cli, tmp_path):
    files = {
        "--policy": "policy-default.json",
        "--tracker-model": "tracker.json",
        "--activity-model": "activity.tflite",
        "--parameters": "parameters.toml",
    }
    flags = [word for pair in files.items() for word in pair]
    assert cli("export", *flags, "-o", tmp_path / "generated").status == 0
    model_bytes = (RELEASE / "activity.tflite").stat().st_size
    (tmp_path / "main.cpp").write_text(
        '#include "app/built_image.h"\n'
        "using namespace steadybeat::generated;\n"
        f'static_assert(sizeof kActivityFlatbuffer == {model_bytes}, "");\n'
        'static_assert(kFilterParameters.walk.r_acc == 10.0F, "");\n'
    )
    options = ["-std=c++14", "-fsyntax-only", f"-I{tmp_path}", f"-I{ROOT}/firmware"]
    subprocess.run([need_tool("g++", "g++"), *options, tmp_path / "main.cpp"], check=True)


def test_exported_filter_parameters_still_compile():
    source = (
        '#include "filter_parameters.h"\n'
        'static_assert(steadybeat::generated::kFilterParameters.walk.r_acc == 10.0F, "");\n'
    )
    options = ["-std=c++14", "-fsyntax-only", f"-I{ROOT}/firmware", "-xc++", "-"]
    subprocess.run([need_tool("g++", "g++"), *options], input=source, text=True, check=True)
