"""--from and --to, on synthetic runs."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat import SteadybeatError
from steadybeat.review.part import parse_part
from steadybeat.review.run_clock import clock
from support.runs import made_up_run

START = datetime.fromisoformat("2026-05-17T23:30:00+02:00")  # so that midnight falls inside
RUN = replace(made_up_run(4000), start=START)


def span(first, last=None, run=RUN):
    part = parse_part(first, last).of(run)
    assert part.readings.time_s.tolist() == list(range(part.from_s + 1, part.to_s + 1))
    return part.from_s, part.to_s


@given(st.integers(0, 3998), st.integers(1, 4000), st.data())
def test_every_spelling_of_a_time_chooses_the_same_part(from_s, length_s, data):
    def spelt(time_s):
        moment = START + timedelta(seconds=time_s)
        far = moment.astimezone(datetime.fromisoformat("2026-01-01T00:00-11:00").tzinfo)
        elapsed = [f"{time_s}", f" {time_s}.5", clock(time_s), f"{time_s // 60}:{time_s % 60:02}"]
        clocks = [f"{moment:T%H:%M:%S}", f"{far:t%H:%M:%S%z}", f"{moment:%Y-%m-%d %H:%M:%S}"]
        return data.draw(st.sampled_from([*elapsed, *clocks, far.isoformat()]))

    to_s = min(from_s + length_s, 4000)
    assert span(spelt(from_s), spelt(to_s)) == (from_s, to_s)


@given(st.text("0123456789:.-+TZ ", max_size=12) | st.datetimes().map(str) | st.text(max_size=6))
def test_any_text_gives_a_part_or_a_refusal(text):
    for start in (START, START.replace(tzinfo=None)):
        with suppress(SteadybeatError):
            assert 0 <= span(text, run=replace(RUN, start=start))[0] < 4000


def test_either_end_may_be_left_open_or_lie_in_the_last_broken_second():
    assert [span("90"), span(None, "90"), span("0", "4001")] == [(90, 4000), (0, 90), (0, 4000)]


@pytest.mark.parametrize(
    ("first", "last", "words"),
    [
        *((text, None, "Write elapsed") for text in ("", "-5", "1:5", "1:60", "nan", "T25:00")),
        ("2026-05-18", None, "Write elapsed"),
        ("90", "1:00", "--from 90 is not before --to 1:00"),
        ("T00:10", "T23:50", "is not before"),
        ("4000", None, "no readings after 1:06:40"),
        (None, "4002", "runs from 0:00 to 1:06:40"),
        ("23:45:00", None, "put T before it"),
        ("T23:00", None, "runs from 2026-05-17T23:30:00"),
    ],
)
def test_a_part_that_makes_no_sense_is_refused(first, last, words):
    with pytest.raises(SteadybeatError, match=words):
        span(first, last)


def test_a_clock_time_needs_a_start_and_one_day():
    with pytest.raises(SteadybeatError, match="undated"):
        span("T23:45", run=replace(RUN, start=None))
    days = replace(RUN.readings, time_s=RUN.readings.time_s * 50)
    with pytest.raises(SteadybeatError, match="several days"):
        span("T23:45", run=replace(RUN, readings=days))


def test_only_the_references_of_the_part_are_scored():
    part = parse_part("10", "20").of(made_up_run())
    assert part.score.time_s.tolist() == [12, 14, 16, 18, 20]
    np.testing.assert_array_equal(part.recording.ppg.time_s, RUN.recording.ppg.time_s)


def test_the_part_holds_the_rows_and_beats_of_the_whole(cli, pulse, tmp_path):
    def replayed(*flags):
        rows = cli(
            "replay", pulse(still=True), "-o", "-", "--beats", tmp_path / "b.csv", *flags
        ).out
        return rows.splitlines()[1:], (tmp_path / "b.csv").read_text().splitlines()[1:]

    (rows, beats), (part_rows, part_beats) = replayed(), replayed("--from", 18, "--to", "0:25")
    assert part_rows == rows[18:25]
    before, through = (sum(len(row.split(",")[6].split()) for row in rows[:n]) for n in (18, 25))
    assert 0 < before < through < len(beats)
    assert part_beats == beats[before:through]
