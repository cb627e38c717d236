"""The rhythm and the reasons for doubt in the summary, the table and the report."""

import html
import re
from dataclasses import replace

from steadybeat import Reading
from steadybeat.review.report.page import report_page
from steadybeat.review.summary import figures_of, summary_lines, table_csv
from support.csv_text import rows_of
from support.runs import run_of

PLAIN = Reading(0, 70, 0.9, "ok", "sit", "peaks")
REGULAR = replace(PLAIN, rhythm="regular", rr_ms=(850.0,), rmssd_ms=20, sdnn_ms=30)
IRREGULAR = replace(PLAIN, rhythm="irregular", rr_ms=(500.0, 1100.0))
MOVED, FAINT = (replace(PLAIN, status="uncertain", doubt=d) for d in ("motion", "weak_signal"))


MIXED = run_of(*[MOVED] * 20, *[FAINT] * 60, *[REGULAR] * 40, *[IRREGULAR] * 80)


def test_the_summary():
    assert summary_lines(MIXED)[2:] == [
        "  Status      ok 60%, uncertain 40%",
        "  Doubt       weak signal 30%, motion 10%",
        "  Activity    sit 100%",
        "  Filter      peaks 100%",
        "  Rhythm      regular 20%, irregular 40%, not judged 40%",
        "              It describes the pulse, and is no diagnosis.",
        "  At rest     RMSSD 20 ms, SDNN 30 ms: sit at 71 BPM for 0:40 from 1:20",
        "              The irregular stretches are left out.",
    ]


def test_the_table_of_many_files():
    rows = rows_of(table_csv({"a": figures_of(MIXED), "failed": None}, {}))
    assert [(row["regular_share"], row["irregular_share"], row["main_doubt"]) for row in rows] == [
        ("0.200", "0.400", "weak_signal"),
        ("", "", ""),
    ]


def test_the_report():
    page = html.unescape(report_page(MIXED))
    keys = {
        title: re.findall(r"</i>(.*?)</li>", key)
        for title, key in re.findall(r"<h3>(.*?)</h3>(.*?)</ul>", page)
    }
    assert keys["Reason for doubt"] == ["Weak signal 30%", "Motion 10%"]
    assert keys["Rhythm"] == ["Regular 20%", "Irregular 40%", "Not judged 40%"]
    assert "is no diagnosis" in page and "<td>20</td><td>30</td>" in page
    assert "For 1:20 of irregular rhythm, RMSSD and SDNN are withheld" in page


def test_no_variability_comes_from_intervals_or_from_an_irregular_second():
    unjudged = replace(IRREGULAR, rhythm="")
    run = run_of(*[IRREGULAR, unjudged] * 30, replace(IRREGULAR, rmssd_ms=200, sdnn_ms=150))
    assert summary_lines(run)[-1].startswith("  At rest     RMSSD and SDNN are withheld")
    assert "there is no RMSSD or SDNN" in report_page(run) and "RMSSD, ms" not in report_page(run)


def test_the_report_blames_the_rhythm_and_not_the_signal_for_missing_beats():
    page = report_page(run_of(replace(IRREGULAR, rr_ms=())))
    assert "RMSSD and SDNN are withheld" in page and "good signal" not in page


def test_nothing_speaks_of_them_when_there_are_none():
    run = run_of(PLAIN, replace(MOVED, doubt=""))
    shown = "".join([*summary_lines(run), report_page(run).partition("<body>")[2]])
    assert not re.search("Rhythm|rhythm|Doubt|for doubt|diagnosis", shown)
