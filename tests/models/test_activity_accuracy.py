"""The shipped, quantised model on subjects that training never saw."""

import numpy as np
import pytest

from steadybeat.research.datasets import dsads, wisdm
from steadybeat.research.training.activity.bouts import public_bouts, split_by_subject
from steadybeat.research.training.activity.examples import turned_at_random
from steadybeat.research.training.activity.scores import confusion_of, mean_recall
from support.needs import need_data


@pytest.mark.parametrize("y_sign", [1, -1], ids=["as worn", "other wrist"])
def test_recall_on_either_wrist(activity_model, unseen_wisdm, y_sign):
    confusion = confusion_of(activity_model, unseen_wisdm, lambda w: w * [[1], [y_sign], [1]])
    assert confusion[:4].sum(axis=1).min() > 1500
    assert mean_recall(confusion) >= 0.91
    assert mean_recall(confusion, merge_still=True) >= 0.97


def test_recall_with_the_sensor_turned_at_random(activity_model, unseen_wisdm):
    rng = np.random.default_rng(0)
    confusion = confusion_of(activity_model, unseen_wisdm, lambda w: turned_at_random(w, rng))
    assert mean_recall(confusion, merge_still=True) >= 0.95


def test_the_stored_confusion_matrix_is_what_the_core_gives_today(activity_model):
    need_data(wisdm.SOURCE)
    need_data(dsads.SOURCE)
    split = split_by_subject(public_bouts(None, nine_axes=False))
    assert {bout.subject for bout in split.held_out} == set(activity_model.held_out_subjects)
    assert not {bout.subject for bout in split.training} & set(activity_model.held_out_subjects)
    np.testing.assert_allclose(
        confusion_of(activity_model, split.held_out), activity_model.confusion, atol=2
    )


def test_mean_recall_weighs_activities_alike_and_leaves_out_other_motion():
    confusion = np.array([[5, 5, 0, 0], [0, 90, 10, 0], [0, 0, 1, 0], [0, 0, 0, 0], [9, 9, 9, 9]])
    assert mean_recall(confusion) == pytest.approx((0.5 + 0.9 + 1) / 3)
    assert mean_recall(confusion, merge_still=True) == pytest.approx((100 / 110 + 1) / 2)
