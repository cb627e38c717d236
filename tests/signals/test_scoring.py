import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat import Reading, Readings
from steadybeat.signals.names import STATUSES
from steadybeat.signals.scoring import mean_absolute_error, score
from support.scores import scored


def readings_with(bpm):
    return Readings.from_rows(
        Reading(second, rate, second / 100, "ok" if rate > 0 else "no_contact", "", "tracker")
        for second, rate in enumerate(bpm, 1)
    )


@given(st.lists(st.just(np.nan) | st.floats(30, 220), max_size=30), st.integers(1, 12))
def test_each_reference_meets_the_last_rate_at_or_before_its_end(bpm, windows):
    expected = [
        [80, *(rate for rate in bpm[: 2 * i + 8] if not np.isnan(rate))][-1] for i in range(windows)
    ]
    assert score(readings_with(bpm), np.full(windows, 100.0)).bpm.tolist() == expected


def test_a_rate_is_wrong_when_it_is_over_10_bpm_off_either_way():
    errors_bpm = (0, 10, -10, 10.1, -10.1)
    result = scored(*((error, "ok") for error in errors_bpm))
    assert result.error_bpm == pytest.approx(errors_bpm)
    assert result.wrong.tolist() == [False, False, False, True, True]


@pytest.mark.parametrize("status", STATUSES)
def test_only_the_status_ok_counts_as_ok_however_high_the_confidence(status):
    assert scored((0, status, 1.0)).ok.tolist() == [status == "ok"]


def test_the_error_is_the_mean_size_over_every_window_whatever_its_status():
    assert scored((1, "ok"), (-2, "ok"), (-30, "uncertain")).mae == 11


def test_status_and_confidence_are_those_at_the_windows_end_though_the_rate_is_held():
    result = score(readings_with([70] * 9 + [np.nan, 75, 76, np.nan]), np.full(3, 70.0))
    assert result.bpm.tolist() == [70, 70, 76]
    assert result.ok.tolist() == [True, False, True]
    assert result.confidence.tolist() == [0.08, 0.1, 0.12]


def test_a_window_before_any_reading_is_not_ok():
    late = Readings.from_rows([Reading(9, 70, 0.9, "ok", "", "tracker")])
    result = score(late, np.full(2, 70.0))
    assert (result.ok.tolist(), result.confidence.tolist()) == ([False, True], [0, 0.9])


def test_a_window_with_no_reference_is_left_out():
    readings, reference_bpm = readings_with(range(61, 75)), np.array([69, np.nan, 70, 83])
    result = score(readings, reference_bpm)
    assert (result.time_s.tolist(), result.error_bpm.tolist()) == ([8, 12, 14], [-1, 2, -9])
    assert result.mae == mean_absolute_error(readings.time_s, readings.bpm, reference_bpm) == 4
