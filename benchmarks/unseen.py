"""Each recording beside a tracker that never saw its subject, or its data set."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from steadybeat.arrays import Floats
from steadybeat.files.writing import write_atomically
from steadybeat.models.tracker import TrackerModel, load_tracker_model
from steadybeat.progress import progress_bar
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial, load_heart_dataset
from steadybeat.research.training.tracker.calibration import calibrated, outcomes
from steadybeat.research.training.tracker.fit import everyday_motions, fit
from steadybeat.research.training.tracker.splits import Split, splits_by_subject
from steadybeat.research.training.tracker.train import MOST_FOLD_STEPS

# Delete this folder after a change to the tracker's features or training.
TRACKERS = Path("build/trackers")

Unseen = list[tuple[Trial, TrackerModel]]


@cache
def all_trials() -> list[Trial]:
    return [trial for name in HEART_DATASETS for trial in load_heart_dataset(name)]


def unseen(splits: Sequence[Split]) -> Unseen:
    trackers = [_tracker_of(split) for split in splits]
    return [
        (trial, tracker)
        for split, tracker in zip(splits, trackers, strict=True)
        for trial in split.held_out
    ]


def _tracker_of(split: Split) -> TrackerModel:
    """Its confidence is corrected as the shipped one's is, but on its own training trials only."""

    def make() -> TrackerModel:
        subjects = {trial.subject for trial in split.training}
        found = []
        for fold in splits_by_subject(all_trials()):
            if trials := [trial for trial in fold.held_out if trial.subject in subjects]:
                found += outcomes(_network_of(fold), trials, _motions())
        return calibrated(_network_of(split), found)

    return _kept(split.name, make)


def _network_of(split: Split) -> TrackerModel:
    def make() -> TrackerModel:
        with progress_bar() as progress:
            return fit(split.training, _motions(), MOST_FOLD_STEPS, progress=progress)

    return _kept(f"{split.name}-network", make)


def _kept(name: str, make: Callable[[], TrackerModel]) -> TrackerModel:
    path = TRACKERS / f"{name}.json"
    if not path.exists():
        TRACKERS.mkdir(parents=True, exist_ok=True)
        write_atomically(path, make().to_json())
    return load_tracker_model(path)


@cache
def _motions() -> list[Floats]:
    return everyday_motions()
