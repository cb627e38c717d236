import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import dalia
from steadybeat import replay
from steadybeat.models.bundle import load_models
from steadybeat.recordings.writer import recording_csv
from steadybeat.research.datasets import galaxy, heart
from steadybeat.research.evaluation import evaluate, summarise
from steadybeat.signals.synthetic import workout
from support.manual import stated_row
from support.needs import need_data
from support.released import RELEASE
from support.scores import scored


def test_a_sets_error_is_the_mean_over_recordings_and_its_shares_pool_the_windows():
    long = scored((1, "ok"), (2, "ok"), (3, "ok"), (14, "uncertain"), (0, "uncertain"))
    summary = summarise([long, scored((20, "ok")), scored((-21, "uncertain"), (-33, "uncertain"))])
    assert (summary.mae, summary.ok_share, summary.wrong_share_of_ok) == (17, 4 / 8, 1 / 4)


def test_with_nothing_ok_there_is_no_share_of_it():
    assert summarise([scored((20, "uncertain"))]).wrong_share_of_ok is None


def assert_is_as_stated(result, error_bpm, ok_percent, wrong_percent):
    """From both sides, since a fault in the scoring can flatter too."""
    assert result["mae"] == pytest.approx(error_bpm, abs=0.03)
    assert 100 * result["ok_share"] == pytest.approx(ok_percent, abs=0.3)
    assert 100 * result["wrong_share_of_ok"] == pytest.approx(wrong_percent, abs=0.15)


@pytest.mark.parametrize(
    ("name", "source", "recordings", "subjects", "most_bpm", "least_ok", "most_wrong"),
    [
        ("spc-running", heart.SPC_RUNNING, 12, 12, 1.0, 0.94, 0.005),
        ("spc-arm", heart.SPC_ARM, 11, 8, 4.0, 0.70, 0.02),
        ("bami1", heart.BAMI1, 25, 25, 1.8, 0.95, 0.005),
        ("wrist-exercise", heart.WRIST_EXERCISE, 10, 3, 5.0, 0.45, 0.04),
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
    column, row = heart.HEART_DATASETS.index(name), "shipped model, in-sample"
    error_bpm = stated_row("docs/accuracy.md", "error, BPM | spc", row)[column]
    shares = stated_row("docs/accuracy.md", "ok / wrong among ok | spc", row)[
        2 * column : 2 * column + 2
    ]
    assert_is_as_stated(result, error_bpm, *shares)
    assert result["in_sample"]
    assert "in-sample" in outcome.err

    always = json.loads(cli("evaluate", name, "--json", "--method", "tracker").out)
    assert abs(result["mae"] - always["mae"]) < 0.2


@pytest.mark.parametrize(
    ("row", "source", "load"),
    [
        ("GalaxyPPG", galaxy.GALAXY, lambda: [visit.trial for visit in galaxy.load()]),
        ("PPG-DaLiA", dalia.DALIA, lambda: [dalia.load()]),
    ],
)
def test_the_figures_for_everyday_life_are_those_of_the_manual(row, source, load):
    need_data(source)
    trials = load()
    assert source.name not in load_models().tracker.trained_on
    *stated, _ = stated_row("docs/accuracy.md", "everyday life", row)
    assert_is_as_stated(vars(summarise(evaluate(trials, "auto", load_models()))), *stated)
    status = np.concatenate([replay(trial.recording).status for trial in trials])
    assert np.mean(status == "no_contact") < 0.001


@pytest.mark.parametrize(
    ("name", "source", "released_bpm"),
    [
        ("spc-running", heart.SPC_RUNNING, 0.85),
        ("spc-arm", heart.SPC_ARM, 3.57),
        ("bami1", heart.BAMI1, 1.67),
        ("wrist-exercise", heart.WRIST_EXERCISE, 3.51),
    ],
)
def test_the_released_tracker_tracks_as_well_as_it_did(name, source, released_bpm):
    need_data(source)
    models = load_models(tracker_model=RELEASE / "tracker.json")
    assert (
        summarise(evaluate(heart.load_heart_dataset(name), "auto", models)).mae < released_bpm + 0.1
    )


def test_the_table_shows_what_the_json_holds(cli, tmp_path):
    recording = workout()
    reference_bpm = recording.reference_bpm + 30 * (
        np.arange(len(recording.reference_bpm)) % 4 == 0
    )
    (path := tmp_path / "a.csv").write_text(
        recording_csv(replace(recording, reference_bpm=reference_bpm))
    )
    result = json.loads(cli("evaluate", path, "--method", "run", "--json").out)
    assert 0.1 < result["wrong_share_of_ok"] < 0.4 < result["ok_share"] < 0.9
    shown = cli("evaluate", path, "--method", "run").out.splitlines()[-1].split()[2:]
    assert shown == "{mae:.2f} {ok_share:.1%} {wrong_share_of_ok:.1%}".format(**result).split()


def test_beats_give_the_mean_rate_of_each_window():
    beat_s = np.concatenate([np.arange(0, 10, 1.0), np.arange(10, 21, 0.5)])
    assert heart.reference_from_beats(beat_s)[[0, 1, 3, 5]] == pytest.approx([60, 60, 88, 120])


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


def test_own_recordings_are_scored_with_both_lights_unless_told_otherwise(cli, tmp_path):
    (tmp_path / "workout.csv").write_text(recording_csv(workout(slipping=True)))
    both, alone = (
        json.loads(cli("evaluate", tmp_path, "--json", *flags).out)
        for flags in ([], ["--channels", 1])
    )
    assert (both["channels"], alone["channels"]) == (2, 1)
    assert both["mae"] < 1 and alone["mae"] > 3


def test_what_cannot_be_scored_is_refused(cli, tmp_path):
    cli("evaluate", "bami2").refused("bami2", "bami1")
    cli("evaluate", "bami1", "--data", tmp_path).refused("not in", "https://")
    cli("evaluate", tmp_path).refused("holds no CSV")
    cli("evaluate", "bami1", "--method", "best").refused("no method")
    (tmp_path / "bami1.zip").write_bytes(b"PK cut short")
    cli("evaluate", "bami1", "--data", tmp_path).refused("not a readable zip")
    (tmp_path / "bare.csv").write_text("time_s,ppg\n0,1\n0.04,2\n0.08,3\n")
    cli("evaluate", tmp_path / "bare.csv").refused("ref_bpm")
