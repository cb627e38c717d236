"""The origin that `record`, `monitor -o` and `sync` put in a CSV's last columns, read back."""

import csv
import re
import warnings
from collections.abc import Collection, Mapping
from datetime import datetime
from pathlib import Path

from steadybeat.errors import SteadybeatWarning
from steadybeat.files.reading import decode
from steadybeat.signals.origin import ORIGIN_COLUMNS, UNDATED, Origin

_HEAD_BYTES = 8192
_FEWEST_COLUMNS = 3
_LONGEST_TEXT = 300
_YEARS = range(1970, 9000)  # far enough from the calendar's ends for any sum of times


def read_origin(path: Path) -> Origin | None:
    """A glance at the first row of a plain CSV. None if it shows no origin, or cannot be read."""
    try:
        if not path.is_file():  # a pipe can be read only once
            return None
        with path.open("rb") as file:
            header, row, *_ = decode(file.read(_HEAD_BYTES)).splitlines()
        cells = next(csv.reader([row], delimiter=max(",;\t", key=header.count)))
    except (OSError, ValueError, csv.Error):
        return None
    return origin_in(dict(zip(re.findall(r"\w+", header.lower()), cells, strict=False)), str(path))


def origin_columns(names: Collection[str]) -> list[str]:
    """Those that a header has. Some may be deleted, but `started` alone could be anyone's."""
    found = [column for column in ORIGIN_COLUMNS if column in names]
    return found if "started" in found and len(found) >= _FEWEST_COLUMNS else []


def origin_in(row: Mapping[str, str], name: str) -> Origin | None:
    """From the cells of a row, by their columns' names. None if the columns are not there."""
    if not origin_columns(row):
        return None
    started, device, firmware, settings, workout = (
        row.get(column, "").strip()[:_LONGEST_TEXT] for column in ORIGIN_COLUMNS
    )
    return Origin(
        start=_start(started, name),
        device=device,
        firmware=firmware,
        settings=settings,
        workout=workout,
    )


def _start(text: str, name: str) -> datetime | None:
    if text.lower() == UNDATED:
        return None
    try:
        start = datetime.fromisoformat(text)
        if start.year in _YEARS and ":" in text:  # a date alone would pass for midnight
            return start if start.tzinfo else start.astimezone()
    except (ValueError, OSError):
        pass
    fault = (
        f"says that it started at {text[:40]!r}, which is no time like 2026-05-17T09:30:00+02:00"
        if text
        else "has lost the row that says when it started"
    )
    warnings.warn(f"{name} {fault}. So it is taken as undated.", SteadybeatWarning, stacklevel=3)
    return None
