"""One PPG-DaLiA subject's day: sitting, stairs, cycling, driving, lunch, walking and work."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from steadybeat.recordings.reader import read
from steadybeat.research.datasets.archive import DatasetSource, open_source
from steadybeat.research.datasets.heart import Trial
from steadybeat.signals.recording import REFERENCE_STEP_S, REFERENCE_WINDOW_S

DALIA = DatasetSource("dalia-s14", "https://doi.org/10.3390/s19143079", r"dalia-s14\.csv")


def load() -> Trial:
    archive = open_source(DALIA, None)
    (samples,) = archive.find(DALIA.marker)
    (reference,) = archive.find(r"dalia-s14\.reference\.csv")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "dalia-s14.csv")
        path.write_bytes(archive.read(samples))
        recording = read(path)
    lines = archive.read(reference).decode().splitlines()
    end_s, bpm = np.loadtxt(lines, delimiter=",", skiprows=1).T
    windows = np.rint((end_s - REFERENCE_WINDOW_S) / REFERENCE_STEP_S).astype(int)
    reference_bpm = np.full(windows.max() + 1, np.nan)
    reference_bpm[windows] = bpm
    return Trial(DALIA.name, DALIA.name, replace(recording, reference_bpm=reference_bpm))
