"""A folder of workouts. A file is known by what it holds, so it may be renamed."""

import itertools
import warnings
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from steadybeat.device.workouts.assembly import Workout
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.files.reading import read_text
from steadybeat.files.writing import flush_to_disk, write_atomically
from steadybeat.recordings.saved_origin import read_origin
from steadybeat.recordings.saved_readings import holds_readings, read_readings
from steadybeat.signals.origin import Origin, with_origin
from steadybeat.signals.readings import Reading, Readings


@dataclass(frozen=True)
class Copy:
    """`workout` is all that the file holds, which may be more than the device still has."""

    path: Path
    workout: Workout
    outcome: Literal["new", "longer", "known"]


class WorkoutFolder:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._files: dict[tuple[str, str], dict[Path, Origin]] = defaultdict(dict)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            paths = sorted(path for path in folder.iterdir() if path.suffix.lower() == ".csv")
        except FileExistsError:
            raise SteadybeatError(f"{folder} is a file. Give -o a folder.") from None
        except OSError as error:
            raise SteadybeatError(f"Cannot use the folder {folder}: {error.strerror}.") from error
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SteadybeatWarning)
            for path in filter(holds_readings, paths):
                if (origin := read_origin(path)) and origin.workout:
                    self._files[origin.device, origin.workout][path] = origin

    def keep(self, workout: Workout) -> Copy:
        """Afterwards a file holds its every second. A file that was edited is never changed."""
        files = self._files[workout.origin.device, workout.origin.workout]
        outgrown: list[Copy] = []
        for path, origin in files.items():
            had = Workout(origin, _rows_in(path))
            if whole := _joined(had, workout):
                if (whole.origin, len(whole.rows)) == (origin, len(had.rows)):
                    return Copy(path, had, "known")
                if _csv(Workout(origin, whole.rows)).startswith(read_text(path)):
                    outgrown.append(Copy(path, whole, "longer"))
        if outgrown:
            return self._write(max(outgrown, key=lambda copy: len(copy.workout.rows)))
        return self._write(Copy(self._free_name(workout.origin), workout, "new"))

    def confirm(self, copy: Copy) -> None:
        """Raises unless the file is on the disk, and reads back whole."""
        flush_to_disk(copy.path)
        if _facts(_rows_in(copy.path)) != _facts(copy.workout.rows):
            raise SteadybeatError(
                f"{copy.path} does not read back as it was written, so the device was not erased. "
                "Check the disk, or sync to another folder."
            )

    def _write(self, copy: Copy) -> Copy:
        origin = copy.workout.origin
        write_atomically(copy.path, _csv(copy.workout))
        self._files[origin.device, origin.workout][copy.path] = origin
        return copy

    def _free_name(self, origin: Origin) -> Path:
        when = f"{origin.start:%Y%m%d-%H%M%S}" if origin.start else f"undated-{origin.workout}"
        endings = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        # Whatever shares its stem would be taken for its report or its FIT file.
        taken = {path.stem.casefold() for path in self._folder.iterdir()}
        stems = (f"workout-{when}{ending}" for ending in endings)
        return self._folder / f"{next(stem for stem in stems if stem not in taken)}.csv"


def _rows_in(path: Path) -> tuple[Reading, ...]:
    """A damaged file counts for nothing, and is left as it is."""
    try:
        return tuple(read_readings(path))
    except SteadybeatError:
        return ()


def _facts(rows: tuple[Reading, ...]) -> dict[int, tuple[str, str, str]]:
    return {row.time_s: (f"{row.bpm:.1f}", row.status, row.activity) for row in rows}


def _csv(workout: Workout) -> str:
    return with_origin(Readings.from_rows(workout.rows).to_csv(), workout.origin)


def _joined(had: Workout, stored: Workout) -> Workout | None:
    """None unless `stored` agrees with `had` and at most carries it on. A name alone cannot tell
    that, since a device whose flash was wiped counts from 1 again."""
    old, new = _facts(had.rows), _facts(stored.rows)
    last_s = max(old, default=0)
    shared = [time_s for time_s in new if time_s <= last_s]
    if not shared or any(old.get(time_s) != new[time_s] for time_s in shared):
        return None
    origin = replace(had.origin, start=had.origin.start or stored.origin.start)
    return Workout(origin, had.rows + stored.rows[len(shared) :])
