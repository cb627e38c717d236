"""The public sets' epochs, labelled by the z-score of their motion."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.research.datasets import galaxy
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial, load_heart_dataset
from steadybeat.research.lab.noisy.epochs import INPUT_SIZES, epochs_of, motion_of

NOISY_Z = 2
FOLDS = 4


@dataclass(frozen=True, eq=False)
class Corpus:
    """Each array has an entry for each epoch that has both a PPG and acceleration."""

    trials: Sequence[Trial]
    trial_index: Ints
    end_s: Ints
    inputs: dict[str, Floats]
    motion_g: Floats
    is_everyday: Bools

    @property
    def threshold_g(self) -> float:
        """The motion at a z-score of 2 in everyday life, which is all that the thesis recorded."""
        everyday_g = self.motion_g[self.is_everyday]
        return float(everyday_g.mean() + NOISY_Z * everyday_g.std())

    @property
    def is_noisy(self) -> Bools:
        return self.motion_g > self.threshold_g

    @property
    def subjects(self) -> list[str]:
        return sorted({trial.subject for trial in self.trials})

    @property
    def fold(self) -> Ints:
        """All of a subject's epochs are in one fold."""
        subjects = self.subjects
        folds = np.array([subjects.index(trial.subject) % FOLDS for trial in self.trials])
        return np.asarray(folds[self.trial_index])


def load_corpus(data: Path | None, with_exercise: bool) -> Corpus:
    """GalaxyPPG, the nearest to the thesis's own data, and if wanted the four heart-rate sets."""
    parts = [(visit.trial, visit.treadmill_from_s) for visit in galaxy.load(data)]
    for name in HEART_DATASETS if with_exercise else ():
        parts += [(trial, 0) for trial in load_heart_dataset(name, data)]
    return corpus_of(parts)


def corpus_of(parts: Sequence[tuple[Trial, float]]) -> Corpus:
    """Each trial comes with the time up to which it shows everyday life and not exercise."""
    rows = []
    for index, (trial, everyday_s) in enumerate(parts):
        epochs = epochs_of(trial.recording)
        motion_g = motion_of(trial.recording, epochs.end_s)
        kept = epochs.has_signal & np.isfinite(motion_g)
        columns = (np.full(len(kept), index), epochs.end_s, motion_g, epochs.end_s <= everyday_s)
        rows.append([column[kept] for column in (*columns, *epochs.inputs.values())])
    index_of, end_s, motion_g, is_everyday, *inputs = map(np.concatenate, zip(*rows, strict=True))
    by_name = dict(zip(INPUT_SIZES, inputs, strict=True))
    return Corpus([trial for trial, _ in parts], index_of, end_s, by_name, motion_g, is_everyday)
