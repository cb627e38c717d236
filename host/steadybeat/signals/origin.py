"""When a file was made, and by what."""

import itertools
from dataclasses import dataclass
from datetime import datetime

ORIGIN_COLUMNS = ("started", "device", "firmware", "settings", "workout")
UNDATED = "undated"


@dataclass(frozen=True, kw_only=True)
class Origin:
    """`start` is the moment at which `time_s` is 0, with its zone. None means that it is known to
    be unknown, so nothing may guess it. Only what a device stored has a `workout`, its name there.

    The texts come from a file or a device, and may hold anything.
    """

    start: datetime | None
    device: str = ""
    firmware: str = ""
    settings: str = ""
    workout: str = ""

    @property
    def cells(self) -> tuple[str, ...]:
        """For ORIGIN_COLUMNS, with no need of quotes."""
        started = self.start.isoformat(timespec="seconds") if self.start else UNDATED
        texts = (self.device, self.firmware, self.settings, self.workout)
        return (started, *map(_plain, texts))


def choice_words(policy: str, method: str) -> str:
    """How `settings` begins."""
    return f"policy {policy} / method {method}"


def with_origin(table_csv: str, origin: Origin | None) -> str:
    """The same CSV with ORIGIN_COLUMNS at its end, filled in on the first row alone."""
    if origin is None:
        return table_csv
    header, *rows = table_csv.splitlines()
    return ",".join([header, *ORIGIN_COLUMNS]) + "\n" + rows_with_origin(rows, origin)


def rows_with_origin(rows: list[str], origin: Origin | None) -> str:
    """As lines. Their ORIGIN_COLUMNS are empty, but for the first's if there is an origin."""
    blank = ("",) * len(ORIGIN_COLUMNS)
    ends = itertools.chain([origin.cells if origin else blank], itertools.repeat(blank))
    return "".join(f"{row},{','.join(end)}\n" for row, end in zip(rows, ends, strict=False))


def _plain(text: str) -> str:
    """Nothing that a reader could take for a delimiter, or a spreadsheet for a formula."""
    kept = "".join(char if char.isalnum() or char in "._-:()/" else " " for char in text)
    return " ".join(kept.split()).lstrip("- ")
