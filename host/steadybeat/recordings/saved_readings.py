"""The readings CSV read back, so that what `monitor` saved can become a report or an export."""

import csv
import math
import re
from pathlib import Path

from steadybeat.errors import SteadybeatError
from steadybeat.files.reading import decode, read_text
from steadybeat.recordings.saved_origin import origin_in
from steadybeat.recordings.table import limits
from steadybeat.signals.names import ACTIVITIES, RHYTHMS, STATUSES
from steadybeat.signals.origin import Origin
from steadybeat.signals.readings import CSV_HEADER, Reading, Readings

_ALWAYS_PRESENT = CSV_HEADER.split(",")[:6]
_RATES_BPM = (1, 255)  # all that TCX can hold
_LONGEST_S = limits.SPAN_DAYS * 86400
_LONGEST_INTERVAL_MS = 10_000


def holds_readings(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with path.open("rb") as file:
            header = decode(file.read(1024)).partition("\n")[0]
    except OSError:
        return False
    return is_readings_header(header)


def is_readings_header(line: str) -> bool:
    return set(_names(line)) >= set(_ALWAYS_PRESENT)


def _names(header: str) -> list[str]:
    """Also where `time_s` has been retyped as `Time (s)`."""
    return ["_".join(re.findall(r"\w+", cell)) for cell in re.split("[,;\t|]", header.lower())]


def read_readings(path: Path) -> Readings:
    return parse_readings(read_text(path), path)[0]


def parse_readings(text: str, path: Path) -> tuple[Readings, Origin | None]:
    lines = text.split("\n")
    above = next((index for index, line in enumerate(lines) if is_readings_header(line)), None)
    if above is None:
        raise SteadybeatError(f"{path} lacks the header of readings, which is {CSV_HEADER}.")
    delimiter = max(",;\t|", key=lines[above].count)
    names = _names(lines[above].rstrip(delimiter))
    rows: list[Reading] = []
    first: dict[str, str] = {}
    for number, line in enumerate(lines[above + 1 :], above + 2):
        if not line.strip(f'{delimiter}" '):
            continue
        try:
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter))]
            cells = cells if any(cells[len(names) :]) else cells[: len(names)]
            after_s = rows[-1].time_s if rows else -1
            row = dict(zip(names, cells, strict=True))
            rows.append(_reading(row, after_s))
            first = first or row
        except (ValueError, csv.Error):
            if number < len(lines):  # a kill may cut the last line short
                raise SteadybeatError(
                    f"{path}, line {number}, is not a reading that follows the one before. Fix "
                    f"or remove it: {line[:80]}"
                ) from None
    if not rows:
        raise SteadybeatError(f"{path} holds no readings. Check that it was saved in full.")
    return Readings.from_rows(rows), origin_in(first, str(path))


def _reading(cells: dict[str, str], after_s: int) -> Reading:
    def number(text: str, low: float, high: float) -> float:
        value = float(text.replace(",", ".")) if text else math.nan
        if text and not low <= value <= high:
            raise ValueError(text)
        return value

    def milliseconds(text: str) -> float:
        return number(text, 0, _LONGEST_INTERVAL_MS)

    reading = Reading(
        time_s=int(number(cells["time_s"], after_s + 1, _LONGEST_S)),
        bpm=number(cells["bpm"], *_RATES_BPM),
        confidence=number(cells["confidence"], 0, 1),
        status=cells["status"].lower(),
        activity=cells["activity"].lower(),
        filter=cells["filter"],
        rr_ms=tuple(map(milliseconds, cells.get("rr_ms", "").split())),
        rmssd_ms=milliseconds(cells.get("rmssd_ms", "")),
        sdnn_ms=milliseconds(cells.get("sdnn_ms", "")),
        spo2=number(cells.get("spo2", ""), 0, 100),
        rhythm=cells.get("rhythm", "").lower(),
    )
    known = (
        reading.status in STATUSES
        and reading.activity in (*ACTIVITIES, "")
        and reading.rhythm in RHYTHMS
    )
    if not known or (reading.status == "ok" and math.isnan(reading.bpm)):
        raise ValueError(reading.status)
    return reading
