"""Which stretches are steady rests, and how the summary and the report list them."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from steadybeat import Recording, Series, replay
from steadybeat.review.report.page import report_page
from steadybeat.review.rests import Rest, steady_rests
from steadybeat.review.summary import summary_lines
from steadybeat.signals.synthetic import RATE_HZ, workout
from support.runs import AT_REST, run_of

WALKING = replace(AT_REST, activity="walk", rr_ms=(), rmssd_ms=np.nan, sdnn_ms=np.nan, rhythm="")


def drifting(first_ms, last_ms, seconds, **changes):
    return [
        replace(AT_REST, rr_ms=(ms,), **changes) for ms in np.linspace(first_ms, last_ms, seconds)
    ]


def spans_s(*rows, **known):
    return [(rest.from_s, rest.to_s) for rest in run_of(*rows, **known).rests]


def test_the_demos_sitting_gives_the_same_figures_however_often_the_workout_is_done():
    once = workout()
    ppg, acc_g = (np.tile(series.values[:-1], (2, 1)) for series in (once.ppg, once.acc_g))
    twice = Recording(
        ppg=Series.at_rate(ppg, RATE_HZ, lights=once.ppg.lights),
        acc_g=Series.at_rate(acc_g, RATE_HZ),
    )
    (alone,), (first, second) = steady_rests(replay(once)), steady_rests(replay(twice))
    assert first == alone
    assert (alone.activity, alone.bpm) == ("sit", pytest.approx(66, abs=0.5))
    assert 340 <= second.from_s < 350 and second.to_s == 410
    assert (second.rmssd_ms, second.sdnn_ms) == pytest.approx(
        (alone.rmssd_ms, alone.sdnn_ms), abs=1
    )


def test_each_rest_has_the_medians_of_its_own_minutes():
    standing = drifting(750, 750, 90, activity="stand", rmssd_ms=9, sdnn_ms=12)
    rows = [*[AT_REST] * 50, replace(AT_REST, rmssd_ms=900), *[WALKING] * 9, *standing]
    assert run_of(*rows).rests == [
        Rest(0, 51, "sit", 60, 20, 30),
        Rest(60, 150, "stand", 80, 9, 12),
    ]


@pytest.mark.parametrize(("last_ms", "count"), [(1070, 1), (1100, 0), (935, 1), (910, 0)])
def test_a_rate_that_changes_by_over_4_per_cent_a_minute_is_no_rest(last_ms, count):
    assert len(spans_s(*drifting(1000, last_ms, 120))) == count


def test_a_slow_recovery_is_kept_apart_from_the_rest_that_it_ends_in():
    *_, last = rests = run_of(*drifting(700, 1000, 900, rmssd_ms=8), *[AT_REST] * 300).rests
    assert len(rests) > 2
    assert (last.rmssd_ms, last.bpm) == (20, pytest.approx(60, abs=1.5))
    assert all(a.to_s <= b.from_s for a, b in pairwise(rests))


def test_a_rest_needs_30_s_of_intervals_and_both_figures():
    assert (spans_s(*[AT_REST] * 29), spans_s(*[AT_REST] * 30)) == ([], [(0, 30)])
    assert spans_s(*[replace(AT_REST, sdnn_ms=np.nan)] * 90) == []


@pytest.mark.parametrize("between", [WALKING, replace(AT_REST, rhythm="irregular")])
def test_no_rest_reaches_across_a_walk_or_an_irregular_rhythm(between):
    assert spans_s(*[AT_REST] * 70, between, *[AT_REST] * 70) == [(0, 70), (71, 141)]


def test_a_few_missing_seconds_do_not_end_a_rest():
    assert spans_s(*[AT_REST] * 70, *[None] * 5, *[AT_REST] * 70) == [(0, 145)]


def test_a_part_takes_no_figure_whose_minute_began_before_it():
    rows = [replace(AT_REST, rmssd_ms=5)] * 59
    assert spans_s(*rows, from_s=100) == []
    assert run_of(*rows, AT_REST, from_s=100).rests == [Rest(100, 160, "sit", 60, 20, 30)]


def test_the_summary_names_the_five_longest_and_the_report_lists_all():
    rests = ([replace(AT_REST, rmssd_ms=n)] * (60 + n) + [WALKING] for n in range(1, 31))
    run = run_of(*(row for rest in rests for row in rest))
    lines = [line for line in summary_lines(run) if "RMSSD" in line]
    assert [int(line.split("RMSSD ")[1].split()[0]) for line in lines[:5]] == [26, 27, 28, 29, 30]
    assert lines[5:] == ["              and 25 more, none longer, in the report: RMSSD 1 to 25 ms"]
    rows = re.findall(r'<tr><th scope="row">.*?</tr>', report_page(run))
    assert len(rows) == 30
    assert re.findall(r">([^<]+)<", rows[1]) == ["1:02", "1:02", "Sitting", "60", "2", "30"]
