"""How often an activity model is right."""

from collections.abc import Callable, Iterable

import numpy as np

from steadybeat.arrays import Ints
from steadybeat.models.activity import ActivityModel
from steadybeat.research.datasets.bout import Bout
from steadybeat.research.training.activity.examples import Windows, windows_of
from steadybeat.signals.names import ACTIVITIES

ROWS = (*ACTIVITIES, "other")

# Sums the counts of sit and stand.
_MERGE = np.array([[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])


def confusion_of(
    model: ActivityModel, bouts: Iterable[Bout], change: Callable[[Windows], Windows] | None = None
) -> Ints:
    """Counts in the form of ActivityModel.confusion. `change` alters each bout's windows first."""
    counts = np.zeros((len(ROWS), len(ACTIVITIES)), np.int64)
    for bout in bouts:
        windows = windows_of(bout.recording, model.features)
        if len(windows):
            answers = model.predict(change(windows) if change else windows)
            row = ACTIVITIES.index(bout.label) if bout.label in ACTIVITIES else -1
            counts[row] += np.bincount(answers, minlength=len(ACTIVITIES))
    return counts


def mean_recall(confusion: Ints, merge_still: bool = False) -> float:
    """The mean over the activities that occur; NaN if none does."""
    counts = confusion[: len(ACTIVITIES)]
    if merge_still:
        counts = _MERGE @ counts @ _MERGE.T
    totals = counts.sum(axis=1)
    occurs = totals > 0
    return float(np.mean(counts.diagonal()[occurs] / totals[occurs])) if occurs.any() else np.nan


def describe(confusion: Ints) -> str:
    """A table of each row's shares, and the mean recalls."""
    if not confusion.any():
        return "The recordings were too short to hold any out, so the model has no score."
    lines = ["true   " + "".join(f"{name:>8}" for name in ACTIVITIES) + "  windows"]
    for name, row in zip(ROWS, confusion, strict=True):
        if total := row.sum():
            lines.append(f"{name:7}" + "".join(f"{n / total:8.1%}" for n in row) + f"{total:9}")
    lines.append(
        f"Mean recall on held-out data: {mean_recall(confusion):.1%}, "
        f"or {mean_recall(confusion, merge_still=True):.1%} with sit and stand merged."
    )
    return "\n".join(lines)
