"""Splits that hold people, or whole data sets, out of the tracker's training."""

from collections.abc import Sequence
from dataclasses import dataclass

from steadybeat.research.datasets.heart import Trial

FOLDS = 3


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
