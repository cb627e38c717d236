"""A finger's raw red and infrared beside a fingertip oximeter, published by EmotiBit."""

import numpy as np

from converted_sets import load_converted
from steadybeat.pipeline.replay import replay
from steadybeat.research.datasets.archive import DatasetSource

EMOTIBIT = DatasetSource(
    "emotibit-spo2",
    "https://github.com/EmotiBit/EmotiBit_Brainflow_SpO2_Algorithm",
    r"sit-stand-sit\.csv",
)
# The oximeter averages, and shows each change this much later.
OXIMETER_LAG_S = 8


def against_oximeter() -> tuple[float, float, float]:
    """The per cent of seconds with an estimate, and its mean absolute error and bias in points."""
    recording, (time_s, spo2) = load_converted(EMOTIBIT)
    readings = replay(recording)
    known = np.interp(readings.time_s, time_s - OXIMETER_LAG_S, spo2, left=np.nan, right=np.nan)
    error = readings.spo2 - known
    given = 100 * float(np.isfinite(readings.spo2).mean())
    return given, float(np.nanmean(np.abs(error))), float(np.nanmean(error))
