"""A recording of one person doing one thing, as the activity data sets hold them."""

from dataclasses import dataclass

import numpy as np

from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording, Series

STANDARD_GRAVITY_MS2 = 9.80665


@dataclass(frozen=True, eq=False)
class Bout:
    """`label` is one of ACTIVITIES, or the data set's own word for anything else."""

    subject: str
    label: str
    recording: Recording


def constant_activity(label: str) -> Series | None:
    """The `activity` of a recording that starts at time zero and has one label throughout."""
    if label not in ACTIVITIES:
        return None
    return Series(np.zeros(1), np.array([float(ACTIVITIES.index(label))]))
