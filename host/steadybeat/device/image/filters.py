"""The header that gives the firmware its filter parameters."""

from dataclasses import astuple

from steadybeat.device.image.c_source import float_literal, header, initialiser
from steadybeat.models.filters import FilterParameters


def _definition(name: str, parameters: FilterParameters) -> str:
    confidence = parameters.confidence
    members = {
        "peaks_prominence": float_literal(parameters.peaks_prominence),
        "walk": initialiser("float", astuple(parameters.walk)),
        "run": initialiser("float", astuple(parameters.run)),
        "confidence": (
            f"{{{float_literal(confidence.bias)}, {initialiser('float', confidence.weights)}}}"
        ),
        "oxygen": initialiser("float", astuple(parameters.oxygen)),
    }
    body = "".join(f"// {member}\n{value},\n" for member, value in members.items())
    indented = "".join(f"    {line}\n" for line in body.splitlines())
    return f"constexpr FilterParameters {name} = {{\n{indented}}};"


def render(wrist: FilterParameters, finger: FilterParameters) -> str:
    """A set of parameters for each place where the sensor can be worn."""
    return header(
        ["core/heart/filters/filter_parameters.h"],
        [_definition("kFilterParameters", wrist), _definition("kFingerFilterParameters", finger)],
    )
