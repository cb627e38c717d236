"""Each recording beside a tracker that never saw its subject, or its data set."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from steadybeat.arrays import Floats
from steadybeat.files.writing import write_atomically
from steadybeat.models.tracker import TrackerModel, load_tracker_model
from steadybeat.progress import progress_bar
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial, load_heart_dataset
from steadybeat.research.training.tracker.fit import everyday_motions, fit
from validation import Split

# Delete this folder after a change to the tracker's features or training.
TRACKERS = Path("build/trackers")
# A quarter of the shipped model's, since there are six to train.
STEPS = 2000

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
    path = TRACKERS / f"{split.name}.json"
    if not path.exists():
        TRACKERS.mkdir(parents=True, exist_ok=True)
        with progress_bar() as progress:
            write_atomically(
                path, fit(split.training, _motions(), STEPS, progress=progress).to_json()
            )
    return load_tracker_model(path)


@cache
def _motions() -> list[Floats]:
    return everyday_motions()
