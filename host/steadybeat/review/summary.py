"""A run in a few lines, and many runs as a table."""

import csv
import io
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from steadybeat.review.run import Run
from steadybeat.review.run_clock import clock
from steadybeat.signals.explanations import (
    LOOKED_AHEAD,
    NO_DIAGNOSIS,
    WHY_NO_VARIABILITY,
    counted,
    doubt_in_words,
)
from steadybeat.signals.names import ACTIVITIES, STATUSES

IN_SAMPLE = "The tracker was trained on files laid out like this, so the error may be in-sample."
_TABLE_HEADER = (
    "file,duration_s,ok_share,mean_bpm,min_bpm,max_bpm,mae,failure,median_spo2,"
    "regular_share,irregular_share,main_doubt"
)
_BARS = "▁▂▃▄▅▆▇█"
_TREND_WIDTH = 60
_LEAST_TREND_BPM = 20
_MOST_RESTS = 5
_FORMULA_STARTS = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Figures:
    """The rates are those of the readings that are ok."""

    duration_s: int
    ok_share: float
    mean_bpm: float | None
    min_bpm: float | None
    max_bpm: float | None
    mae: float | None
    in_sample: bool
    median_spo2: float | None
    regular_share: float
    irregular_share: float
    main_doubt: str


def figures_of(run: Run) -> Figures:
    bpm = run.ok_bpm
    mean, low, high = (float(of(bpm)) if len(bpm) else None for of in (np.mean, np.min, np.max))
    mae = run.score.mae if run.score else None
    in_sample = run.in_sample and bool(mae)
    spo2 = float(np.median(run.given_spo2)) if len(run.given_spo2) else None
    return Figures(
        duration_s=run.duration_s,
        ok_share=run.ok_share,
        mean_bpm=mean,
        min_bpm=low,
        max_bpm=high,
        mae=mae,
        in_sample=in_sample,
        median_spo2=spo2,
        regular_share=run.share(run.rhythm_s("regular")),
        irregular_share=run.share(run.rhythm_s("irregular")),
        main_doubt=next(iter(run.doubts), ""),
    )


def percent(share: float) -> str:
    """Never rounds to all or nothing what is not."""
    return "<1%" if 0 < share < 0.005 else ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def part_in_words(run: Run) -> str:
    words = f"{clock(run.from_s)} to {clock(run.to_s)} of the recording"
    if run.start:
        first, last = (run.clock.moment(time_s, run.to_s) for time_s in (run.from_s, run.to_s))
        words += f", {first} to {last} by the clock"
    return words


def summary_lines(run: Run, trend: bool = False) -> list[str]:
    def listed(words: list[str], order: tuple[str, ...]) -> str:
        counts = Counter(words)
        shares = {word: run.share(counts[word]) for word in order if counts[word]}
        return ", ".join(f"{word} {percent(share)}" for word, share in shares.items())

    readings, figures = run.readings, figures_of(run)
    if not len(readings):
        return [f"{run.name}: shorter than a second, so there are no readings."]
    rate = "none that is ok"
    if run.ok.any():
        rate = f"{figures.mean_bpm:.0f} BPM on average while ok, from {figures.min_bpm:.0f} to "
        rate += f"{figures.max_bpm:.0f}"
    filters = readings.filter.tolist()
    statuses = readings.status.tolist() + ["no reading"] * run.missing_s
    rows = {
        "Start": run.started if run.start or run.origin else "",
        "Part": part_in_words(run) if run.is_part else "",
        "Heart rate": rate,
        "Trend": _trend(run) if trend and run.ok.any() else "",
        "Status": listed(statuses, (*STATUSES, "no reading")),
        "Doubt": listed(
            [*map(doubt_in_words, readings.doubt.tolist())], tuple(map(doubt_in_words, run.doubts))
        ),
        "Activity": listed(readings.activity.tolist(), ACTIVITIES),
        "Filter": listed(filters, tuple(filter(None, dict.fromkeys(filters)))),
    }
    if figures.regular_share or figures.irregular_share:
        rhythms = [rhythm or "not judged" for rhythm in readings.rhythm.tolist()]
        shares = listed(rhythms, ("regular", "irregular", "not judged"))
        rows["Rhythm"] = f"{shares}\n{NO_DIAGNOSIS}"
    rows["At rest"] = "\n".join(_rest_lines(run))
    if figures.median_spo2 is not None:
        rows["SpO2"] = (
            f"median {figures.median_spo2:.0f}% over {clock(len(run.given_spo2))}, "
            "an uncalibrated estimate"
        )
    if figures.mae is not None:
        rows["Mean error"] = f"{figures.mae:.2f} BPM against the reference"
    lines = [
        f"{run.name}: {clock(run.duration_s)}, {counted(len(readings), 'reading')}",
        *(
            f"  {'' if number else title:<11} {line}"
            for title, text in rows.items()
            for number, line in enumerate(text.split("\n"))
            if line
        ),
    ]
    if run.is_smoothed:
        lines.append(LOOKED_AHEAD)
    if figures.in_sample:
        lines.append(IN_SAMPLE)
    return lines


