"""PhysioNet's WFDB records, through the wfdb package."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC
from pathlib import Path

import wfdb

from steadybeat.errors import SteadybeatError
from steadybeat.recordings.table import limits
from steadybeat.recordings.table.table import Table, array_column, array_loader

_HEADER_BYTES = 1 << 20
_BYTES_PER_VALUE = 8


def wfdb_table(header_path: Path) -> Table:
    name = str(header_path)
    if header_path.stat().st_size > _HEADER_BYTES:
        raise SteadybeatError(f"{name} is too large for a WFDB header. Check that it is one.")
    # An absolute path cannot be mistaken for an address to download from.
    record_name = str(header_path.absolute().with_suffix(""))
    with _explained(name):
        header = wfdb.rdheader(record_name)
        frames = max(getattr(header, "samps_per_frame", None) or [1])
        samples = (header.sig_len or 0) * frames
        limits.check_shape(name, samples, header.n_sig)
        limits.check_size(name, samples * header.n_sig * _BYTES_PER_VALUE, limits.IN_MEMORY_BYTES)
        record = wfdb.rdrecord(record_name, smooth_frames=False)
        signals = list(record.e_p_signal)
        columns = [
            array_column(label or "", values, unit or "", float(record.fs * per_frame))
            for label, values, unit, per_frame in zip(
                record.sig_name, signals, record.units, record.samps_per_frame, strict=True
            )
        ]
    start = record.base_datetime
    start_s = start.replace(tzinfo=UTC).timestamp() if start else None
    return Table(columns, array_loader(signals), start_s, "local_date", has_own_rates=True)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except SteadybeatError:
        raise
    except FileNotFoundError as error:
        raise SteadybeatError(
            f"{name} needs the file {Path(error.filename or '').name} beside it. Copy that too."
        ) from error
    except Exception as error:  # the package has no error type of its own for damage
        raise SteadybeatError(
            f"The WFDB record {name} is damaged or cut short ({error}). Copy it again."
        ) from error
