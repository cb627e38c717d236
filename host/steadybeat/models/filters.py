"""The parameter file: the three estimators of Sindorf and Redkar (2024), and the oxygen curve."""

from collections.abc import Collection
from dataclasses import asdict, astuple, dataclass, field, fields
from functools import cache
from pathlib import Path

import steadybeat._core as _core
from steadybeat.errors import SteadybeatError
from steadybeat.files.reading import read_toml
from steadybeat.files.shipped import MODELS
from steadybeat.files.versions import FileFormat
from steadybeat.models.oxygen import OxygenCurve

PRESETS = ("table-1", "table-2")
DEFAULT_PRESET = "table-1"
CONFIDENCE_FILE = MODELS / "filter-confidence.toml"
FORMAT = FileFormat(
    kind="a filter parameter file",
    version=2,  # version 1 has no [oxygen]
    fix=f"Start from a copy of {MODELS / DEFAULT_PRESET}.toml, which has 'version = 2'.",
)

# A divisor under 1 would amplify. No peak of a window at unit variance stands out by more than 10.
DIVISOR_RANGE = (1.0, 1000.0)
PROMINENCE_RANGE = (0.01, 10.0)

# In the order of the enum Cue in firmware/core/heart/filters/filter_parameters.h.
CUES = (
    "irregularity",
    "few_beats",
    "periodicity",
    "recent_periodicity",
    "half_period",
    "double_period",
    "disagreement",
    "spread",
    "motion_level",
    "motion_at_rate",
    "motion_harmonic",
)


@dataclass(frozen=True)
class MotionFilter:
    """One column of the paper's Tables 1 and 2."""

    r_low: float
    r_mid: float
    r_high: float
    r_acc: float
    r_accr: float
    prominence: float


@dataclass(frozen=True)
class ConfidenceModel:
    """A logistic model, with a weight for each of CUES."""

    bias: float
    weights: tuple[float, ...]


@cache
def shipped_confidence() -> ConfidenceModel:
    document = read_toml(CONFIDENCE_FILE)
    FORMAT.check(document, CONFIDENCE_FILE)
    return ConfidenceModel(document["bias"], tuple(document["weights"][cue] for cue in CUES))


@dataclass(frozen=True)
class FilterParameters:
    """Raises SteadybeatError for a value that the estimators cannot use."""

    peaks_prominence: float
    walk: MotionFilter
    run: MotionFilter
    confidence: ConfidenceModel = field(default_factory=shipped_confidence, repr=False)
    oxygen: OxygenCurve = field(default_factory=OxygenCurve)

    def __post_init__(self) -> None:
        for section, values in self.sections().items():
            for key, value in values.items():
                low, high = PROMINENCE_RANGE if key == "prominence" else DIVISOR_RANGE
                is_number = isinstance(value, int | float) and not isinstance(value, bool)
                if not (is_number and low <= value <= high):
                    raise SteadybeatError(
                        f"{key} in [{section}] is {value!r:.40}. Give a number from {low:g} to "
                        f"{high:g}, without quotes."
                    )

    def sections(self) -> dict[str, dict[str, float]]:
        """The estimators' values as the file arranges them."""
        return {
            "peaks": {"prominence": self.peaks_prominence},
            "walk": asdict(self.walk),
            "run": asdict(self.run),
        }

    def to_toml(self) -> str:
        lines = [f"version = {FORMAT.version}"]
        for section, values in (self.sections() | {"oxygen": asdict(self.oxygen)}).items():
            lines += ["", f"[{section}]", *(f"{k} = {float(v)}" for k, v in values.items())]
        return "\n".join(lines) + "\n"

    def to_core(self) -> _core.FilterParameters:
        return _core.FilterParameters(
            self.peaks_prominence,
            astuple(self.walk),
            astuple(self.run),
            self.confidence.bias,
            self.confidence.weights,
            astuple(self.oxygen),
        )


def load_filter_parameters(name_or_path: str | Path = DEFAULT_PRESET) -> FilterParameters:
    """A preset by its name, or a TOML file such as `steadybeat tune` writes."""
    path = Path(name_or_path)
    if str(name_or_path) in PRESETS:
        path = MODELS / f"{name_or_path}.toml"
    elif not path.suffix and not path.exists():
        raise SteadybeatError(
            f"There are no filter parameters '{name_or_path}'. Choose {' or '.join(PRESETS)}, or "
            "name a file written by `steadybeat tune`."
        )
    document = read_toml(path)
    FORMAT.check(document, path)
    document = {"oxygen": asdict(OxygenCurve())} | document
    _check_keys(document, ("version", "peaks", "walk", "run", "oxygen"), str(path))
    column = [entry.name for entry in fields(MotionFilter)]
    sections = {"peaks": ["prominence"], "walk": column, "run": column, "oxygen": ["a", "b", "c"]}
    for section, keys in sections.items():
        _check_keys(document[section], keys, f"[{section}] in {path}")
    try:
        return FilterParameters(
            document["peaks"]["prominence"],
            MotionFilter(**document["walk"]),
            MotionFilter(**document["run"]),
            oxygen=OxygenCurve(**document["oxygen"]),
        )
    except SteadybeatError as error:
        raise SteadybeatError(f"{path}: {error}") from None


def _check_keys(table: object, expected: Collection[str], place: str) -> None:
    fix = f"It must hold exactly {', '.join(expected)}."
    if not isinstance(table, dict):
        raise SteadybeatError(f"{place} is not a section. {fix}")
    if unknown := [key for key in table if key not in expected]:
        raise SteadybeatError(f"{place} has the unknown name {unknown[0]!r:.40}. {fix}")
    if missing := [key for key in expected if key not in table]:
        raise SteadybeatError(f"{place} lacks {', '.join(missing)}. {fix}")
