"""What the summary, the report and the figure say of when a run was, and of what kind it is."""

import html
import re
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from steadybeat import Reading, Recording, Series
from steadybeat.review import spectrogram
from steadybeat.review.figure import run_figure
from steadybeat.review.report.page import report_page
from steadybeat.review.run_clock import RunClock
from steadybeat.review.summary import summary_lines
from steadybeat.signals.names import SMOOTHED
from steadybeat.signals.origin import Origin
from support.pulses import clock, sine
from support.runs import AT_REST, run_of

LATE = datetime.fromisoformat("2026-12-31T23:58:45+05:30")


def shown(run):
    """The words of the summary, the report and the figure."""
    body = report_page(run).partition("<body>")[2].partition("<script")[0]
    page = html.unescape(re.sub("<[^>]*>", " ", body))
    return "\n".join(summary_lines(run)), page, run_figure(run).axes[0].get_xlabel()


def test_ticks_are_at_round_clock_times_and_name_each_new_day():
    assert RunClock(LATE).ticks(0, 200) == [
        (15, "23:59\n31 Dec"),
        (75, "00:00\n1 Jan"),
        (135, "00:01"),
        (195, "00:02"),
    ]
    assert RunClock(LATE).ticks(0, 3)[0] == (0, "23:58:45\n31 Dec")
    assert [label for _, label in RunClock(LATE).ticks(0, 8 * 86400)] == [
        f"00:00\n{day} Jan" for day in (2, 4, 6, 8)
    ]
    assert RunClock(None).ticks(50, 200) == [
        (s, f"{s // 60}:{s % 60:02}") for s in range(60, 200, 30)
    ]
    assert RunClock(datetime.max).time(2) == "00:00:01"


@pytest.mark.parametrize(
    ("zone", "words"), [("-03:30", "UTC-03:30"), ("Z", "UTC"), ("", "local time")]
)
def test_the_start_is_given_in_its_own_zone(zone, words):
    run = run_of(AT_REST, start=datetime.fromisoformat(f"2026-05-17T09:30:05{zone}"))
    for text in shown(run):
        assert f"2026-05-17 09:30:05 {words}" in text and "ndated" not in text


def test_a_workout_from_the_devices_log_is_plainly_undated_and_has_nothing_empty():
    stored = Reading(0, 70, np.nan, "ok", "walk", "")
    origin = Origin(start=None, device="Nano <b>", firmware="0.2.0", settings="policy default")
    run = run_of(*[stored] * 5, *[None] * 2, *[stored] * 3, origin=origin)
    summary, page, figure = shown(run)
    assert summary.splitlines()[1:] == [
        "  Start       undated",
        "  Heart rate  70 BPM on average while ok, from 70 to 70",
        "  Status      ok 80%, no reading 20%",
        "  Activity    walk 80%",
    ]
    assert "Undated · Device: Nano <b> · Firmware: 0.2.0 · Settings: policy default" in page
    assert "No reading 20%" in page and "undated" in figure
    titles = re.findall(r"<h[23]>(.*?)<", report_page(run))
    assert titles == ["Heart rate", "Status", "Activity", "Time in zones"]
    assert np.isnan(run_figure(run).axes[0].lines[0].get_ydata()).sum() == 1


@pytest.mark.parametrize(
    ("run", "said"),
    [
        (run_of(AT_REST, looked_ahead=True), True),
        (run_of(replace(AT_REST, filter=SMOOTHED)), True),
        (run_of(AT_REST), False),
    ],
)
def test_smoothed_readings_say_that_they_looked_ahead(run, said):
    words = "looked ahead. They are not what the device would have shown live"
    assert [words in text for text in shown(run)] == [said] * 3


def changing_pulse():
    """60 BPM for a minute and then 120, with a reference of 62 throughout."""
    time_s = clock(120)
    ppg = Series(time_s, np.where(time_s < 60, sine(time_s, 60), sine(time_s, 120)))
    return Recording(ppg=ppg, reference_bpm=np.full(57, 62.0))


def test_a_part_is_drawn_alone_and_says_that_it_is_one():
    run = run_of(*[AT_REST] * 20, from_s=80, recording=changing_pulse(), start=LATE)
    for text in shown(run):
        assert "1:20 to 1:40 of the recording, 1 Jan 00:00:05 to 1 Jan 00:00:25" in text
    assert run_figure(run).axes[0].get_xlim() == (80, 100)
    page = report_page(run)
    assert '<rect class="status-ok" x="0.0" width="1000.0"' in page
    assert re.search(r'class="reference" d="M100\.0 [^"]*L1000\.0 [\d.]+h0"', page)
    levels = spectrogram.spectrogram(run.recording, run.to_s, run.from_s)
    bpm = np.linspace(spectrogram.LOWEST_BPM, spectrogram.HIGHEST_BPM, len(levels))
    np.testing.assert_allclose(bpm[levels.argmax(0)], 120, atol=1.5)


def test_a_run_that_ends_before_its_recording_is_a_part():
    recording = changing_pulse()
    runs = [run_of(*[AT_REST] * seconds, recording=recording) for seconds in (100, 119, 120)]
    assert [run.is_part for run in runs] == [True, False, False]
    assert run_of(AT_REST, cut_short=True).is_part


def test_a_part_is_scored_on_its_own_windows_and_never_against_a_made_up_rate():
    unworn = Reading(0, np.nan, 0, "no_contact", "", "")
    recording = changing_pulse()
    score = run_of(*[unworn] * 5, *[AT_REST] * 4, unworn, from_s=20, recording=recording).score
    assert (score.time_s.tolist(), score.mae) == ([26, 28, 30], 2)
    assert run_of(*[unworn] * 10, from_s=20, recording=recording).score is None
    assert run_of(*[unworn] * 10, recording=recording).score.time_s.tolist() == [8, 10]
