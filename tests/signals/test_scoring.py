import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat import Reading, Readings
from steadybeat.research.datasets.heart import Trial, reference_from_beats
from steadybeat.research.evaluation import summarise
from steadybeat.signals.scoring import score
from validation import calibration, splits_by_dataset, splits_by_subject


def readings_with(bpm, confidence=0.9):
    return Readings.from_rows(
        Reading(second, rate, confidence, "ok" if rate > 0 else "no_contact", "", "tracker")
        for second, rate in enumerate(bpm, 1)
    )


@given(st.lists(st.just(np.nan) | st.floats(30, 220), max_size=30), st.integers(1, 12))
def test_each_reference_meets_the_last_rate_at_or_before_its_end(bpm, windows):
    expected = [
        [80, *(rate for rate in bpm[: 2 * i + 8] if not np.isnan(rate))][-1] for i in range(windows)
    ]
    assert score(readings_with(bpm), np.full(windows, 100.0)).bpm.tolist() == expected


def test_a_set_s_error_is_the_mean_over_recordings_and_its_shares_pool_the_windows():
    long = score(readings_with([70] * 12), np.array([71.0, 72, 73]))
    short = score(readings_with([70] * 10), np.array([90.0, np.nan]))
    summary = summarise([long, short])
    assert (summary.mae, summary.ok_share, summary.wrong_share_of_ok) == (11, 1, 0.25)


def test_calibration_sets_stated_confidence_beside_the_share_that_was_right():
    doubtful = score(readings_with([70] * 14, 0.3), np.array([70.0, 90, 90, 90]))
    sure = score(readings_with([70] * 8, 1.0), np.array([75.0]))
    bins = calibration([doubtful, sure])
    assert [(b.windows, b.mean_confidence, b.right_share) for b in bins] == [
        (4, 0.3, 0.25),
        (1, 1, 1),
    ]


def test_beats_give_the_mean_rate_of_each_window():
    beat_s = np.concatenate([np.arange(0, 10, 1.0), np.arange(10, 21, 0.5)])
    assert reference_from_beats(beat_s)[[0, 1, 5]] == pytest.approx([60, 60, 120])


@pytest.mark.parametrize("split_all", [splits_by_subject, splits_by_dataset])
def test_every_trial_is_held_out_once_and_never_with_its_subject_in_training(split_all):
    trials = [
        Trial(name, f"{name}/{take % 5}", take)
        for name in ("spc-running", "spc-arm", "bami1")
        for take in range(8)
    ]
    splits = split_all(trials)
    assert sorted(map(repr, trials)) == sorted(repr(t) for s in splits for t in s.held_out)
    for split in splits:
        assert split.training
        assert not {t.subject for t in split.training} & {t.subject for t in split.held_out}
