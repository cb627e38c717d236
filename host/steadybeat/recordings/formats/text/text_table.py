"""A table from lines of text. The first lines settle the layout, and the rest stream through."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.recordings.formats.text import cells, cut_lines
from steadybeat.recordings.formats.text.delimited import (
    Delimited,
    HeaderMismatchError,
    find_delimited,
)
from steadybeat.recordings.formats.text.framing import Framing, find_framing
from steadybeat.recordings.formats.text.labelled import find_labelled
from steadybeat.recordings.formats.text.layout import Layout
from steadybeat.recordings.formats.text.origin_columns import find_origin_columns
from steadybeat.recordings.formats.text.preamble import empatica_start, stated_rate_hz
from steadybeat.recordings.formats.text.readings_lines import refuse_readings
from steadybeat.recordings.table import limits
from steadybeat.recordings.table.column_names import meaning_of
from steadybeat.recordings.table.table import OPENING_ROWS, Cells, Column, Table, Use, as_used

_OPENING_LINES = OPENING_ROWS + 2000
_OPENING_BYTES = 8 << 20
_STYLE_CELLS = 200
_PREFIX_NAME = "the serial monitor's time"
_E4_COUNTS = "1/64 g"
_MOST_NAMED_HEADERS = 50
_MOST_LISTED_TAGS = 4


@dataclass(frozen=True)
class _Form:
    """All that was learned from the first lines."""

    framing: Framing
    layout: Layout
    styles: list[cells.Style]  # of the layout's columns, and then of the prefix if there is one

    def split(self, lines: pl.Series, wanted: list[int]) -> tuple[list[pl.Series], pl.Series]:
        own = [index for index in wanted if index < len(self.layout.names)]
        inside = self.framing.inside(lines)
        found, used = self.layout.split(inside, own)
        columns = dict(zip(own, found, strict=True))
        if own != wanted:
            rows = self.layout.row_starts(inside, used)
            columns[len(self.layout.names)] = self.framing.stamps(lines.filter(rows))
        return [columns[index] for index in wanted], used


def text_table(batches: Iterator[pl.Series], name: str) -> Table:
    held, head = _opening(batches)
    batches = itertools.chain(held, batches)
    refuse_readings(head, batches, name)
    if own := find_origin_columns(head, name):
        return replace(_table(own.left_out(batches), name), origin=own.origin)
    return _table(batches, name)


def _opening(batches: Iterator[pl.Series]) -> tuple[list[pl.Series], pl.Series]:
    """The batches that were taken, and the first of their lines."""
    held: list[pl.Series] = []
    for batch in batches:
        held.append(batch)
        size = sum(int(lines.str.len_bytes().sum()) for lines in held)
        if sum(map(len, held)) >= _OPENING_LINES or size >= _OPENING_BYTES:
            break
    return held, pl.concat([pl.Series("line", [], pl.String), *held]).head(_OPENING_LINES).rechunk()


def _table(batches: Iterator[pl.Series], name: str) -> Table:
    held, head = _opening(batches)
    if not head.str.contains(r"\S").any():
        raise SteadybeatError(f"{name} is empty. Check that it was saved or copied in full.")

    framing = find_framing(head)
    inside = framing.inside(head)
    empatica = empatica_start(inside)
    skip = 2 if empatica else 0
    layout = _layout(inside.slice(skip), name)
    first_row = skip + layout.first_row
    if first_row == 0 and not any(layout.names) and cut_lines.lacks_its_start(inside):
        first_row = 1
    names, unit_names = list(layout.names), list(layout.units)
    if framing.prefix:
        names, unit_names = [*names, _PREFIX_NAME], [*unit_names, ""]
    limits.check_shape(name, 0, len(names))

    everything = list(range(len(names)))
    texts, _ = _Form(framing, layout, []).split(head.slice(first_row), everything)
    form = _Form(framing, layout, _styles(texts))
    rate_hz = empatica[2] if empatica else stated_rate_hz(inside.head(first_row), names)
    if empatica and len(names) == len("xyz"):
        names, unit_names = ["x", "y", "z"], [_E4_COUNTS] * len(names)
    elif empatica:
        names = ["BVP"]
    columns = [
        Column(
            title,
            _array(cells.values_of(text.head(OPENING_ROWS), style), "time"),
            style.kind,
            unit,
            rate_hz,
        )
        for title, unit, text, style in zip(names, unit_names, texts, form.styles, strict=True)
    ]

    def load(uses: Mapping[int, Use]) -> Cells:
        lines = _after(first_row, itertools.chain(held, batches))
        result = _load(lines, form, uses, name)
        above = inside.slice(skip, first_row - skip)
        unused = (~above.is_in(_header_lines(layout)) & above.str.contains(r"\S")).sum()
        return replace(result, skipped_rows=result.skipped_rows + int(unused))

    if empatica:
        return Table(columns, load, empatica[0], empatica[1], part=" (Empatica E4)")
    return Table(columns, load)


def _layout(lines: pl.Series, name: str) -> Layout:
    labelled = find_labelled(lines)
    is_known = labelled is not None and any(map(meaning_of, labelled.names))
    if labelled and is_known and labelled.repeats_in_a_line(lines):
        raise SteadybeatError(f"{name} has several samples on each line. Put each on its own.")
    try:
        delimited = find_delimited(lines)
    except HeaderMismatchError as mismatch:
        if labelled and is_known:
            return labelled
        raise SteadybeatError(
            f"The header of {name} has {mismatch.args[0]} names, but its rows have "
            f"{mismatch.args[1]} cells. If commas both part its cells and mark its decimals, save "
            "it with semicolons. Otherwise fix the header."
        ) from None
    if labelled and (delimited is None or (is_known and labelled.share > 0.9 * delimited.share)):
        return labelled
    if delimited is None:
        if lines.head(50).str.contains(r"[\x01-\x08\x0e-\x1f]").any():
            raise SteadybeatError(
                f"{name} is not text, and is no workbook, EDF, WFDB or MATLAB file. Export the "
                "recording as CSV."
            )
        raise SteadybeatError(
            f"{name} holds no samples: it has no rows of numbers. It starts with {lines[0][:60]!r}"
            ". Check that it is the right file and was saved in full."
        )
    if tags := delimited.tags_in_turns(lines):
        listed = ", ".join(repr(tag[:20]) for tag in tags[:_MOST_LISTED_TAGS])
        raise SteadybeatError(
            f"In {name}, lines of several kinds take turns ({listed}). Give each kind a file of "
            "its own, and name the acceleration's with --acc."
        )
    return delimited


def _header_lines(layout: Layout) -> list[str]:
    return list(layout.header_lines) if isinstance(layout, Delimited) else []


def _styles(texts: list[pl.Series]) -> list[cells.Style]:
    samples = []
    for text in texts:
        filled = text.filter(~cells.is_empty(text))
        spread = filled.gather_every(len(filled) // _STYLE_CELLS + 1)
        samples.append([cells.bare(cell) for cell in spread])
    mark = cells.proven_decimal_mark([cell for sample in samples[:32] for cell in sample])
    return [cells.style_of(sample, mark) for sample in samples]


def _after(count: int, batches: Iterator[pl.Series]) -> Iterator[pl.Series]:
    for lines in batches:
        if count < len(lines):
            yield lines.slice(count)
        count = max(0, count - len(lines))


def _whole_rows(batches: Iterator[pl.Series], form: _Form) -> Iterator[tuple[pl.Series, int]]:
    """Batches that end with a row, and how many lines were dropped from each as cut short."""
    held = recent = pl.Series("line", [], pl.String)
    for batch in batches:
        if batch.name == "unfinished" and len(batch) and cut_lines.lacks_its_end(batch[0], recent):
            yield held, 1
            return
        lines = pl.concat([held, batch.alias("line")])
        recent = lines.tail(20)
        ready = len(lines) - form.layout.unfinished_lines(form.framing.inside(lines.tail(100)))
        held = lines.slice(ready)
        yield lines.head(ready), 0
    yield held, 0


def _load(batches: Iterator[pl.Series], form: _Form, uses: Mapping[int, Use], name: str) -> Cells:
    parts: dict[int, list[Floats]] = {index: [] for index in uses}
    rows = skipped = unreadable = 0
    for lines, cut_short in _whole_rows(batches, form):
        skipped += cut_short
        if not len(lines):
            continue
        texts, used = form.split(lines, list(uses))
        if len(broken := cut_lines.broken_off(lines, used)):
            skipped += len(broken)
            lines = lines.filter(~pl.int_range(len(lines), eager=True).is_in(broken))
            texts, used = form.split(lines, list(uses))
        values = [
            cells.activities_of(text)
            if use == "activity"
            else cells.values_of(text, form.styles[i])
            for (i, use), text in zip(uses.items(), texts, strict=True)
        ]
        keep, garbled = _sound_rows(texts, values, list(uses.values()))
        if not used.all() or not keep.all():
            others = form.framing.inside(lines.filter(~used))
            skipped += int(others.str.contains(r"\w").sum()) + int((~keep).sum())
            if isinstance(form.layout, Delimited):
                dropped = form.framing.inside(lines.filter(used).filter(~keep))
                _refuse_other_headers(pl.concat([others, dropped]), form.layout, name)
            values = [column.filter(keep) for column in values]
        unreadable += garbled
        for (index, use), column in zip(uses.items(), values, strict=True):
            parts[index].append(_array(column, use))
        rows += len(values[0])
        limits.check_shape(name, rows + skipped, len(uses))
    arrays = {
        index: np.concatenate([as_used(np.empty(0), use), *parts.pop(index)])
        for index, use in uses.items()
    }
    return Cells(arrays, skipped, unreadable)


def _sound_rows(
    texts: list[pl.Series], values: list[pl.Series], uses: list[Use]
) -> tuple[pl.Series, int]:
    """Which rows are samples, and how many cells in them are neither empty nor numbers."""
    count = len(values[0])
    any_value = np.zeros(count, bool)
    bad_time = np.zeros(count, bool)
    garbled = np.zeros(count, np.int32)
    for text, column, use in zip(texts, values, uses, strict=True):
        if use == "activity":
            continue
        any_value |= column.is_not_null().to_numpy()
        if column.has_nulls():
            bad = (column.is_null() & ~cells.is_empty(text)).to_numpy()
            garbled += bad
            bad_time |= bad & (use == "time")
    keep = any_value & ~bad_time
    return pl.Series(keep), int(garbled[keep].sum())


def _refuse_other_headers(lines: pl.Series, layout: Delimited, name: str) -> None:
    wordy = lines.filter(
        lines.str.contains(r"^\W*[^\W\d]") & ~lines.str.contains(r"^\s*#|[0-9]{3}")
    )
    for line in wordy.unique(maintain_order=True).head(_MOST_NAMED_HEADERS):
        if line not in layout.header_lines and layout.is_other_header(line):
            raise SteadybeatError(
                f"{name} changes its columns part way, at the line {line[:80]!r}. Split it there."
            )


def _array(values: pl.Series, use: Use) -> Floats:
    return as_used(values.to_numpy(), use)
