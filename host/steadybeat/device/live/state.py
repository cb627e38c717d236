"""What the terminal view and the page show, in bounded memory."""

import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

import steadybeat._core as _core
from steadybeat.device.link.events import Connected, Event, LinkHealth, Lost
from steadybeat.device.protocol.payloads import Samples
from steadybeat.signals.explanations import ADVICE_FOR_DOUBT, WHY_NO_VARIABILITY, doubt_in_words
from steadybeat.signals.readings import Reading

HISTORY_S = 3600
STALE_AFTER_S = 3  # two readings missed, and the third is due
_WAVE_SAMPLES = 1000
_MOST_PERCENT = 99  # never certain
_OK_PERCENT = round(100 * _core.OK_CONFIDENCE)

_WORDS = {
    "ok": ("Good", ""),
    "uncertain": ("Uncertain", "A best guess. Wait for a good reading before you rely on it."),
    "warming_up": ("Warming up", "The first rate takes a few seconds."),
    "no_contact": ("No contact", "No skin is detected. Put the sensor on, with light pressure."),
    "sensor_fault": ("Sensor fault", "Check the sensor's wires, then run steadybeat doctor."),
    "waiting": ("Waiting", "No reading has come yet."),
}

Item = TypeVar("Item")


class Recent(Generic[Item]):
    """The latest items, for any number of readers that each remember how many they have seen."""

    def __init__(self, length: int) -> None:
        self._items: deque[Item] = deque(maxlen=length)
        self.total = 0

    def add(self, *items: Item) -> None:
        self._items.extend(items)
        self.total += len(items)

    def last(self, count: int) -> list[Item]:
        return list(islice(reversed(self._items), count))[::-1]

    def since(self, seen: int) -> list[Item]:
        return self.last(self.total - seen)


@dataclass(frozen=True)
class Now:
    """`status` is a reading's, or "waiting" or "stale". Those two come without a reading.

    `confidence_percent` is None where there is none to show.
    """

    status: str
    title: str
    advice: str
    reading: Reading | None = None
    confidence_percent: int | None = None
    variability_note: str = ""


class LiveState:
    def __init__(self, health: LinkHealth, clock: Callable[[], float] = time.monotonic) -> None:
        self.health = health
        self.device: Connected | None = None
        self.connected = False
        self.readings: Recent[Reading] = Recent(HISTORY_S)
        self.wave: Recent[tuple[float, float]] = Recent(_WAVE_SAMPLES)
        self._clock = clock
        self._arrived_s = 0.0

    def take(self, event: Event) -> None:
        match event:
            case Connected():
                self.device, self.connected = event, True
            case Lost():
                self.connected = False
            case Reading():
                self.readings.add(event)
                self._arrived_s = self._clock()
            case Samples(sensor="ppg"):
                self.wave.add(*zip(event.time_s.tolist(), event.values[:, 0].tolist(), strict=True))

    @property
    def link(self) -> str:
        if self.device is None:
            return "Connecting"
        return self.device.transport if self.connected else "Reconnecting"

    def now(self) -> Now:
        if not self.readings.total:
            return Now("waiting", *_WORDS["waiting"])
        (latest,) = self.readings.last(1)
        age_s = self._clock() - self._arrived_s
        if self.connected and age_s <= STALE_AFTER_S:
            return _explained(latest)
        was = f" It was {latest.bpm:.0f} BPM." if latest.status == "ok" else ""
        return Now("stale", "Stale", f"The last reading came {age_s:.0f} s ago.{was}")


def _explained(reading: Reading) -> Now:
    title, advice = _WORDS[reading.status]
    # Nothing is guessed for a device that sends no reason.
    if reading.doubt and reading.status in ("uncertain", "warming_up"):
        advice = ADVICE_FOR_DOUBT[reading.doubt]
        if reading.doubt != reading.status:
            title += f": {doubt_in_words(reading.doubt)}"
    note = WHY_NO_VARIABILITY if reading.rhythm == "irregular" else ""
    return Now(reading.status, title, advice, reading, _confidence_percent(reading), note)


def _confidence_percent(reading: Reading) -> int | None:
    if math.isnan(reading.bpm) or math.isnan(reading.confidence):
        return None
    percent = min(round(100 * reading.confidence), _MOST_PERCENT)
    # A high confidence that has not yet lasted would contradict the status beside it.
    return None if reading.status != "ok" and percent >= _OK_PERCENT else percent
