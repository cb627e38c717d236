"""Stated confidence beside the share of rates that were right."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from steadybeat.signals.scoring import Score

_CONFIDENCE_EDGES = (0.0, 0.2, 0.5, 0.8, 0.95, 0.99, 1.0)


@dataclass(frozen=True)
class CalibrationBin:
    lowest: float
    highest: float
    windows: int
    mean_confidence: float
    right_share: float


def calibration(scores: Iterable[Score]) -> list[CalibrationBin]:
    """How often the rate was within 10 BPM, for each range of stated confidence that occurs."""
    scores = list(scores)
    confidence = np.concatenate([each.confidence for each in scores])
    right = ~np.concatenate([each.wrong for each in scores])
    places = np.digitize(confidence, _CONFIDENCE_EDGES[1:-1])
    return [
        CalibrationBin(
            _CONFIDENCE_EDGES[place],
            _CONFIDENCE_EDGES[place + 1],
            int((places == place).sum()),
            float(confidence[places == place].mean()),
            float(right[places == place].mean()),
        )
        for place in np.unique(places)
    ]
