"""The labelled motion that an activity model learns from, and the part kept back to score it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.classify import require_sensors
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets import dsads, wisdm
from steadybeat.research.datasets.bout import Bout
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording, Series

OWN = "own"
FOLDS = 4  # one subject in this many is held out

_OWN_TRAINING_SHARE = 0.8


@dataclass
class Split:
    training: list[Bout] = field(default_factory=list)
    held_out: list[Bout] = field(default_factory=list)


def source_of(bout: Bout) -> str:
    """The name of the bout's data set, or OWN."""
    return bout.subject.partition("-")[0]


def public_bouts(data: Path | None, nine_axes: bool, progress: Progress = silent) -> list[Bout]:
    bouts = dsads.load(data, progress)
    if not nine_axes:
        bouts += wisdm.load(data, ACTIVITIES + wisdm.EVERYDAY, progress=progress)
    return bouts


def split_by_subject(bouts: Sequence[Bout], fold: int = FOLDS - 1) -> Split:
    """Holds out every fourth subject of each data set, in order of name."""
    held_out: set[str] = set()
    for source in {source_of(bout) for bout in bouts}:
        subjects = sorted({bout.subject for bout in bouts if source_of(bout) == source})
        held_out.update(subjects[fold::FOLDS])
    return Split(
        [bout for bout in bouts if bout.subject not in held_out],
        [bout for bout in bouts if bout.subject in held_out],
    )


def split_own(recordings: Sequence[Recording], nine_axes: bool) -> Split:
    """Holds out the last fifth of each labelled stretch, since there may be only one wearer."""
    split = Split()
    for recording in recordings:
        require_sensors(recording, nine_axes)
        stretches = list(_stretches(recording))
        if not stretches:
            raise SteadybeatError(
                f"{recording.name} has no activity labels to learn from. Give it a column "
                f"`activity` that holds {', '.join(ACTIVITIES)} or nothing."
            )
        for label, start_s, end_s in stretches:
            cut_s = start_s + _OWN_TRAINING_SHARE * (end_s - start_s)
            split.training += _excerpt(recording, label, start_s, cut_s)
            split.held_out += _excerpt(recording, label, cut_s, end_s)
    return split


def _stretches(recording: Recording) -> Iterator[tuple[str, float, float]]:
    if not recording.activity:
        return
    codes = np.nan_to_num(recording.activity.values[:, 0], nan=-1)
    firsts = np.flatnonzero(np.diff(codes, prepend=np.nan) != 0)
    starts_s = recording.activity.time_s[firsts]
    ends_s = np.append(starts_s[1:], recording.start_s + recording.duration_s)
    for code, start_s, end_s in zip(codes[firsts], starts_s, ends_s, strict=True):
        if code in range(len(ACTIVITIES)):
            yield ACTIVITIES[int(code)], start_s, end_s


def _excerpt(recording: Recording, label: str, start_s: float, end_s: float) -> list[Bout]:
    def part(series: Series | None) -> Series | None:
        if series is None:
            return None
        rows = slice(*np.searchsorted(series.time_s, [start_s, end_s]))
        return Series(series.time_s[rows], series.values[rows])

    acc_g = part(recording.acc_g)
    if not acc_g:
        return []
    motion = Recording(
        acc_g=acc_g, gyro_dps=part(recording.gyro_dps), mag=part(recording.mag), name=recording.name
    )
    return [Bout(OWN, label, motion)]
