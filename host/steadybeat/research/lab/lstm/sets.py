"""The two data sets that have a PPG, acceleration and activity labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.recordings.formats.matlab import bami_recording, load_variables
from steadybeat.research.datasets.archive import Archive, DatasetSource, open_source
from steadybeat.research.datasets.heart import BAMI_UNCUT
from steadybeat.signals.recording import Recording, Series

# The published set has a folder for each subject; some copies put the subject in the file's name.
BIAGETTI = DatasetSource(
    "biagetti",
    "https://doi.org/10.1016/j.dib.2019.105044",
    r"S(\d+)[/_](rest|squat|step)\d+_ppg\.mat",
)

_BAMI_MINUTES = (("rest", 1), *[("walk", 2), ("run", 3)] * 2, ("walk", 2), ("rest", 1))
_BAMI_SETTLING_S = 10  # the treadmill takes this long to change speed
_BIAGETTI_COUNTS_PER_G = 16384
_SPIKE_DEVIATIONS = 5
_TRAINING_SHARE = 5 / 7  # the paper trains on the first five of its seven subjects


class Stretch(NamedTuple):
    label: str
    start_s: float
    end_s: float


@dataclass(frozen=True)
class Session:
    subject: str
    recording: Recording
    stretches: tuple[Stretch, ...]


def load_sessions(name: str, data: Path | None = None) -> list[Session]:
    """In order of subject."""
    source = BIAGETTI if name == BIAGETTI.name else BAMI_UNCUT
    archive = open_source(source, data)
    sessions = []
    for path in archive.find(source.marker):
        parts = re.search(f"{source.marker}$", path)
        assert parts
        if source is BIAGETTI:
            recording = _biagetti_recording(archive, path)
            stretches: tuple[Stretch, ...] = (Stretch(parts[2], 0, recording.duration_s),)
        else:
            recording = bami_recording(load_variables(archive.read(path), path), path)
            stretches = tuple(_bami_protocol())
        sessions.append(Session(f"{source.name}/{int(parts[1]):02}", recording, stretches))
    return sorted(sessions, key=lambda session: session.subject)


def training_part(sessions: Sequence[Session]) -> list[Session]:
    subjects = sorted({session.subject for session in sessions})
    chosen = subjects[: round(_TRAINING_SHARE * len(subjects))]
    return [session for session in sessions if session.subject in chosen]


def _bami_protocol() -> Iterator[Stretch]:
    start_s = 0
    for label, minutes in _BAMI_MINUTES:
        yield Stretch(label, start_s + _BAMI_SETTLING_S, start_s + 60 * minutes)
        start_s += 60 * minutes


def _biagetti_recording(archive: Archive, ppg_path: str) -> Recording:
    def series(path: str, variable: str, channels: int, counts_per_unit: float) -> Series:
        table = load_variables(archive.read(path), path).get(variable)
        is_table = isinstance(table, np.ndarray) and table.dtype.kind in "iuf"
        if table is None or not is_table or table.shape[1:] != (1 + channels,) or not len(table):
            raise SteadybeatError(
                f"{path} has no variable {variable} with {1 + channels} columns of numbers. "
                "Download the data set again."
            )
        table = table[np.isfinite(table[:, 0])]
        return Series(table[:, 0], without_spikes(table[:, 1:] / counts_per_unit))

    return Recording(
        ppg=series(ppg_path, "PPG", 1, 1),
        acc_g=series(
            ppg_path.removesuffix("ppg.mat") + "acc.mat", "ACC", 3, _BIAGETTI_COUNTS_PER_G
        ),
        name=ppg_path,
    )


def without_spikes(values: Floats) -> Floats:
    """NaN, which is bridged later, wherever a sample stands far from the median of five."""
    level = np.nanmedian(values, axis=0)
    nearby = median_filter(np.where(np.isnan(values), level, values), size=(5, 1), mode="mirror")
    is_spike = np.abs(values - nearby) > _SPIKE_DEVIATIONS * nearby.std(axis=0)
    return np.where(is_spike, np.nan, values)
