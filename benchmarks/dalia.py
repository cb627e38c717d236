"""One PPG-DaLiA subject's day: sitting, stairs, cycling, driving, lunch, walking and work."""

from dataclasses import replace

import numpy as np

from converted_sets import load_converted
from steadybeat.research.datasets.archive import DatasetSource
from steadybeat.research.datasets.heart import Trial
from steadybeat.signals.recording import REFERENCE_STEP_S, REFERENCE_WINDOW_S

DALIA = DatasetSource("dalia-s14", "https://doi.org/10.3390/s19143079", r"dalia-s14\.csv")


def load() -> Trial:
    recording, (end_s, bpm) = load_converted(DALIA)
    windows = np.rint((end_s - REFERENCE_WINDOW_S) / REFERENCE_STEP_S).astype(int)
    reference_bpm = np.full(windows.max() + 1, np.nan)
    reference_bpm[windows] = bpm
    return Trial(DALIA.name, DALIA.name, replace(recording, reference_bpm=reference_bpm))
