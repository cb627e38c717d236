"""The splits behind the figures for unseen people and sensors."""

from collections import Counter

import numpy as np
import pytest

import unseen
from calibration_bins import calibration
from steadybeat.models.tracker import TrackerModel, load_tracker_model
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.training.tracker.splits import splits_by_dataset, splits_by_subject
from support.scores import scored

TRIALS = [
    Trial(name, f"{name}/{take % 5}", take)
    for name in ("spc-running", "spc-arm", "bami1")
    for take in range(8)
]


@pytest.mark.parametrize("split_all", [splits_by_subject, splits_by_dataset])
def test_every_trial_is_held_out_once_and_never_with_its_subject_in_training(split_all):
    splits = split_all(TRIALS)
    assert sorted(map(repr, TRIALS)) == sorted(repr(t) for s in splits for t in s.held_out)
    for split in splits:
        assert split.training
        assert not {t.subject for t in split.training} & {t.subject for t in split.held_out}


def test_each_sets_subjects_are_dealt_to_three_folds():
    subjects = [{t.subject for t in split.held_out} for split in splits_by_subject(TRIALS)]
    counts = [Counter(name.partition("/")[0] for name in fold) for fold in subjects]
    for dataset in ("spc-running", "spc-arm", "bami1"):
        assert [count[dataset] for count in counts] == [2, 2, 1]


def test_the_two_spc_sets_leave_together():
    left_out = [{t.dataset for t in split.held_out} for split in splits_by_dataset(TRIALS)]
    assert left_out == [{"bami1"}, {"spc-running", "spc-arm"}]


@pytest.mark.parametrize("split_all", [splits_by_subject, splits_by_dataset])
def test_each_trial_gets_the_tracker_that_never_saw_it(split_all, monkeypatch, tmp_path):
    def remembering(trials, *_, **__):
        return TrackerModel(load_tracker_model().arrays, tuple({t.subject for t in trials}))

    def new_subjects(tracker, trials, _):
        assert not {t.subject for t in trials} & set(tracker.trained_on)
        return [t.subject for t in trials]

    def remembering_more(tracker, subjects):
        assert subjects
        return TrackerModel(tracker.arrays, (*tracker.trained_on, *subjects))

    monkeypatch.setattr(unseen, "TRACKERS", tmp_path)
    monkeypatch.setattr(unseen, "fit", remembering)
    monkeypatch.setattr(unseen, "outcomes", new_subjects)
    monkeypatch.setattr(unseen, "calibrated", remembering_more)
    monkeypatch.setattr(unseen, "_motions", list)
    monkeypatch.setattr(unseen, "all_trials", lambda: TRIALS)
    pairs = unseen.unseen(split_all(TRIALS))
    assert len(pairs) == len(TRIALS)
    assert all(tracker.trained_on for _, tracker in pairs)
    assert [trial for trial, tracker in pairs if trial.subject in tracker.trained_on] == []


def test_calibration_sets_stated_confidence_beside_the_share_that_was_right():
    doubtful = scored(*((error, "uncertain", 0.3) for error in (0, 20, 20, 20)))
    sure = scored((5, "ok", 1.0), (0, "ok", 0.8), (11, "ok", 0.8), (0, "ok", 0.92))
    bins = calibration([scored((20, "uncertain", 0.1)), doubtful, sure])
    np.testing.assert_allclose(
        [(b.lowest, b.highest, b.windows, b.mean_confidence, b.right_share) for b in bins],
        [
            (0, 0.2, 1, 0.1, 0),
            (0.2, 0.5, 4, 0.3, 1 / 4),
            (0.8, 0.95, 3, 0.84, 2 / 3),
            (0.99, 1, 1, 1, 1),
        ],
    )
