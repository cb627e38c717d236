"""Splits that score the tracker on people or on sensors that it never saw, and its calibration."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from steadybeat.research.datasets.heart import Trial
from steadybeat.signals.scoring import Score

FOLDS = 3
_CONFIDENCE_EDGES = (0.0, 0.2, 0.5, 0.8, 0.95, 0.99, 1.0)


@dataclass(frozen=True)
class Split:
    name: str
    training: list[Trial]
    held_out: list[Trial]


def splits_by_subject(trials: Sequence[Trial]) -> list[Split]:
    """Each set's subjects are dealt to the folds in turn."""
    fold_of: dict[str, int] = {}
    for dataset in {trial.dataset for trial in trials}:
        subjects = sorted({trial.subject for trial in trials if trial.dataset == dataset})
        fold_of |= {subject: turn % FOLDS for turn, subject in enumerate(subjects)}
    return _splits(trials, [f"fold-{fold_of[trial.subject]}" for trial in trials])


def splits_by_dataset(trials: Sequence[Trial]) -> list[Split]:
    """The two SPC sets leave together, because they share a sensor and perhaps people."""
    return _splits(trials, [f"without-{trial.dataset.split('-')[0]}" for trial in trials])


def _splits(trials: Sequence[Trial], groups: list[str]) -> list[Split]:
    pairs = list(zip(trials, groups, strict=True))
    return [
        Split(name, [t for t, group in pairs if group != name], [t for t, g in pairs if g == name])
        for name in sorted(set(groups))
    ]


@dataclass(frozen=True)
class CalibrationBin:
    lowest: float
    highest: float
    windows: int
    mean_confidence: float
    right_share: float


def calibration(scores: Iterable[Score]) -> list[CalibrationBin]:
    """How often the rate was within 10 BPM, for each range of stated confidence that occurs."""
    scores = list(scores)
    confidence = np.concatenate([each.confidence for each in scores])
    right = ~np.concatenate([each.wrong for each in scores])
    places = np.digitize(confidence, _CONFIDENCE_EDGES[1:-1])
    return [
        CalibrationBin(
            _CONFIDENCE_EDGES[place],
            _CONFIDENCE_EDGES[place + 1],
            int((places == place).sum()),
            float(confidence[places == place].mean()),
            float(right[places == place].mean()),
        )
        for place in np.unique(places)
    ]
