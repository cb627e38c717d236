"""Readings that reach the reader of recordings: packed, piped, in a workbook or under a title."""

from collections.abc import Iterator

import polars as pl

from steadybeat.errors import SteadybeatError
from steadybeat.files.reading import MAX_TEXT_BYTES
from steadybeat.recordings.saved_readings import is_readings_header

_HEADER_LINES = 20


class HoldsReadingsError(SteadybeatError):
    """It carries the file's `text`, since a pipe cannot be read again."""

    def __init__(self, name: str, text: str) -> None:
        super().__init__(
            f"{name} holds readings, and not a sensor's samples. Name a recording, such as "
            "'steadybeat record' saves."
        )
        self.text = text


def refuse_readings(head: pl.Series, batches: Iterator[pl.Series], name: str) -> None:
    """`head` is the start of `batches`, which are used up only if they are refused."""
    if not any(map(is_readings_header, head.head(_HEADER_LINES))):
        return
    pieces, size = [], 0
    for lines in batches:
        ending = "" if lines.name == "unfinished" else "\n"
        pieces.append("\n".join(lines) + ending)
        size += len(pieces[-1])
        if size > MAX_TEXT_BYTES:
            raise SteadybeatError(
                f"{name} holds over {MAX_TEXT_BYTES >> 20} MiB of readings. Split it into parts."
            )
    raise HoldsReadingsError(name, "".join(pieces))
