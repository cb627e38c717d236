"""Oxygen in the summary, the table and the report, and in readings that are read back."""

import html
import math
import re

import numpy as np
import pytest

from steadybeat.errors import SteadybeatError
from steadybeat.recordings.saved_readings import read_readings
from steadybeat.review import spectrogram
from steadybeat.review.report.page import report_page
from steadybeat.review.run import Run
from steadybeat.review.summary import figures_of, summary_lines, table_csv, table_lines
from steadybeat.signals.readings import Reading, Readings
from steadybeat.signals.recording import Recording, Series
from support.csv_text import rows_of
from support.pulses import clock, sine
from support.released import RELEASE


def run_with(*spo2, recording=None):
    rows = (Reading(s, 70, 0.9, "ok", "sit", "peaks", spo2=each) for s, each in enumerate(spo2, 1))
    return Run(name="run", readings=Readings.from_rows(rows), recording=recording)


GIVEN = run_with(math.nan, 98.2, 96.8, math.nan, 84.0)
WITHHELD = run_with(math.nan, math.nan)


def test_the_summary_and_the_tables():
    assert (
        summary_lines(GIVEN)[-1] == "  SpO2        median 97% over 0:03, an uncalibrated estimate"
    )
    rows = {"a": figures_of(GIVEN), "b": figures_of(WITHHELD), "c": None}
    assert [row["median_spo2"] for row in rows_of(table_csv(rows, {}))] == ["96.8", "", ""]
    header, first, *_ = table_lines(rows)
    assert header.endswith("uncalibrated SpO2, %") and first.endswith(" 97")


def test_the_report_breaks_its_line_where_oxygen_is_withheld():
    card = html.unescape(report_page(GIVEN)).partition("Oxygen, an uncalibrated estimate")[2]
    assert re.findall(r"<dd>(.*?) <small>", card)[:3] == ["97", "84\N{EN DASH}98", "0:03"]
    assert 'class="oxygen" d="M400.0 90.0L600.0 160.0h0M1000.0 800.0h0"' in card


def test_nothing_speaks_of_oxygen_when_there_is_none():
    table = table_lines({"b": figures_of(WITHHELD)})
    assert "SpO2" not in "".join([*summary_lines(WITHHELD), *table, report_page(WITHHELD)])


def test_oxygen_is_read_back_and_released_readings_have_none(tmp_path):
    (path := tmp_path / "live.csv").write_text(GIVEN.readings.to_csv())
    np.testing.assert_array_equal(read_readings(path).spo2, GIVEN.readings.spo2)
    assert np.isnan(read_readings(RELEASE / "readings.csv").spo2).all()
    path.write_text(GIVEN.readings.to_csv().replace("98.2", "982"))
    with pytest.raises(SteadybeatError, match="line 3"):
        read_readings(path)


def test_the_spectrogram_is_of_infrared_wherever_its_column_is():
    time_s = clock(20)
    values = np.column_stack([np.full(len(time_s), np.nan), sine(time_s, 75)])
    recording = Recording(ppg=Series(time_s, values, lights=("red", "ir")))
    levels = spectrogram.spectrogram(recording, 20)
    bpm = np.linspace(spectrogram.LOWEST_BPM, spectrogram.HIGHEST_BPM, len(levels))
    assert bpm[levels[:, -1].argmax()] == pytest.approx(75, abs=1.5)
    assert "spectrum of the infrared light" in report_page(run_with(98, recording=recording))
