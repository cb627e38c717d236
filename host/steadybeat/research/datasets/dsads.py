"""Daily and Sports Activities (Barshan and Altun 2010): nine axes on both arms, at 25 Hz."""

from itertools import groupby
from pathlib import Path, PurePosixPath

import numpy as np
import polars as pl

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets.archive import Archive, DatasetSource, open_source
from steadybeat.research.datasets.bout import STANDARD_GRAVITY_MS2, Bout, constant_activity
from steadybeat.signals.recording import Recording, Series

_LABELS = {"a01": "sit", "a02": "stand", "a09": "walk", "a10": "walk", "a12": "run"}

SOURCE = DatasetSource(
    "dsads", "https://doi.org/10.24432/C5C59F", rf"(?:{'|'.join(_LABELS)})/p\d/s\d\d\.txt"
)

_RATE_HZ = 25
_FILE_SHAPE = (125, 45)
_ARM_COLUMNS = range(9, 27)  # the right arm's nine, then the left's
_MIRROR = np.array([1, -1, 1], np.float32)


def load(data: Path | None = None, progress: Progress = silent) -> list[Bout]:
    """Five-minute bouts in the body frame, one for each arm. Subjects are named like "dsads-p1"."""
    archive = open_source(SOURCE, data)
    names = archive.find(SOURCE.marker)
    folders = [(f, list(files)) for f, files in groupby(names, lambda n: PurePosixPath(n).parent)]
    bouts = []
    for done, (folder, files) in enumerate(folders):
        progress("Reading DSADS", done, len(folders))
        subject, code = f"dsads-{folder.name}", folder.parent.name
        label = _LABELS[code]
        right, left = np.hsplit(_joined(archive, files), 2)
        # Angular rate is an axial vector: a mirror flips the two components that lie in it.
        left = left * np.concatenate([_MIRROR, -_MIRROR, _MIRROR])
        for arm, values in (("right", right), ("left", left)):
            recording = Recording(
                acc_g=Series.at_rate(values[:, :3] / STANDARD_GRAVITY_MS2, _RATE_HZ),
                gyro_dps=Series.at_rate(np.degrees(values[:, 3:6]), _RATE_HZ),
                mag=Series.at_rate(values[:, 6:], _RATE_HZ),
                activity=constant_activity(label),
                name=f"{subject}-{code}-{arm}",
            )
            bouts.append(Bout(subject, label, recording))
    return bouts


def _joined(archive: Archive, files: list[str]) -> Floats:
    """The arms' columns of a folder's files, which are consecutive cuts of one recording."""
    rows, columns = _FILE_SHAPE
    problem = (
        f"A file in {PurePosixPath(files[0]).parent} of {archive.path} is damaged. "
        "Download the data set again."
    )
    try:
        values = pl.read_csv(
            b"\n".join(archive.read(name).strip() for name in files),
            has_header=False,
            schema={f"c{column}": pl.Float32 for column in range(columns)},
        ).to_numpy()
    except pl.exceptions.PolarsError as error:
        raise SteadybeatError(problem) from error
    if len(values) != rows * len(files) or not np.isfinite(values).all():
        raise SteadybeatError(problem)
    return values[:, _ARM_COLUMNS]
