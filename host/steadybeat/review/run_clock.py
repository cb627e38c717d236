"""A run's times in words: by the clock if it is dated, and otherwise from its start."""

import itertools
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

MOST_TICKS = 6
TICK_STEPS_S = (1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200)
_DAY_S = 86400
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def clock(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"


@dataclass(frozen=True)
class RunClock:
    """It keeps the zone that `start` has throughout, whatever the zone of this computer."""

    start: datetime | None

    @property
    def start_s(self) -> int:
        """What that clock showed at the start, in seconds from 1970. Zero if undated."""
        if self.start is None:
            return 0
        return (self.start.replace(tzinfo=None) - datetime(1970, 1, 1)) // timedelta(seconds=1)

    @property
    def zone(self) -> str:
        offset = f"{self.start:%z}" if self.start else ""
        if not offset:
            return "local time"
        return "UTC" if offset == "+0000" else f"UTC{offset[:3]}:{offset[3:5]}"

    @property
    def axis_title(self) -> str:
        return f"By the clock, in {self.zone}" if self.start else "Time from the start, undated"

    def _date_and_time(self, time_s: int) -> list[str]:
        # Not datetime's sum, which fails for a start that is late in the year 9999.
        return str(np.datetime64(self.start_s + time_s, "s")).split("T")

    def in_full(self, time_s: int) -> str:
        return f"{' '.join(self._date_and_time(time_s))} {self.zone}" if self.start else "undated"

    def day(self, time_s: int) -> str:
        *_, month, day = self._date_and_time(time_s)[0].split("-")
        return f"{int(day)} {_MONTHS[int(month) - 1]}"

    def time(self, time_s: int) -> str:
        return self._date_and_time(time_s)[1] if self.start else clock(time_s)

    def moment(self, time_s: int, last_s: int) -> str:
        """With its day, if a run that ends at `last_s` passes midnight."""
        if self.start and self.start_s // _DAY_S != (self.start_s + last_s) // _DAY_S:
            return f"{self.day(time_s)} {self.time(time_s)}"
        return self.time(time_s)

    def ticks(self, from_s: int, to_s: int) -> list[tuple[int, str]]:
        """At round times. A second line names the day, at the first tick and when it changes."""
        steps_s = itertools.chain(TICK_STEPS_S, itertools.count(_DAY_S, _DAY_S))
        step_s = next(step for step in steps_s if to_s - from_s <= step * MOST_TICKS)
        times_s = range(from_s + -(self.start_s + from_s) % step_s, to_s + 1, step_s)
        if self.start is None:
            return [(time_s, clock(time_s)) for time_s in times_s]
        ticks: list[tuple[int, str]] = []
        for time_s in times_s:
            label = self.time(time_s)[: 8 if step_s < 60 else 5]
            if not ticks or self.day(time_s) != self.day(time_s - step_s):
                label += f"\n{self.day(time_s)}"
            ticks.append((time_s, label))
        return ticks
