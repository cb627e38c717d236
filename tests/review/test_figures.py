"""Each number in the summary and the report, from a run that can be worked out by hand."""

import html
import math
import re

import numpy as np
import pytest

from steadybeat import Reading, Readings, Recording, Series
from steadybeat.review.report.page import report_page
from steadybeat.review.run import Run, limits_of_agreement
from steadybeat.review.summary import figures_of, summary_lines, table_csv

# Seconds 1 to 16. The five windows end on errors of +1, -2, +12, -20 and +4, the fourth in doubt.
BPM = [math.nan] * 4 + [101] * 4 + [98] * 2 + [112] * 2 + [80] * 2 + [104] * 2
STATUS = ["warming_up"] * 4 + ["ok"] * 8 + ["uncertain"] * 2 + ["ok"] * 2
VARIABILITY_MS = {6: (20, 50), 7: (21, 34), 8: (70, 33)}
RUN = Run(
    name="run",
    readings=Readings.from_rows(
        Reading(
            second,
            bpm,
            0.9,
            status,
            "sit",
            "tracker",
            (600.0,) * (second in VARIABILITY_MS),
            *VARIABILITY_MS.get(second, ()),
        )
        for second, (bpm, status) in enumerate(zip(BPM, STATUS, strict=True), 1)
    ),
    recording=Recording(
        ppg=Series.at_rate(np.sin(np.arange(401) / 3), 25), reference_bpm=np.full(5, 100.0)
    ),
)


def test_the_summary():
    assert summary_lines(RUN) == [
        "run: 0:16, 16 readings",
        "  Heart rate  103 BPM on average while ok, from 98 to 112",
        "  Status      ok 62%, uncertain 12%, warming_up 25%",
        "  Activity    sit 100%",
        "  Filter      tracker 100%",
        "  At rest     no steady rest, so no RMSSD or SDNN",
        "  Mean error  7.80 BPM against the reference",
    ]


def test_the_table_of_many_files():
    assert table_csv({"a.csv": figures_of(RUN)}, {}).splitlines() == [
        "file,duration_s,ok_share,mean_bpm,min_bpm,max_bpm,mae,failure,median_spo2,"
        "regular_share,irregular_share,main_doubt",
        "a.csv,16,0.625,103.2,98.0,112.0,7.80,,,0.000,0.000,",
    ]


def test_the_report():
    shown = re.findall(r"<dt>(.*?)</dt><dd>(.*?) <small>", html.unescape(report_page(RUN)))
    assert dict(shown) == {
        "Mean rate while ok": "103",
        "Range while ok": "98\N{EN DASH}112",
        "Readings that are ok": "62%",
        "Mean error": "7.80",
        "Mean absolute error": "7.80",
        "While ok": "4.75",
        "Root mean square": "10.63",
        "Within 10 BPM": "60%",
        "Bias": "-1.00",
        "Limits of agreement": "-24.2 to +22.2",
    }


def test_the_zones_are_tenths_of_190_bpm_from_half_of_it():
    assert [(zone.low_bpm, zone.seconds) for zone in RUN.zones] == [
        (None, 0),
        (95, 10),
        (114, 0),
        (133, 0),
        (152, 0),
        (171, 0),
    ]


def test_a_run_with_next_to_nothing_in_it():
    assert Run(name="none", readings=Readings.from_rows([])).duration_s == 0
    halves = [Reading(1, 70, 1, "ok", "", "peaks", **{name: 9}) for name in ("rmssd_ms", "sdnn_ms")]
    for half in halves:
        run = Run(name="one", readings=Readings.from_rows([half]))
        assert (run.ok_share, run.rests) == (1, [])
    assert limits_of_agreement(np.array([3.0])) == (3, 3, 3)
    assert limits_of_agreement(np.array([3.0, 5.0])) == pytest.approx((1.228, 4, 6.772), abs=1e-3)
