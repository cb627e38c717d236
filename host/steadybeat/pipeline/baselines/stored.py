"""The lab's model files: JSON that holds named arrays of numbers, and nothing that runs."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.files import shipped
from steadybeat.files.reading import read_json
from steadybeat.files.versions import FileFormat

_LARGEST = 1e9


def _format_of(*methods: str) -> FileFormat:
    """All methods share one format, but a refusal names those that were wanted."""
    return FileFormat(
        kind=f"a model for {' or '.join(methods)}",
        tag="steadybeat-lab",
        version=1,
        fix=f"Make one with `steadybeat lab train {methods[0]}`.",
    )


def shipped_path(method: str) -> Path:
    return shipped.MODELS / f"lab-{method}.json"


def to_json(
    method: str, words: Mapping[str, Sequence[str]], arrays: Mapping[str, ArrayLike]
) -> str:
    """Fractions are kept to single precision."""
    fields = {**_format_of(method).header, "method": method, **words}
    for name, value in arrays.items():
        array = np.asarray(value)
        if array.dtype.kind == "f":  # through text, a float keeps its shortest form
            array = array.astype(np.float32).astype(str).astype(float)
        fields[name] = array.tolist()
    lines = (f' "{key}": {json.dumps(v, separators=(",", ":"))}' for key, v in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


@dataclass(frozen=True)
class Stored:
    """An opened file. Each field is checked as it is taken."""

    path: Path
    method: str
    _fields: dict[str, Any]

    def words(self, name: str) -> tuple[str, ...]:
        value = self._fields.get(name)
        if not isinstance(value, list) or not all(isinstance(word, str) for word in value):
            raise self.damaged(f"'{name}' must be a list of names")
        return tuple(value)

    def array(
        self, name: str, *shape: int | None, least: float = -_LARGEST, most: float = _LARGEST
    ) -> Floats:
        """None in the shape stands for any length but zero."""
        try:
            array = np.array(self._fields.get(name))
        except ValueError:  # rows of different lengths
            array = np.array(None)
        if (
            array.dtype.kind not in "if"
            or array.size == 0
            or array.ndim != len(shape)
            or any(want not in (None, have) for want, have in zip(shape, array.shape, strict=True))
        ):
            lengths = ", ".join(str(length or "n") for length in shape)
            wanted = f"numbers in the shape [{lengths}]" if shape else "one number"
            raise self.damaged(f"'{name}' must hold {wanted}")
        if not ((array >= least) & (array <= most)).all():
            raise self.damaged(f"'{name}' has a value outside {least:g} to {most:g}")
        return array.astype(np.float64)

    def damaged(self, problem: str) -> SteadybeatError:
        return SteadybeatError(
            f"The model {self.path} is damaged: {problem}. "
            f"Make another with `steadybeat lab train {self.method}`."
        )


def open_model(path: Path, *methods: str) -> Stored:
    """The file, if it holds a model of one of these methods."""
    fields = read_json(path)
    expected = _format_of(*methods)
    expected.check(fields, path)
    if fields.get("method") not in methods:
        raise SteadybeatError(f"{path} is not {expected.kind}. {expected.fix}")
    return Stored(path, fields["method"], fields)
