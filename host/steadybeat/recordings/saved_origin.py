"""The origin that `record`, `monitor -o` and `sync` put in a CSV's last columns, read back."""

import csv
import re
import warnings
from datetime import datetime
from pathlib import Path

from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.files.reading import decode
from steadybeat.signals.origin import ORIGIN_COLUMNS, UNDATED, Origin

_HEAD_BYTES = 4096


def read_origin(path: Path) -> Origin | None:
    """None for a file that has none."""
    try:
        if not path.is_file():  # a pipe can be read only once
            return None
        with path.open("rb") as file:
            header, row, *_ = decode(file.read(_HEAD_BYTES)).splitlines()
        delimiter = max(",;\t", key=header.count)
        cells = next(csv.reader([row], delimiter=delimiter))
    except (OSError, ValueError, csv.Error, SteadybeatError):
        return None
    named = dict(zip(re.findall(r"\w+", header.lower()), map(str.strip, cells), strict=False))
    started, device, firmware, settings, workout = (named.get(name, "") for name in ORIGIN_COLUMNS)
    if not started or not set(ORIGIN_COLUMNS) <= set(named):
        return None
    return Origin(
        start=_start(started, path),
        device=device,
        firmware=firmware,
        settings=settings,
        workout=workout,
    )


def _start(text: str, path: Path) -> datetime | None:
    if text == UNDATED:
        return None
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        warnings.warn(
            f"{path.name} says that it started at {text[:40]!r}, which is no time like "
            "2026-05-17T09:30:00+02:00. So it is taken as undated.",
            SteadybeatWarning,
            stacklevel=3,
        )
        return None
