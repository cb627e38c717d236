"""Running one of Sindorf and Redkar's estimators alone, with no policy and no status."""

from dataclasses import dataclass

import numpy as np

import steadybeat._core as _core
from steadybeat.arrays import Floats, Ints
from steadybeat.models.filters import FilterParameters
from steadybeat.signals.names import ESTIMATORS

PAPER_ESTIMATORS = ESTIMATORS[:3]


@dataclass(frozen=True, eq=False)
class PaperEstimates:
    """One entry for each whole second. `bpm` is NaN where there is no rate."""

    time_s: Ints
    bpm: Floats
    confidence: Floats
    ceiling: Floats  # on the confidence, whatever its model says
    cues: Floats


def estimate(
    samples: _core.Samples, parameters: FilterParameters, estimator: str
) -> PaperEstimates:
    rows = _core.run_paper_estimators(samples, parameters.to_core(), [ESTIMATORS.index(estimator)])
    bpm = np.where(rows[:, 0] > 0, rows[:, 0], np.nan)
    return PaperEstimates(np.arange(1, len(rows) + 1), bpm, rows[:, 1], rows[:, 2], rows[:, 3:])
