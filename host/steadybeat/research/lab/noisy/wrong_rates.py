"""Which warns better of a wrong rate: an epoch's noise score, or the device's own confidence."""

import warnings
from dataclasses import asdict, dataclass, replace

import numpy as np
from sklearn.metrics import roc_auc_score

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatWarning
from steadybeat.models.bundle import Models
from steadybeat.pipeline.replay import replay_with
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets.galaxy import GALAXY
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.lab.noisy.choices import SHIPPED
from steadybeat.research.lab.noisy.corpus import Corpus
from steadybeat.research.lab.noisy.learning import held_out_scores
from steadybeat.signals.scoring import Score, score


@dataclass(frozen=True)
class Row:
    """An AUC is None where no rate was wrong, or all were."""

    dataset: str
    with_acc: bool
    in_sample: bool  # for the device's tracker; the noise scores never are
    epochs: int
    wrong: int
    auc_noise: float | None
    auc_confidence: float | None


@dataclass(frozen=True)
class Warnings:
    rows: list[Row]

    def to_dict(self) -> dict[str, object]:
        return {"rows": [asdict(row) for row in self.rows]}

    def to_text(self) -> str:
        lines = [f"{'data set':17}{'device had':12}epochs  wrong  AUC, noise  AUC, confidence"]
        for row in self.rows:
            noise, confidence = (
                "" if auc is None else f"{auc:.2f}" for auc in (row.auc_noise, row.auc_confidence)
            )
            lines.append(
                f"{row.dataset + '*' * row.in_sample:17}{'PPG' + ', acc' * row.with_acc:12}"
                f"{row.epochs:6}{row.wrong:7}{noise:>12}{confidence:>17}"
            )
        return "\n".join([*lines, "* The device's tracker was trained on this set."])


def compare_warnings(corpus: Corpus, models: Models, progress: Progress = silent) -> Warnings:
    """Judges the reading at the end of each epoch; wrong is over 10 BPM off."""
    from_watch = np.array([trial.dataset == GALAXY.name for trial in corpus.trials])
    noise = held_out_scores(SHIPPED, corpus, from_watch[corpus.trial_index])  # as shipped
    rows = []
    for with_acc in (True, False):
        by_dataset: dict[str, list[Floats]] = {}
        for index, trial in enumerate(corpus.trials):
            progress(f"Replaying with{'out' * (not with_acc)} motion", index, len(corpus.trials))
            device, own = _device_score(trial, with_acc, models), corpus.trial_index == index
            _, at, epochs = np.intersect1d(device.time_s, corpus.end_s[own], return_indices=True)
            columns = [device.wrong[at], noise[own][epochs], 1 - device.confidence[at]]
            by_dataset.setdefault(trial.dataset, []).append(np.array(columns))
        for name, parts in by_dataset.items():
            wrong, *doubts = np.concatenate(parts, axis=1)
            count = int(wrong.sum())
            first, second = (
                float(roc_auc_score(wrong, d)) if 0 < count < len(wrong) else None for d in doubts
            )
            in_sample = name in models.tracker.trained_on
            rows.append(Row(name, with_acc, in_sample, len(wrong), count, first, second))
    return Warnings(rows)


def _device_score(trial: Trial, with_acc: bool, models: Models) -> Score:
    recording = trial.recording.with_ppg_channels(1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SteadybeatWarning)
        readings = replay_with(
            recording if with_acc else replace(recording, acc_g=None), "auto", models
        )
    return score(readings, trial.reference_bpm)
