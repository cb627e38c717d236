"""A finger's raw red and infrared beside a fingertip oximeter, published by EmotiBit."""

import tempfile
from pathlib import Path

import numpy as np

from steadybeat.pipeline.replay import replay
from steadybeat.recordings.reader import read
from steadybeat.research.datasets.archive import DatasetSource, open_source

EMOTIBIT = DatasetSource(
    "emotibit-spo2",
    "https://github.com/EmotiBit/EmotiBit_Brainflow_SpO2_Algorithm",
    r"sit-stand-sit\.csv",
)
# The oximeter averages, and shows each change this much later.
OXIMETER_LAG_S = 8


def against_oximeter() -> tuple[float, float, float]:
    """The per cent of seconds with an estimate, and its mean absolute error and bias in points."""
    archive = open_source(EMOTIBIT, None)
    (samples,) = archive.find(r"sit-stand-sit\.csv")
    (reference,) = archive.find(r"sit-stand-sit\.reference\.csv")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "recording.csv")
        path.write_bytes(archive.read(samples))
        readings = replay(read(path))
    lines = archive.read(reference).decode().splitlines()
    time_s, spo2 = np.loadtxt(lines, delimiter=",", skiprows=1).T
    known = np.interp(readings.time_s, time_s - OXIMETER_LAG_S, spo2, left=np.nan, right=np.nan)
    error = readings.spo2 - known
    given = 100 * float(np.isfinite(readings.spo2).mean())
    return given, float(np.nanmean(np.abs(error))), float(np.nanmean(error))
