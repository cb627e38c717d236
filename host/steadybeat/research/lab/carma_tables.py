"""The paper's Tables 1 to 3, on its recordings, with its split and both PPG channels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.pipeline.baselines.carma.frames import frames_of
from steadybeat.pipeline.baselines.carma.model import Carma
from steadybeat.pipeline.baselines.carma.tracking import candidates_of, follow
from steadybeat.pipeline.baselines.windows import WINDOW_S, Windower
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.lab.examples import TRAINING_RECORDINGS
from steadybeat.signals.scoring import mean_absolute_error, reference_times_s

SETTINGS = ("mode 1", "mode 2", "automatic")
PAPER_ACCURACY = 0.8794
PAPER_ERRORS_BPM = (10.15, 13.77, 5.60)


@dataclass(frozen=True, eq=False)
class Tables:
    confusion: Ints  # [true exercise, answer], over the frames of the test recordings
    errors_bpm: Sequence[Floats]  # for each exercise, [recording, setting]

    @property
    def accuracy(self) -> float:
        return float(self.confusion.trace() / self.confusion.sum())

    def mean_errors_bpm(self, first: int = 0) -> Floats:
        """For each setting, the mean of the two exercises' means, as the paper takes it."""
        return np.asarray(np.mean([each[first:].mean(axis=0) for each in self.errors_bpm], axis=0))

    def to_dict(self) -> dict[str, object]:
        def by_setting(values: Floats) -> dict[str, object]:
            return dict(zip(SETTINGS, values.tolist(), strict=True))

        return {
            "accuracy": self.accuracy,
            "confusion": self.confusion.tolist(),
            "mae": by_setting(self.mean_errors_bpm()),
            "mae_unseen": by_setting(self.mean_errors_bpm(TRAINING_RECORDINGS)),
            "recordings": [by_setting(each.T) for each in self.errors_bpm],
        }

    def to_text(self) -> str:
        def row(title: str, values: Floats | Sequence[float], form: str) -> str:
            return f"{title:20}" + "".join(f"{value:{form}}" for value in values)

        recall = self.confusion.diagonal() / self.confusion.sum(axis=1)
        precision = self.confusion.diagonal() / self.confusion.sum(axis=0).clip(min=1)
        lines = [f"{'Table 1':20}sensitivity specificity   precision"]
        lines += [
            row(f"class {i + 1}", [recall[i], recall[1 - i], precision[i]], "11.1%") for i in (0, 1)
        ]
        lines += [f"Accuracy {self.accuracy:.1%}; the paper has {PAPER_ACCURACY:.1%}.", ""]
        lines += [f"Table 2, error in BPM. The first {TRAINING_RECORDINGS} of each row trained it."]
        for column, setting in enumerate(SETTINGS):
            for number, errors in enumerate(self.errors_bpm, 1):
                lines += [row(f"{setting}, class {number}", errors[:, column], "6.2f")]
        lines += ["", f"{'Table 3':20}" + "".join(f"{setting:>11}" for setting in SETTINGS)]
        for number, errors in enumerate(self.errors_bpm, 1):
            lines += [row(f"class {number}", errors.mean(axis=0), "11.2f")]
        lines += [
            row("mean", self.mean_errors_bpm(), "11.2f"),
            row("the paper's mean", PAPER_ERRORS_BPM, "11.2f"),
            row("unseen subjects", self.mean_errors_bpm(TRAINING_RECORDINGS), "11.2f"),
        ]
        return "\n".join(lines)


def measure(
    model: Carma, exercises: Sequence[Sequence[Trial]], progress: Progress = silent
) -> Tables:
    confusion = np.zeros((2, 2), int)
    errors_bpm = [np.empty((len(trials), len(SETTINGS))) for trials in exercises]
    for exercise, trials in enumerate(exercises):
        for index, trial in enumerate(trials):
            progress(f"Class {exercise + 1}", index, len(trials))
            frame_ends_s = reference_times_s(len(trial.reference_bpm))
            seconds = np.arange(WINDOW_S, frame_ends_s[-1] + 1)
            frames = frames_of(Windower(trial.recording).at(seconds))
            answers = model.classifier.exercise_of(frames.motion_spectrum)
            for column, rows in enumerate((np.zeros_like(answers), np.ones_like(answers), answers)):
                bpm, _ = follow(candidates_of(frames, model.modes[rows], model.log_density))
                error_bpm = mean_absolute_error(seconds, bpm, trial.reference_bpm)
                errors_bpm[exercise][index, column] = error_bpm
            if index >= TRAINING_RECORDINGS:
                confusion[exercise] += np.bincount(answers[frame_ends_s - WINDOW_S], minlength=2)
    return Tables(confusion, errors_bpm)
