"""Motion removal by singular spectrum analysis (Ghose, 2022), and a simple rate tracker."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Bools, Floats
from steadybeat.pipeline.baselines import stored
from steadybeat.pipeline.baselines.confidence import WEIGHTS_SHAPE, Step
from steadybeat.pipeline.baselines.subspace import diagonal_average, hankel, left_singular
from steadybeat.pipeline.baselines.windows import (
    RATE_HZ,
    RATES_BPM,
    WINDOW_S,
    Windows,
    power_spectra,
)

_ROWS = round(WINDOW_S * RATE_HZ / 2)  # the slides' square matrix
_MAJOR_SHARE = 0.97  # of the energy; the slides' figure
_LEAST_MOTION_G = 0.015  # below this, a component is the sensor's noise or the pulse's recoil

_SPECTRUM_FLOOR = 0.05  # so that a pulse that was rejected with the motion is not forgotten
_JUMP_CHANCE = 1e-4
_PEAK_WIDTH_BPM = 5


@dataclass(frozen=True, eq=False)
class Ssa:
    threshold: float  # the slides' tau
    step_bpm: float  # how far the rate typically moves in a second
    confidence_weights: Floats
    trained_on: tuple[str, ...]

    name = "ssa"

    def steps(self, batches: Iterable[Windows]) -> Iterator[Step]:
        tracker = Tracker(self.step_bpm)
        for windows in batches:
            spectra = power_spectra(Decomposition(windows).cleaned(self.threshold)).sum(axis=1)
            yield Step(windows, tracker.follow(spectra), RATES_BPM[spectra.argmax(axis=1)])

    def to_json(self) -> str:
        arrays = {"threshold": self.threshold, "step_bpm": self.step_bpm}
        return stored.to_json(
            self.name,
            {"trained_on": self.trained_on},
            {**arrays, "confidence": self.confidence_weights},
        )

    @classmethod
    def from_stored(cls, file: stored.Stored) -> "Ssa":
        return cls(
            float(file.array("threshold", least=0, most=1)),
            float(file.array("step_bpm", least=0.1, most=100)),
            file.array("confidence", *WEIGHTS_SHAPE),
            file.words("trained_on"),
        )


class Decomposition:
    """The PPG's components, and how like a component of the motion each one is (Eq. 3)."""

    def __init__(self, windows: Windows) -> None:
        self._matrices = hankel(windows.ppg, _ROWS)
        strength, self._vectors = left_singular(self._matrices)
        self._is_major = _is_major(strength)

        motion = hankel(windows.acc_g, _ROWS)
        size, basis = left_singular(motion)
        counts = _is_major(size) & (size / np.sqrt(motion[0, 0].size) > _LEAST_MOTION_G)
        basis = (basis * counts[..., None]).reshape(len(basis), 1, -1, _ROWS)
        self._similarity = np.abs(self._vectors @ basis.swapaxes(-1, -2)).max(axis=-1)

    def cleaned(self, threshold: float) -> Floats:
        """The PPG, rebuilt from the major components that are unlike the motion."""
        kept = self._vectors * (self._is_major & (self._similarity <= threshold))[..., None]
        return diagonal_average(kept.swapaxes(-1, -2) @ (kept @ self._matrices))


def _is_major(singular_values: Floats) -> Bools:
    energy = singular_values**2
    before = energy.cumsum(axis=-1) - energy
    return np.asarray(before < _MAJOR_SHARE * energy.sum(axis=-1, keepdims=True))


class Tracker:
    """Keeps a weight for each rate, which spreads each second and is multiplied by the spectrum."""

    def __init__(self, step_bpm: float) -> None:
        spread = np.exp(-np.abs(RATES_BPM - RATES_BPM[:, None]) / step_bpm)
        self._spread = spread / spread.sum(axis=0)
        self._weights = np.full(len(RATES_BPM), 1 / len(RATES_BPM))

    def follow(self, spectra: Floats) -> Floats:
        fits = spectra / spectra.max(axis=1, keepdims=True).clip(min=1e-12) + _SPECTRUM_FLOOR
        bpm = np.empty(len(spectra))
        for second, fit in enumerate(fits):
            weights = (self._spread @ self._weights + _JUMP_CHANCE / len(RATES_BPM)) * fit
            self._weights = weights / weights.sum()
            near = np.abs(RATES_BPM - RATES_BPM[weights.argmax()]) <= _PEAK_WIDTH_BPM
            bpm[second] = RATES_BPM[near] @ weights[near] / weights[near].sum()
        return bpm
