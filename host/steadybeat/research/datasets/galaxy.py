"""GalaxyPPG: an hour of everyday tasks, then a treadmill, with a watch's PPG and a chest strap."""

import csv
import io
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.research.datasets.archive import Archive, DatasetSource, open_source
from steadybeat.research.datasets.heart import Trial
from steadybeat.signals.recording import REFERENCE_STEP_S, REFERENCE_WINDOW_S, Recording, Series

_PPG_FILE = "GalaxyWatch/PPG.csv"
GALAXY = DatasetSource(
    "galaxyppg", "https://doi.org/10.1038/s41597-025-05152-z", rf"P\d+/{_PPG_FILE}"
)

_E4_COUNTS_PER_G = 64
_STRAP_AHEAD_MS = 9 * 3600 * 1000


@dataclass(frozen=True)
class Visit:
    """The acceleration is from a second wristband, in its own axes."""

    trial: Trial
    treadmill_from_s: float
    intervals_ms: Series  # the strap's, each at the time of its arrival


def load(data: Path | None = None) -> list[Visit]:
    archive = open_source(GALAXY, data)
    visits = []
    for path in archive.find(GALAXY.marker):
        folder = path.removesuffix(_PPG_FILE)
        try:
            visits.append(_visit(archive, folder))
        except (KeyError, IndexError, TypeError, ValueError, csv.Error) as error:
            raise SteadybeatError(
                f"{folder} in {archive.path} is not as published ({error!r}). Download it again."
            ) from error
    return visits


def _visit(archive: Archive, folder: str) -> Visit:
    def rows(name: str) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(archive.read(folder + name).decode("utf-8-sig"))))

    def table(name: str, *columns: str) -> Floats:
        values = np.array([[row[column] for column in columns] for row in rows(name)], float)
        return values[values[:, 0].argsort(kind="stable")]

    events = {(row["session"], row["status"]): float(row["timestamp"]) for row in rows("Event.csv")}
    start_ms, end_ms = min(events.values()), max(events.values())

    def series(time_ms: Floats, values: Floats) -> Series:
        inside = (time_ms >= start_ms) & (time_ms <= end_ms)
        return Series((time_ms[inside] - start_ms) / 1000, values[inside])

    ppg = table(_PPG_FILE, "timestamp", "ppg")
    acc = table("E4/ACC.csv", "timestamp", "x", "y", "z")
    beats = table("PolarH10/IBI.csv", "phoneTimestamp", "duration")
    intervals_ms = series(beats[:, 0] - _STRAP_AHEAD_MS, beats[:, 1])
    name = Path(folder).name
    recording = Recording(
        ppg=series(ppg[:, 0], ppg[:, 1]),
        acc_g=series(acc[:, 0] / 1000, acc[:, 1:] / _E4_COUNTS_PER_G),
        reference_bpm=_reference_bpm(intervals_ms),
        name=name,
    )
    trial = Trial(GALAXY.name, f"{GALAXY.name}/{name}", recording)
    return Visit(trial, (events["walking", "ENTER"] - start_ms) / 1000, intervals_ms)


def _reference_bpm(intervals_ms: Series) -> Floats:
    starts_s = np.arange(0, intervals_ms.time_s[-1] - REFERENCE_WINDOW_S, REFERENCE_STEP_S)
    first, last = np.searchsorted(intervals_ms.time_s, [starts_s, starts_s + REFERENCE_WINDOW_S])
    elapsed_ms = np.append(0, intervals_ms.values.cumsum())
    span_ms = np.where(last > first, elapsed_ms[last] - elapsed_ms[first], np.nan)
    return np.asarray(60_000 * (last - first) / span_ms)
