"""The pieces that every generated header is made of."""

import textwrap
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike


def float_literal(value: float) -> str:
    """The shortest literal that gives back the same 32-bit float."""
    return f"{np.float32(value)!s}F"


def initialiser(c_type: str, values: ArrayLike) -> str:
    """The values, flattened, between braces."""
    flat = np.asarray(values).ravel()
    items = [float_literal(v) if c_type == "float" else str(int(v)) for v in flat]
    lines = textwrap.wrap(", ".join(items), 96, break_on_hyphens=False)
    return "{\n" + "".join(f"    {line}\n" for line in lines) + "}"


def array(c_type: str, name: str, values: ArrayLike) -> str:
    return f"constexpr {c_type} {name}[] = {initialiser(c_type, values)};"


def header(includes: Sequence[str], definitions: Sequence[str]) -> str:
    """A whole header, with its definitions in the namespace steadybeat::generated."""
    parts = [
        "// Written by `steadybeat export`. Do not edit.\n#pragma once",
        "\n".join(f'#include "{include}"' for include in includes),
        "namespace steadybeat {\nnamespace generated {",
        *definitions,
        "}  // namespace generated\n}  // namespace steadybeat\n",
    ]
    return "\n\n".join(parts)
