"""The one rule for ok, as docs/tracker.md states it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat import _core, replay
from steadybeat.signals.names import LAB_METHODS, METHODS
from support.signals import LEVEL, clock, hiss, wave, worn


def ok_seconds(confidence):
    return _core.ok_seconds(np.array(confidence, np.float32)).astype(bool).tolist()


def test_the_first_ok_is_the_third_second_with_a_confidence_of_four_fifths():
    assert ok_seconds([0.8] * 4) == [False, False, True, True]
    assert not any(ok_seconds([0.799] * 20))


@pytest.mark.parametrize(
    ("confident_s", "doubt_s", "wait_s"),
    [(12, 1, 0), (12, 5, 0), (12, 6, 2), (600, 6, 2), (11, 5, 1), (4, 1, 0), (3, 1, 1), (2, 1, 2)],
)
def test_ok_returns_at_once_only_after_a_brief_doubt(confident_s, doubt_s, wait_s):
    ok = ok_seconds([1] * confident_s + [0.5] * doubt_s + [1] * 3)
    assert ok[confident_s:] == [False] * (doubt_s + wait_s) + [True] * (3 - wait_s)


@given(st.lists(st.sampled_from([0, 0.79, 0.8, 1, np.nan]), max_size=40))
def test_three_confident_seconds_are_always_enough_and_a_doubtful_one_is_never_ok(confidence):
    for second, ok in enumerate(ok_seconds(confidence)):
        last_three = np.array([0, 0, *confidence])[second : second + 3] >= 0.8
        assert last_three.all() <= ok <= last_three[-1]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_follows_that_rule(method):
    time_s = clock(330)
    bursts = (time_s % 30 > 24) * 0.1 * 1.4 ** (time_s // 30)  # ever larger
    ppg = LEVEL + 200 * (wave(time_s, 72) + hiss(time_s, 0.03) + bursts * wave(time_s, 110))
    readings = replay(worn(time_s, ppg), method=method)
    first = np.isfinite(readings.bpm).argmax()
    ok, confident = readings.status[first:] == "ok", readings.confidence[first:] >= 0.8
    assert ok.tolist() == ok_seconds(readings.confidence[first:])
    if method in ("tracker", *LAB_METHODS):  # each must meet a doubt that tells rules apart
        assert (ok[1:] & ~confident[:-1]).any()
