import json
import zipfile

import numpy as np
import pytest

from steadybeat.recordings.writer import recording_csv
from steadybeat.research.datasets import heart
from steadybeat.signals.synthetic import workout
from support.needs import need_data


@pytest.mark.parametrize(
    ("name", "source", "recordings", "subjects", "most_bpm", "least_ok", "most_wrong"),
    [
        ("spc-running", heart.SPC_RUNNING, 12, 12, 1.5, 0.9, 0.02),
        ("spc-arm", heart.SPC_ARM, 11, 8, 5.0, 0.4, 0.10),
        ("bami1", heart.BAMI1, 25, 25, 1.8, 0.9, 0.02),
        ("wrist-exercise", heart.WRIST_EXERCISE, 10, 3, 10.0, 0.4, 0.10),
    ],
)
def test_the_shipped_models_meet_the_targets_and_say_that_it_is_in_sample(
    cli, name, source, recordings, subjects, most_bpm, least_ok, most_wrong
):
    """A guard against a broken build. The figures for unseen subjects are a benchmark's."""
    need_data(source)
    assert len({trial.subject for trial in heart.load_heart_dataset(name)}) == subjects
    outcome = cli("evaluate", name, "--json")
    result = json.loads(outcome.out)
    assert len(result["recordings"]) == recordings
    assert result["mae"] == pytest.approx(np.mean([each["mae"] for each in result["recordings"]]))
    assert result["mae"] < most_bpm
    assert result["ok_share"] > least_ok
    assert result["wrong_share_of_ok"] < most_wrong
    assert result["in_sample"]
    assert "in-sample" in outcome.err

    always = json.loads(cli("evaluate", name, "--json", "--method", "tracker").out)
    assert abs(result["mae"] - always["mae"]) < 0.2


def test_an_unpacked_set_scores_as_its_zip_and_a_filter_is_not_in_sample(cli, tmp_path):
    zipfile.ZipFile(need_data(heart.SPC_RUNNING).path).extractall(tmp_path)
    packed = cli("evaluate", "spc-running", "--method", "run")
    assert cli("evaluate", "spc-running", "--method", "run", "--data", tmp_path).out == packed.out
    assert packed.out.splitlines()[-1].startswith("all 12")
    assert "in-sample" not in packed.err


def test_a_folder_of_own_recordings_is_a_data_set(cli, tmp_path):
    (tmp_path / "workout.csv").write_text(recording_csv(workout()))
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    result = json.loads(cli("evaluate", tmp_path, "--json").out)
    assert result["mae"] < 2
    assert not result["in_sample"]


def test_what_cannot_be_scored_is_refused(cli, tmp_path):
    cli("evaluate", "bami2").refused("bami2", "bami1")
    cli("evaluate", "bami1", "--data", tmp_path).refused("not in", "https://")
    cli("evaluate", tmp_path).refused("holds no CSV")
    cli("evaluate", "bami1", "--method", "best").refused("no method")
    (tmp_path / "bami1.zip").write_bytes(b"PK cut short")
    cli("evaluate", "bami1", "--data", tmp_path).refused("not a readable zip")
    (tmp_path / "bare.csv").write_text("time_s,ppg\n0,1\n0.04,2\n0.08,3\n")
    cli("evaluate", tmp_path / "bare.csv").refused("ref_bpm")
