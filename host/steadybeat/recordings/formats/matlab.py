"""MATLAB files: their variables, and the layouts of the SPC 2015 and BAMI data sets."""

import io
import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.recordings.formats.matlab_elements import check_elements
from steadybeat.recordings.table import limits
from steadybeat.signals.recording import Recording, Series

SPC_RATE_HZ = 125
BAMI_RATE_HZ = 50
_BAMI_ZERO_COUNTS = 32768
_BAMI_COUNTS_PER_G = 4096

Variables = Mapping[str, Any]


def load_variables(data: bytes, name: str) -> dict[str, Any]:
    """The variables of a .mat file, as `scipy.io.loadmat` gives them."""
    import scipy.io

    if data.startswith(b"MATLAB 7.3"):
        raise SteadybeatError(
            f"{name} is a MATLAB 7.3 (HDF5) file. In MATLAB, save it again with the option -v7."
        )
    try:
        check_elements(data, name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            file: Any = io.BytesIO(data)  # SciPy takes a file, though its type stubs say a path
            for _, shape, _ in scipy.io.whosmat(file):
                limits.check_size(name, 8 * math.prod(shape), limits.IN_MEMORY_BYTES)
            variables = scipy.io.loadmat(file)
    except SteadybeatError:
        raise
    except Exception as error:  # SciPy reports damage with a dozen unrelated types
        raise SteadybeatError(
            f"{name} is damaged or is not a MATLAB file ({error}). Copy or save it again."
        ) from error
    return {key: value for key, value in variables.items() if not key.startswith("__")}


def spc_recording(
    variables: Variables, name: str, reference: Variables | Floats | None = None
) -> Recording:
    """`reference` is the variables of the file that holds `BPM0`, or those rates themselves."""
    rows = _matrix(variables, "sig", (5, 6), name)[-5:]  # training files have ECG in a first row
    if isinstance(reference, Mapping):
        reference = _matrix(reference, "BPM0", (1,), f"The reference of {name}")
    return Recording(
        ppg=Series.at_rate(rows[:2].T, SPC_RATE_HZ),
        acc_g=Series.at_rate(rows[2:].T, SPC_RATE_HZ),
        reference_bpm=None if reference is None else np.ravel(reference).astype(np.float64),
        name=name,
    )


def bami_recording(variables: Variables, name: str) -> Recording:
    """A cut file (`rawPPG`) with its reference, or an uncut one (`sigPPG`) without.

    The beat times of an uncut file are on a clock that is seconds off, so they are not used.
    """
    prefix = "sig" if "sigPPG" in variables else "raw"
    acc_counts = _matrix(variables, f"{prefix}Acc", (3,), name).T
    has_reference = "bpm_ecg" in variables
    return Recording(
        ppg=Series.at_rate(_matrix(variables, f"{prefix}PPG", (3,), name).T, BAMI_RATE_HZ),
        acc_g=Series.at_rate((acc_counts - _BAMI_ZERO_COUNTS) / _BAMI_COUNTS_PER_G, BAMI_RATE_HZ),
        reference_bpm=_matrix(variables, "bpm_ecg", (1,), name)[0] if has_reference else None,
        name=name,
    )


def _matrix(variables: Variables, key: str, channels: tuple[int, ...], name: str) -> Floats:
    """A numeric variable with one row for each channel, whichever way it was saved."""
    value = variables.get(key)
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "iuf":
        for matrix in (value, value.T):
            if len(matrix) in channels:
                return matrix.astype(np.float64)
    rows = " or ".join(map(str, channels))
    raise SteadybeatError(
        f"{name} has no variable {key} with {rows} rows. Check that it is the right file."
    )
