"""A method's error over a data set."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from steadybeat.models.bundle import Models
from steadybeat.pipeline.replay import replay_with, uses_tracker
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets.heart import Trial
from steadybeat.signals.names import LAB_METHODS
from steadybeat.signals.recording import has_red_and_infrared
from steadybeat.signals.scoring import Score, score


@dataclass(frozen=True)
class Summary:
    """`mae` is the mean of the recordings' mean absolute errors; the shares pool their windows."""

    mae: float
    ok_share: float
    wrong_share_of_ok: float | None  # over 10 BPM off; None when nothing was ok


def summarise(scores: Iterable[Score]) -> Summary:
    scores = list(scores)
    ok = np.concatenate([each.ok for each in scores])
    wrong = np.concatenate([each.wrong for each in scores])
    return Summary(
        mae=float(np.mean([each.mae for each in scores])),
        ok_share=float(ok.mean()),
        wrong_share_of_ok=float(wrong[ok].mean()) if ok.any() else None,
    )


def usual_channels(trials: Iterable[Trial]) -> int:
    """One, unless there are red and infrared, which the device needs both of in motion."""
    ppgs = (trial.recording.ppg for trial in trials)
    paired = [len(ppg.lights) for ppg in ppgs if ppg and has_red_and_infrared(ppg)]
    return max(paired, default=1)


def evaluate(
    trials: Sequence[Trial],
    method: str,
    models: Models,
    channels: int = 1,
    progress: Progress = silent,
    *,
    smooth: bool = False,
) -> list[Score]:
    scores = []
    for done, trial in enumerate(trials):
        progress("Replaying", done, len(trials))
        recording = trial.recording.with_ppg_channels(channels)
        readings = replay_with(recording, method, models, smooth=smooth)
        scores.append(score(readings, trial.reference_bpm))
    return scores


def is_in_sample(trials: Iterable[Trial], method: str, models: Models) -> bool:
    """Whether the rates come from a model that was trained on any of these trials."""
    if method in LAB_METHODS:
        from steadybeat.pipeline.baselines.rates import shipped_rate_model

        seen = shipped_rate_model(method).trained_on
        return any(trial.subject in seen for trial in trials)
    return uses_tracker(method, models) and any(
        trial.dataset in models.tracker.trained_on for trial in trials
    )
