"""Any MATLAB file as a table: each vector, and each row or column of a matrix, is a column."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.files.reading import read_bytes
from steadybeat.recordings.formats import matlab
from steadybeat.recordings.table import limits
from steadybeat.recordings.table.column_names import ANY_SIGNAL_RANK, meaning_of
from steadybeat.recordings.table.options import MOTION_ROLES, PPG_ROLES
from steadybeat.recordings.table.table import (
    OPENING_ROWS,
    Column,
    Table,
    array_column,
    array_loader,
)
from steadybeat.signals.recording import Recording

_DEEPEST_STRUCT = 4
_DATA_SETS = {"BAMI": ("bami1",), "SPC 2015": ("spc-running", "spc-arm")}


def matlab_table(data: bytes, path: Path) -> Table:
    name = str(path)
    variables = matlab.load_variables(data, name)
    arrays = dict(item for key, value in variables.items() for item in _numeric(key, value))
    if {"rawPPG", "rawAcc"} <= set(arrays) or {"sigPPG", "sigAcc"} <= set(arrays):
        return _published(matlab.bami_recording(variables, name), matlab.BAMI_RATE_HZ, "BAMI")
    if set(arrays) == {"sig"} and min(arrays["sig"].shape) in (5, 6):
        recording = matlab.spc_recording(variables, name, _spc_reference(path))
        return _published(recording, matlab.SPC_RATE_HZ, "SPC 2015")

    rates = {key: float(array.item()) for key, array in arrays.items() if array.size == 1}
    signals = {key: array for key, array in arrays.items() if array.size > 1}
    if not signals:
        raise SteadybeatError(
            f"{name} holds no arrays of numbers. Check that it is the right file."
        )
    columns: list[Column] = []
    values = []
    for key, array in signals.items():
        matrix = array.T if len(array) < array.shape[1] else array
        limits.check_shape(name, len(matrix), len(columns) + matrix.shape[1])
        titles = _titles(key, matrix, variables.get("labels"), alone=len(signals) == 1)
        if len(titles) == 1 and _is_the_clock_of_its_struct(key, signals):
            titles = [key.rpartition(".")[2]]
        for title, column in zip(titles, matrix.T, strict=True):
            columns.append(array_column(title, column, rate_hz=_rate_of(key, rates)))
            values.append(column)
    return Table(columns, array_loader(values))


def _published(recording: Recording, rate_hz: float, layout: str) -> Table:
    assert recording.ppg and recording.acc_g
    values = [*recording.ppg.values.T, *recording.acc_g.values.T]
    titles = [*PPG_ROLES[: recording.ppg.values.shape[1]], *MOTION_ROLES["acc"]]
    columns = [
        array_column(title, column, "g" if title.startswith("acc") else "", rate_hz)
        for title, column in zip(titles, values, strict=True)
    ]
    return Table(
        columns,
        array_loader(values),
        reference_bpm=recording.reference_bpm,
        part=f" ({layout})",
        laid_out_like=_DATA_SETS[layout],
    )


def spc_reference_path(path: Path) -> Path | None:
    """Where the three parts of the SPC set keep a recording's true rates."""
    subject = path.name.partition("_")[2]
    names = (f"{path.stem}_BPMtrace.mat", f"BPM_{subject}", f"True_{subject}")
    places = [path.parent / name for name in names]
    places.append(path.absolute().parent.parent / "TrueBPM" / names[-1])
    return next((place for place in places if place.is_file()), None)


def _spc_reference(path: Path) -> matlab.Variables | None:
    if (place := spc_reference_path(path)) is None:
        return None
    return matlab.load_variables(read_bytes(place, limits.IN_MEMORY_BYTES), str(place))


def _numeric(key: str, value: Any) -> Iterator[tuple[str, Floats]]:
    """Numbers, vectors and matrices, with the fields of a struct named as in MATLAB."""
    if not isinstance(value, np.ndarray):
        return
    if value.dtype.kind in "iuf" and value.ndim == 2 and value.size:
        yield key, value
    elif value.dtype.names and value.size == 1 and key.count(".") < _DEEPEST_STRUCT:
        for field in value.dtype.names:
            yield from _numeric(f"{key}.{field}", value.flat[0][field])


def _rate_of(key: str, scalars: dict[str, float]) -> float | None:
    """A rate that names the signal or its struct, as fs_ppg does, comes before a general one."""
    meaning = meaning_of(key)
    own = {*re.findall(r"[a-z]+", key.lower()), meaning.quantity if meaning else ""}
    spelling = r"sampl(?:e|ing)_?(?:rate|freq(?:uency)?)|sfreq|s?rate|fs|sr\b|hz"
    fitting: dict[int, set[float]] = {}
    for name, value in scalars.items():
        rest, count = re.subn(spelling, " ", name.lower())
        words = set(re.findall(r"[a-z]+", rest)) - {"param", "params", "info", "meta", "header"}
        if count and words <= own:
            fitting.setdefault(len(words), set()).add(value)
    best = fitting[max(fitting)] if fitting else set()
    return best.pop() if len(best) == 1 else None


def _is_the_clock_of_its_struct(key: str, signals: Iterable[str]) -> bool:
    """`data.t` times the signals if all are in `data`. Beside `ppg.v`, `ecg.t` does not."""
    struct, _, field = key.rpartition(".")
    meaning = meaning_of(field)
    is_time = meaning is not None and meaning.quantity == "time"
    return is_time and all(signal.startswith(f"{struct}.") for signal in signals)


def _titles(key: str, matrix: Floats, labels: Any, alone: bool) -> list[str]:
    width = matrix.shape[1]
    if isinstance(labels, np.ndarray) and labels.size == width > 1:
        return [str(np.squeeze(label)).strip() for label in labels.flat]
    meaning = meaning_of(key)
    if width == 1:
        return [key]
    if meaning is None or meaning.rank == ANY_SIGNAL_RANK:
        return [""] * width if alone else [f"{key}({number})" for number in range(1, width + 1)]
    timed = bool((np.diff(matrix[:OPENING_ROWS, 0].astype(np.float64)) > 0).all())
    count = width - timed
    if meaning.quantity in MOTION_ROLES and count == len("xyz"):
        titles = [f"{key} {axis}" for axis in "xyz"]
    else:
        titles = [key] if count == 1 else [f"{key} {number}" for number in range(1, count + 1)]
    return [f"{key} time"] * timed + titles
