"""Makers' logs from a real MAX30102. A file's name ends in its owner's verdict on the signal."""

from pathlib import Path

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.research.datasets.archive import DatasetSource, open_source
from steadybeat.signals.recording import Recording, Series

LOGS = DatasetSource("max30102-logs", "https://github.com/alsementsov", r"[^/]*_good\.csv")
RATE_HZ = 25
GOOD = ("good", "superb")
RED, INFRARED = 0, 1


def load(verdicts: tuple[str, ...], data: Path | None = None) -> dict[str, Floats]:
    """The counts of each log with one of these verdicts, in the columns RED and INFRARED."""
    return _matching(rf"[^/]*_({'|'.join(verdicts)})\.csv", data)


def recordings() -> list[Recording]:
    """Every log in that layout, whatever its verdict, with infrared first."""
    lights = ("ir", "red")
    return [
        Recording(ppg=Series.at_rate(log[:, [INFRARED, RED]], RATE_HZ, lights=lights), name=name)
        for name, log in _matching(r"\d\d-\d\d-2019_[^/]*csv").items()
    ]


def _matching(pattern: str, data: Path | None = None) -> dict[str, Floats]:
    archive = open_source(LOGS, data)
    return {
        Path(path).stem: np.loadtxt(
            archive.read(path).decode().splitlines(), delimiter=",", usecols=(RED, INFRARED)
        )
        for path in archive.find(pattern)
    }
