"""Recordings with a reference, from a public set's name or from the user's own files."""

from pathlib import Path

import numpy as np

from steadybeat.errors import SteadybeatError
from steadybeat.recordings.folders import find_recordings
from steadybeat.recordings.reader import read
from steadybeat.research.datasets.heart import (
    HEART_DATASETS,
    Trial,
    is_heart_dataset,
    load_heart_dataset,
)


def load_trials(name_or_path: str, data: Path | None = None) -> list[Trial]:
    if is_heart_dataset(name_or_path):
        return load_heart_dataset(name_or_path, data)
    path = Path(name_or_path)
    if not path.exists():
        raise SteadybeatError(
            f"'{name_or_path}' is neither a data set nor a file. "
            f"Choose from {', '.join(HEART_DATASETS)} or spc2015, or name a recording."
        )
    return [own_trial(source.path, source.acc) for source in find_recordings([path])]


def own_trial(path: Path, acc: Path | None = None) -> Trial:
    recording = read(path, acc=acc)
    if recording.reference_bpm is None or not np.isfinite(recording.reference_bpm).any():
        raise SteadybeatError(f"{path} has no reference rate. It needs a ref_bpm column.")
    return Trial("own", str(path), recording)
