"""The tracker's learnt weights, and the JSON file that holds them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import steadybeat._core as _core
from steadybeat.errors import SteadybeatError
from steadybeat.files import shipped
from steadybeat.files.reading import read_json
from steadybeat.files.versions import FileFormat

FORMAT = FileFormat(
    kind="a tracker model",
    tag="steadybeat-tracker",
    version=2,
    fix="Make one with `steadybeat train tracker`.",
)
SHIPPED_TRACKER = shipped.MODELS / "tracker.json"

# These mirror firmware/core/heart/tracker/model.h; the binding refuses arrays of another size.
ONE = 1024
LARGEST_WEIGHT = 2 * ONE
SHAPES = {
    "convolution": (3, 16, 3, 16),
    "output": (2, 3, 16),
    "context": (3, 16, 9),
    "step": (13, 9),
    "jump": (),
    "recurrence": (24, 41),
    "confidence": (13,),
    "long_input": (16, 3),
    "resting_bpm": (),
    "effort_bpm": (),
    "calibration": (5,),
}
FIXED_POINT = ("convolution", "output", "context", "long_input")
# With zeros here, a model of version 1 tracks as it always did.
_SINCE_VERSION_2 = ("long_input", "resting_bpm", "effort_bpm", "calibration")

_LARGEST_FLOAT = 1e3


@dataclass(frozen=True, eq=False)
class TrackerModel:
    """`arrays` has the fields of the core's struct. `trained_on` names heart-rate data sets."""

    arrays: Mapping[str, NDArray[Any]]
    trained_on: tuple[str, ...]

    def to_core(self) -> _core.TrackerModel:
        return _core.TrackerModel(**{name: array.ravel() for name, array in self.arrays.items()})

    def to_json(self) -> str:
        fields = FORMAT.header | {"trained_on": self.trained_on}
        for name, array in self.arrays.items():
            # Through text, a float keeps its shortest form.
            fields[name] = array.astype(str).astype(int if name in FIXED_POINT else float).tolist()
        lines = (f' "{key}": {json.dumps(value)}' for key, value in fields.items())
        return "{\n" + ",\n".join(lines) + "\n}\n"


def load_tracker_model(path: str | PathLike[str] | None = None) -> TrackerModel:
    """The model in a file from `steadybeat train tracker`, or else the shipped one."""
    path = SHIPPED_TRACKER if path is None else Path(path)
    fields = read_json(path)
    if FORMAT.check(fields, path) == 1:
        fields |= {name: np.zeros(SHAPES[name], int) for name in _SINCE_VERSION_2}
    trained_on = fields.get("trained_on")
    if not isinstance(trained_on, list) or not all(isinstance(name, str) for name in trained_on):
        raise _damaged(path, "'trained_on' must be a list of names")
    arrays = {name: _array(fields, name, path) for name in SHAPES}
    if not 1e-9 <= arrays["jump"] <= 1:
        raise _damaged(path, "'jump' must be a probability above zero")
    return TrackerModel(arrays, tuple(trained_on))


def _array(fields: dict[str, Any], name: str, path: Path) -> NDArray[Any]:
    fixed, shape = name in FIXED_POINT, SHAPES[name]
    kinds, limit = ("i", LARGEST_WEIGHT) if fixed else ("if", _LARGEST_FLOAT)
    try:
        array = np.array(fields.get(name))
    except ValueError:  # rows of different lengths
        array = np.array(None)
    if array.shape != shape or array.dtype.kind not in kinds:
        numbers = "whole numbers" if fixed else "numbers"
        raise _damaged(path, f"'{name}' must hold {numbers} in the shape {list(shape)}")
    if np.isnan(array).any():
        raise _damaged(path, f"'{name}' has a value that is not a number")
    if not ((array >= -limit) & (array <= limit)).all():
        raise _damaged(path, f"'{name}' has a value beyond {limit:g}")
    return array.astype(np.int16 if fixed else np.float32)


def _damaged(path: Path, problem: str) -> SteadybeatError:
    return SteadybeatError(f"The tracker model {path} is damaged: {problem}. Train it again.")
