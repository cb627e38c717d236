"""From the records of a log to its workouts, each dated if it can be."""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta

from steadybeat.device.origin import settings_words
from steadybeat.device.protocol.log import LogRecord
from steadybeat.signals.origin import Origin
from steadybeat.signals.readings import Reading

# A bright desk is `uncertain` for 40 s before the sensor falls asleep.
_SHORTEST_WITHOUT_PULSE_S = 60


@dataclass(frozen=True)
class Workout:
    """`time_s` is 1 in its first second, also if the device has since overwritten that."""

    origin: Origin
    rows: tuple[Reading, ...]

    @property
    def was_worn(self) -> bool:
        has_pulse = any(row.status == "ok" for row in self.rows)
        return has_pulse or len(self.rows) >= _SHORTEST_WITHOUT_PULSE_S


def workouts_in(records: Iterable[LogRecord], device: str) -> list[Workout]:
    """Oldest first."""
    in_order = sorted(records, key=lambda record: record.number)
    boots = itertools.groupby(in_order, lambda record: record.boot)
    return [workout for _, boot in boots for workout in _of_one_boot(list(boot), device)]


def _of_one_boot(records: list[LogRecord], device: str) -> Iterator[Workout]:
    dated = [record for record in records if record.device_start]
    with_seconds = (record for record in records if record.seconds)
    for workout_s, group in itertools.groupby(with_seconds, lambda record: record.workout_s):
        parts = list(group)
        first = parts[0]
        # The clock as it was set last before the workout, or else first after its start.
        clock = next((each.device_start for each in dated if each.number >= first.number), None)
        origin = Origin(
            start=clock + timedelta(seconds=workout_s - 1) if clock else None,
            device=device,
            firmware=first.firmware_version,
            settings=settings_words(first.settings),
            workout=f"b{first.boot}-s{workout_s}",
        )
        rows = {row.time_s: row for part in parts for row in _rows(part)}
        yield Workout(origin, tuple(rows[time_s] for time_s in sorted(rows)))


def _rows(record: LogRecord) -> Iterator[Reading]:
    for time_s, second in enumerate(record.seconds, record.first_s - record.workout_s + 1):
        bpm = second.tenths_of_bpm / 10 or math.nan
        yield Reading(time_s, bpm, math.nan, second.status, second.activity, "")
