"""All of the tracker's training: the network, and then the correction of its confidence."""

from collections.abc import Sequence

from steadybeat.arrays import Floats
from steadybeat.models.tracker import TrackerModel
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.training.tracker.calibration import calibrated, outcomes
from steadybeat.research.training.tracker.fit import fit
from steadybeat.research.training.tracker.splits import splits_by_subject

# A fold's tracker only has to show how one fares with new people.
MOST_FOLD_STEPS = 2000


def train(
    trials: Sequence[Trial],
    motions: Sequence[Floats],
    steps: int,
    seed: int = 0,
    progress: Progress = silent,
) -> TrackerModel:
    """With only one person there is nobody to hold out, and the confidence is left as it is."""
    tracker = fit(trials, motions, steps, seed, progress)
    folds = [split for split in splits_by_subject(trials) if split.training]
    found = []
    for number, fold in enumerate(folds, 1):
        task = f"Checking its confidence on new people, {number} of {len(folds)}"
        newcomer = fit(fold.training, motions, min(steps, MOST_FOLD_STEPS), seed, progress, task)
        found += outcomes(newcomer, fold.held_out, motions, seed)
    return calibrated(tracker, found)
