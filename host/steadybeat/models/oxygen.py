"""The curve from the ratio of the two lights' pulses to oxygen saturation."""

from dataclasses import asdict, dataclass

import steadybeat._core as _core
from steadybeat.errors import SteadybeatError
from steadybeat.files.fields import is_number

_MAXIM_A, _MAXIM_B, _MAXIM_C = (round(value, 4) for value in _core.maxim_oxygen_curve())
_LARGEST_COEFFICIENT = 1000
# Every published curve is far inside these limits, which catch a wrong sign, order or unit.
_HEALTHY_RATIO, _LOW_RATIO = 0.5, 1.0
_HEALTHY_PER_CENT = (80, 110)


@dataclass(frozen=True)
class OxygenCurve:
    """Per cent = a R² + b R + c. The default is Maxim's published curve for the MAX30102."""

    a: float = _MAXIM_A
    b: float = _MAXIM_B
    c: float = _MAXIM_C

    def __post_init__(self) -> None:
        for key, value in asdict(self).items():
            if not (is_number(value) and abs(value) <= _LARGEST_COEFFICIENT):
                raise SteadybeatError(
                    f"{key} in [oxygen] is {value!r:.40}. Give a number from "
                    f"-{_LARGEST_COEFFICIENT} to {_LARGEST_COEFFICIENT}, without quotes."
                )
        healthy, low = (self.a * r * r + self.b * r + self.c for r in (_HEALTHY_RATIO, _LOW_RATIO))
        if not (_HEALTHY_PER_CENT[0] <= healthy <= _HEALTHY_PER_CENT[1] and 0 < low < healthy):
            raise SteadybeatError(
                f"The curve in [oxygen] gives {healthy:.3g}% at a ratio of {_HEALTHY_RATIO} and "
                f"{low:.3g}% at {_LOW_RATIO}, but a saturation is near 100% at the first and lower "
                "at the second. Give a, b and c of a*R*R + b*R + c, in per cent."
            )
