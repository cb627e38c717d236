"""An activity model: one TFLite file, with all else that it needs in its metadata."""

import hashlib
import json
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import steadybeat._core as _core
from steadybeat.arrays import Floats, Ints
from steadybeat.errors import SteadybeatError
from steadybeat.files.reading import read_bytes
from steadybeat.files.shipped import MODELS
from steadybeat.files.versions import FileFormat
from steadybeat.models.tflite_layers import DenseLayer, Flatbuffer, UnusableModelError
from steadybeat.signals.names import ACTIVITIES

SHIPPED_MODEL = MODELS / "activity.tflite"
FORMAT = FileFormat(
    kind="an activity model", version=1, fix="Make a new one with `steadybeat train activity`."
)
METADATA_NAME = "steadybeat_activity"

# Stands in the metadata for the file's SHA-256 while that is computed.
BLANK_CHECKSUM = "0" * 64

_LARGEST_FILE_BYTES = 1 << 20  # more than the board's flash

# What parsing damaged bytes can raise.
_PARSER_ERRORS = (struct.error, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


@dataclass(frozen=True, eq=False, kw_only=True)
class ActivityModel:
    """`content` is the whole file. A feature enters the network as feature * gain + offset.

    `confusion` counts the windows of `held_out_subjects`, whom training never saw. Its rows are
    true sit, stand, walk, run and other everyday motion, and its columns the quantised network's
    answer. A row for which there was no data is all zero.
    """

    content: bytes
    features: _core.FeatureSet
    gain: NDArray[np.float32]
    offset: NDArray[np.float32]
    layers: tuple[DenseLayer, ...]
    confusion: Ints
    held_out_subjects: tuple[str, ...]

    @property
    def needs_gyro_and_mag(self) -> bool:
        return self.features == _core.FeatureSet.PAPER

    def to_core(self) -> _core.ActivityModel:
        layers = [
            (x.weights, x.bias, x.multiplier, x.shift, x.output_zero, x.lowest_output)
            for x in self.layers
        ]
        return _core.ActivityModel(self.features, self.gain, self.offset, layers)

    def predict(self, windows: Floats) -> Ints:
        """The index in ACTIVITIES for each window of `_core.activity_windows`."""
        core = self.to_core()
        features = _core.activity_features(np.ascontiguousarray(windows, np.float32), self.features)
        return np.asarray(np.argmax(core.scores(core.quantise(features)), axis=1))


def load_activity_model(path: Path | str | None = None) -> ActivityModel:
    """Read and check a model. None is the shipped one."""
    path = SHIPPED_MODEL if path is None else Path(path)
    return parse_activity_model(read_bytes(path, _LARGEST_FILE_BYTES), str(path))


def parse_activity_model(content: bytes, name: str) -> ActivityModel:
    if content[4:8] != b"TFL3":
        raise SteadybeatError(f"{name} is not {FORMAT.kind}: it is no TFLite file. {FORMAT.fix}")
    try:
        model = _parse(content, name)
        model.to_core()
    except UnusableModelError as error:
        raise SteadybeatError(
            f"Cannot use the activity model {name}: {error}. {FORMAT.fix}"
        ) from error
    except _PARSER_ERRORS as error:
        raise SteadybeatError(
            f"The activity model {name} is damaged or cut short. Copy it again, or make a new one "
            "with `steadybeat train activity`."
        ) from error
    return model


def sealed(content: bytes) -> bytes:
    """The file with its checksum in place of BLANK_CHECKSUM."""
    checksum = hashlib.sha256(content).hexdigest()
    return content.replace(_quoted(BLANK_CHECKSUM), _quoted(checksum))


def _quoted(checksum: str) -> bytes:
    return f'"{checksum}"'.encode()


def _parse(content: bytes, name: str) -> ActivityModel:
    file = Flatbuffer(content)
    stored = file.metadata(METADATA_NAME)
    metadata: Any = None if stored is None else json.loads(stored)
    if metadata is not None:
        FORMAT.check(metadata, name)
    layers = file.layers()
    if metadata is None:
        raise UnusableModelError("it lacks the metadata that says which features it takes")
    if sealed(content.replace(_quoted(metadata["sha256"]), _quoted(BLANK_CHECKSUM))) != content:
        raise ValueError("the checksum differs")
    features = _core.FeatureSet.__members__.get(metadata["features"].upper())
    if features is None:
        raise UnusableModelError(f"this Steadybeat has no feature set {metadata['features']!r}")

    # The network takes (feature - centre) / spread, in the units of its input tensor.
    scale, zero = file.input_quantisation()
    with np.errstate(all="raise"):
        gain = 1 / (np.array(metadata["spread"], np.float64) * scale)
        offset = zero - np.array(metadata["centre"], np.float64) * gain
        scaling = np.array([gain, offset], np.float32)
    confusion = np.array(metadata["confusion"], np.int64)
    if not np.isfinite(scaling).all() or confusion.shape != (len(ACTIVITIES) + 1, len(ACTIVITIES)):
        raise ValueError("the metadata is out of shape")
    return ActivityModel(
        content=content,
        features=features,
        gain=scaling[0],
        offset=scaling[1],
        layers=layers,
        confusion=confusion,
        held_out_subjects=tuple(map(str, metadata["held_out_subjects"])),
    )
