"""Sets that are kept as NAME.csv, a recording in our layout, beside NAME.reference.csv."""

import tempfile
from pathlib import Path, PurePosixPath

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.recordings.reader import read
from steadybeat.research.datasets.archive import DatasetSource, open_source
from steadybeat.signals.recording import Recording


def load_converted(source: DatasetSource) -> tuple[Recording, Floats]:
    """The recording that `source` marks, and the columns of its reference."""
    archive = open_source(source, None)
    (samples,) = archive.find(source.marker)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, PurePosixPath(samples).name)
        path.write_bytes(archive.read(samples))
        recording = read(path)
    lines = archive.read(samples.removesuffix("csv") + "reference.csv").decode().splitlines()
    return recording, np.loadtxt(lines, delimiter=",", skiprows=1).T
