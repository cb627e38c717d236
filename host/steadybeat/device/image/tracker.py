"""The tracker's weights as a C header."""

from steadybeat.device.image import c_source
from steadybeat.models.tracker import FIXED_POINT, TrackerModel


def render(model: TrackerModel) -> str:
    fields = [
        f"// {name}\n"
        + (
            c_source.initialiser("int16_t" if name in FIXED_POINT else "float", array)
            if array.ndim
            else c_source.float_literal(float(array))
        )
        for name, array in model.arrays.items()
    ]
    definition = "constexpr TrackerModel kTrackerModel = {\n" + ",\n".join(fields) + "};"
    return c_source.header(["core/heart/tracker/model.h"], [definition])
