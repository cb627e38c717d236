import subprocess
import sys

import numpy as np
import pytest

from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.pipeline.classify import classify
from steadybeat.recordings.writer import write
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording, Series
from support.motion import workout


def motion(time_s, acc_g):
    return Recording(acc_g=Series(time_s, acc_g))


@pytest.fixture
def workout_csv(tmp_path):
    write(workout(), tmp_path / "workout.csv")
    return tmp_path / "workout.csv"


@pytest.mark.parametrize("rate_hz", [10, 20, 59.5, 100, 1000])
def test_each_activity_is_named_once_it_fills_the_window_at_any_rate(rate_hz):
    result = classify(workout(rate_hz=rate_hz))
    assert result.time_s.tolist() == list(range(1, 41))
    assert result.activity[:2].tolist() == ["", "sit"]
    assert result.activity.reshape(4, 10)[:, 2:].tolist() == [[name] * 8 for name in ACTIVITIES]


def test_cutting_a_recording_short_changes_no_earlier_answer():
    acc = workout(seconds=3).acc_g
    whole = classify(motion(acc.time_s, acc.values)).activity
    for count in (170, 351, 520):
        part = classify(motion(acc.time_s[:count], acc.values[:count])).activity
        assert part.tolist() == whole[: (count - 1) // 50].tolist()


def test_a_gap_gives_blanks_and_one_warning():
    acc = workout(["walk"], seconds=12).acc_g
    kept = (acc.time_s < 4.1) | (acc.time_s > 6.9)
    with pytest.warns(SteadybeatWarning, match="4 of 11 seconds"):
        result = classify(motion(acc.time_s[kept], acc.values[kept]))
    assert result.activity.tolist() == [""] + ["walk"] * 3 + [""] * 4 + ["walk"] * 4


@pytest.mark.parametrize("factor", [0, np.nan, 9.81, 1e12])
def test_a_dead_sensor_or_another_unit_gets_no_invented_activity(factor):
    acc = workout().acc_g
    with pytest.warns(SteadybeatWarning, match="39 of 39 seconds"):
        assert set(classify(motion(acc.time_s, acc.values * factor)).activity) == {""}


def test_a_recording_shorter_than_the_window_says_so():
    with pytest.warns(SteadybeatWarning, match="shorter than"):
        assert classify(workout(["sit"], seconds=1.5)).activity.tolist() == [""]


def test_a_recording_without_acceleration_is_refused():
    with pytest.raises(SteadybeatError, match="no acceleration"):
        classify(Recording(ppg=Series.at_rate(np.ones(500), 50)))


def test_the_command_prints_or_writes_the_same_table(cli, workout_csv, tmp_path):
    printed = cli("classify", workout_csv)
    assert printed.out.startswith("time_s,activity\n1,\n2,sit\n")
    assert printed.out.endswith("40,run\n")
    assert cli("classify", workout_csv, "-o", "-").out == printed.out
    assert cli("classify", workout_csv, "-o", tmp_path / "out.csv").out == ""
    assert (tmp_path / "out.csv").read_text() == printed.out


def test_the_command_does_not_write_over_its_input(cli, workout_csv):
    cli("classify", workout_csv, "-o", workout_csv).refused("also an input")


@pytest.mark.parametrize(
    ("keep", "word"), [(None, "not exist"), (0, "empty"), (6, "no TFLite"), (2000, "cut short")]
)
def test_a_damaged_model_gets_one_message_and_no_output(
    cli, activity_model, workout_csv, keep, word
):
    model, output = workout_csv.with_name("mine.tflite"), workout_csv.with_name("out.csv")
    if keep is not None:
        model.write_bytes(activity_model.content[:keep])
    cli("classify", workout_csv, "--activity-model", model, "-o", output).refused("mine", word)
    assert not output.exists()


def test_classifying_never_imports_tensorflow(workout_csv):
    command = [sys.executable, "-X", "importtime", "-m", "steadybeat", "classify", workout_csv]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "steadybeat.models.tflite_layers" in imports
    assert "tensorflow" not in imports
