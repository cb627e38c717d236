"""EDF and BDF files, through pyEDFlib."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC
from pathlib import Path

import numpy as np
import pyedflib

from steadybeat.errors import SteadybeatError
from steadybeat.recordings.table import limits
from steadybeat.recordings.table.table import OPENING_ROWS, Cells, Table, Use, array_column, as_used

_FIXED_HEADER_BYTES = 256
_BYTES_BEFORE_SAMPLE_COUNTS = 216  # for each signal


def edf_table(path: Path) -> Table:
    _check_length(path)
    with _opened(path) as file:
        lengths = file.getNSamples()
        limits.check_shape(str(path), max(lengths, default=0), len(lengths))
        columns = [
            array_column(
                file.getLabel(index),
                file.readSignal(index, 0, min(OPENING_ROWS, length)),
                file.getPhysicalDimension(index),
                file.getSampleFrequency(index),
            )
            for index, length in enumerate(lengths)
        ]
        start_s = file.getStartdatetime().replace(tzinfo=UTC).timestamp()

    def load(uses: Mapping[int, Use]) -> Cells:
        with _opened(path) as file:
            values = {index: as_used(file.readSignal(index), use) for index, use in uses.items()}
            # Converters fill what they lack with the lowest value, on every channel at once.
            for length in {lengths[index] for index in uses}:
                group = [index for index in uses if lengths[index] == length]
                void = np.ones(length, bool)
                for index in group:
                    void &= file.readSignal(index, digital=True) == file.getDigitalMinimum(index)
                for index in group if len(group) > 1 else []:
                    values[index][void] = np.nan
        return Cells(values)

    return Table(columns, load, start_s, "local_date", has_own_rates=True)


@contextmanager
def _opened(path: Path) -> Iterator[pyedflib.EdfReader]:
    try:
        with pyedflib.EdfReader(str(path), pyedflib.DO_NOT_READ_ANNOTATIONS) as file:
            yield file
    except (OSError, ValueError, ZeroDivisionError) as error:
        cause = str(error).removeprefix(f"{path}: ")
        raise SteadybeatError(f"Cannot read {path} as EDF: {cause}. Export it again.") from error


def _check_length(path: Path) -> None:
    """The library reports a short file on standard output, where only results belong."""
    with path.open("rb") as file:
        header = file.read(_FIXED_HEADER_BYTES * (limits.COLUMNS + 1))
    try:
        records, signals = int(header[236:244]), int(header[252:256])
        limits.check_shape(str(path), 0, signals)
        start = _FIXED_HEADER_BYTES + signals * _BYTES_BEFORE_SAMPLE_COUNTS
        samples = sum(int(header[start + 8 * i : start + 8 * i + 8]) for i in range(signals))
    except ValueError:
        raise SteadybeatError(f"{path} has a damaged EDF header. Export it again.") from None
    sample_bytes = 3 if header.startswith(b"\xff") else 2
    expected = _FIXED_HEADER_BYTES * (signals + 1) + records * samples * sample_bytes
    if path.stat().st_size < expected:
        raise SteadybeatError(
            f"{path} is cut short: its header promises {expected:,} bytes. Copy it again."
        )
