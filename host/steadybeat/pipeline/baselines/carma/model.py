"""The whole of the paper's Fig. 2: the classifier chooses each frame's parameters."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.pipeline.baselines import stored
from steadybeat.pipeline.baselines.carma.exercise import GAUSSIANS, KLT_SIZE, ExerciseClassifier
from steadybeat.pipeline.baselines.carma.frames import HANKEL_ROWS, frames_of
from steadybeat.pipeline.baselines.carma.tracking import (
    DENSITY_SHAPE,
    HIGHEST,
    LOWEST,
    candidates_of,
    follow,
)
from steadybeat.pipeline.baselines.confidence import WEIGHTS_SHAPE, Step
from steadybeat.pipeline.baselines.windows import Windows


@dataclass(frozen=True, eq=False)
class Carma:
    classifier: ExerciseClassifier
    modes: Floats  # [exercise, field of Mode]
    log_density: Floats
    confidence_weights: Floats
    trained_on: tuple[str, ...]

    name = "carma"

    def steps(self, batches: Iterable[Windows]) -> Iterator[Step]:
        last_bpm = None
        for windows in batches:
            frames = frames_of(windows)
            exercise = self.classifier.exercise_of(frames.motion_spectrum)
            modes = self.modes[np.where(windows.has_acc, exercise, 1)]
            bpm, peak_bpm = follow(candidates_of(frames, modes, self.log_density), last_bpm)
            last_bpm = bpm[-1]
            yield Step(windows, bpm, peak_bpm)

    def to_json(self) -> str:
        arrays = {"modes": self.modes, "log_density": self.log_density.round(2)}
        arrays |= {**vars(self.classifier), "confidence": self.confidence_weights}
        return stored.to_json(self.name, {"trained_on": self.trained_on}, arrays)

    @classmethod
    def from_stored(cls, file: stored.Stored) -> "Carma":
        modes = file.array("modes", len(GAUSSIANS), len(LOWEST))
        if (modes < LOWEST).any() or (modes > HIGHEST).any():
            raise file.damaged("a parameter in 'modes' is outside its range")
        count = sum(GAUSSIANS)
        classifier = ExerciseClassifier(
            file.array("klt", HANKEL_ROWS, KLT_SIZE),
            file.array("weights", count, least=1e-30, most=1),
            file.array("means", count, KLT_SIZE),
            file.array("whiteners", count, KLT_SIZE, KLT_SIZE),
        )
        return cls(
            classifier,
            modes,
            file.array("log_density", *DENSITY_SHAPE),
            file.array("confidence", *WEIGHTS_SHAPE),
            file.words("trained_on"),
        )