def _rest_lines(run: Run) -> list[str]:
    irregular = run.rhythm_s("irregular") > 0
    if not run.rests:
        if irregular:
            return [WHY_NO_VARIABILITY]
        return ["no steady rest, so no RMSSD or SDNN"] if any(run.readings.rr_ms) else []
    by_length = sorted(run.rests, key=lambda rest: -rest.duration_s)
    lines = [
        f"RMSSD {rest.rmssd_ms:.0f} ms, SDNN {rest.sdnn_ms:.0f} ms: {rest.activity or 'still'} at "
        f"{rest.bpm:.0f} BPM for {clock(rest.duration_s)} from "
        f"{run.clock.moment(rest.from_s, run.to_s)}"
        for rest in sorted(by_length[:_MOST_RESTS], key=lambda rest: rest.from_s)
    ]
    if others_ms := [rest.rmssd_ms for rest in by_length[_MOST_RESTS:]]:
        span = " to ".join(dict.fromkeys(f"{ms:.0f}" for ms in (min(others_ms), max(others_ms))))
        lines.append(f"and {len(others_ms)} more, none longer, in the report: RMSSD {span} ms")
    if irregular:
        lines.append("The irregular stretches are left out.")
    return lines


def _trend(run: Run) -> str:
    low, span = run.ok_bpm.min(), max(np.ptp(run.ok_bpm), _LEAST_TREND_BPM)
    levels = np.full(run.duration_s + 1, np.nan)
    levels[run.readings.time_s[run.ok] - run.from_s] = (run.ok_bpm - low) / span * (len(_BARS) - 1)
    levels = levels[1:] if run.duration_s else levels
    return "".join(
        _BARS[round(np.nanmean(part))] if np.isfinite(part).any() else "·"
        for part in np.array_split(levels, min(_TREND_WIDTH, len(levels)))
    )


def _cells(figures: Figures, decimals: int) -> list[str]:
    rates = (figures.mean_bpm, figures.min_bpm, figures.max_bpm)
    mae = "" if figures.mae is None else f"{figures.mae:.2f}"
    return [*("" if bpm is None else f"{bpm:.{decimals}f}" for bpm in rates), mae]


def _spo2_cell(figures: Figures | None, decimals: int) -> str:
    spo2 = figures.median_spo2 if figures else None
    return "" if spo2 is None else f"{spo2:.{decimals}f}"


def _rhythm_and_doubt_cells(figures: Figures | None) -> list[str]:
    if figures is None:
        return [""] * 3
    return [f"{figures.regular_share:.3f}", f"{figures.irregular_share:.3f}", figures.main_doubt]


def table_lines(rows: Mapping[str, Figures | None]) -> list[str]:
    """None stands for a file that failed."""
    table = [["file", "length", "ok", "mean BPM", "lowest", "highest", "error, BPM"]]
    table[0].append("uncalibrated SpO2, %")
    for name, each in rows.items():
        if each:
            table.append([name, clock(each.duration_s), percent(each.ok_share), *_cells(each, 0)])
        else:
            table.append([name, "failed", *[""] * 5])
        table[-1].append(_spo2_cell(each, 0))
    first, *columns = (column for column in zip(*table, strict=True) if any(column[1:]))
    padded = [[cell.ljust(max(map(len, first))) for cell in first]]
    padded += [[cell.rjust(max(map(len, column))) for cell in column] for column in columns]
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def table_csv(rows: Mapping[str, Figures | None], errors: Mapping[str, str]) -> str:
    text = io.StringIO()
    text.write(f"{_TABLE_HEADER}\n")
    writer = csv.writer(text, lineterminator="\n")
    for name, each in rows.items():
        cells = [each.duration_s, f"{each.ok_share:.3f}", *_cells(each, 1)] if each else [""] * 6
        cells += [_inert(errors.get(name, "")), _spo2_cell(each, 1), *_rhythm_and_doubt_cells(each)]
        writer.writerow([_inert(name), *cells])
    return text.getvalue()


def _inert(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula. It may also split at a ';'."""
    parts = text.split(";")
    return ";".join(f"'{p}" if p.lstrip('" ').startswith(_FORMULA_STARTS) else p for p in parts)
