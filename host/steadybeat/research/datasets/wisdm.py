"""WISDM's watch accelerometer (Weiss 2019): 18 activities, three minutes each, at 20 Hz."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np
import polars as pl

from steadybeat.errors import SteadybeatError
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets.archive import Archive, DatasetSource, open_source
from steadybeat.research.datasets.bout import STANDARD_GRAVITY_MS2, Bout, constant_activity
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording, Series

SOURCE = DatasetSource(
    "wisdm-watch", "https://doi.org/10.24432/C5HK59", r"data_(\d+)_accel_watch\.txt"
)

_LABELS = {
    "A": "walk",
    "B": "run",
    "C": "stairs",
    "D": "sit",
    "E": "stand",
    "F": "typing",
    "G": "teeth",
    "H": "soup",
    "I": "chips",
    "J": "pasta",
    "K": "drinking",
    "L": "sandwich",
    "M": "kicking",
    "O": "catch",
    "P": "dribbling",
    "Q": "writing",
    "R": "clapping",
    "S": "folding",
}
EVERYDAY = tuple(label for label in _LABELS.values() if label not in ACTIVITIES)

# A longer silence, or a clock that runs backwards, separates two takes of an activity.
_LONGEST_PAUSE_NS = 10**10


def load(
    data: Path | None = None,
    labels: Collection[str] = ACTIVITIES,
    subjects: Collection[str] | None = None,
    progress: Progress = silent,
) -> list[Bout]:
    """Bouts in the body frame. `labels` may hold any of ACTIVITIES and EVERYDAY.

    Subjects are named like "wisdm-1600"; None means all of them.
    """
    archive = open_source(SOURCE, data)
    files = {_subject(name): name for name in archive.find(SOURCE.marker)}
    wanted = [subject for subject in files if subjects is None or subject in subjects]
    bouts: list[Bout] = []
    for done, subject in enumerate(wanted):
        progress("Reading WISDM", done, len(wanted))
        bouts.extend(_bouts(_table(archive, files[subject]), subject, labels))
    return bouts


def _subject(name: str) -> str:
    return f"wisdm-{re.findall(SOURCE.marker, name)[-1]}"


def _table(archive: Archive, name: str) -> pl.DataFrame:
    schema = {"subject": pl.Int32, "code": pl.String, "ns": pl.Int64}
    problem = f"{name} in {archive.path} is damaged. Download the data set again."
    try:
        table = pl.read_csv(
            archive.read(name).replace(b";", b""),
            has_header=False,
            schema=schema | dict.fromkeys("xyz", pl.Float32),
        )
    except pl.exceptions.PolarsError as error:
        raise SteadybeatError(problem) from error
    table = table.filter(pl.any_horizontal(pl.all().is_not_null()))
    if table.null_count().sum_horizontal().item() or "A" not in table["code"]:
        raise SteadybeatError(problem)
    return table


def _bouts(table: pl.DataFrame, subject: str, labels: Collection[str]) -> Iterator[Bout]:
    # The watch's x points up or down the arm, by the wrist that wore it. A walker's arm hangs.
    walking_x = table.filter(pl.col("code") == "A")["x"].to_numpy().mean()
    to_body = np.array([1 if walking_x > 0 else -1, -1, 1], np.float32) / STANDARD_GRAVITY_MS2
    for (code,), rows in table.group_by("code", maintain_order=True):
        label = _LABELS.get(str(code))
        if label is None or label not in labels:
            continue
        time_ns = rows["ns"].to_numpy()
        acc_g = rows.select("x", "y", "z").to_numpy() * to_body
        step_ns = np.diff(time_ns)
        breaks = np.flatnonzero((step_ns < 0) | (step_ns > _LONGEST_PAUSE_NS)) + 1
        for take_ns, take_g in zip(np.split(time_ns, breaks), np.split(acc_g, breaks), strict=True):
            recording = Recording(
                acc_g=Series((take_ns - take_ns[0]) * 1e-9, take_g),
                activity=constant_activity(label),
                name=f"{subject}-{label}",
            )
            yield Bout(subject, label, recording)
