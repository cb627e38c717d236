"""Packets in, events out: each once, in order, and on a clock that never runs back."""

import math
import time
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import replace

from steadybeat.device.link.events import Connected, Event, LinkHealth, Listener, Lost, Restarted
from steadybeat.device.protocol.ble import HeartRate
from steadybeat.device.protocol.payloads import (
    SAMPLE_SEQUENCE_MODULUS,
    SAMPLE_TIME_WRAP_S,
    Diagnostics,
    Extras,
    Samples,
)
from steadybeat.signals.readings import Reading

_REMEMBERED_PACKETS = 64
_MOST_HELD_PACKETS = 2000


class Receiver:
    """Times are the device's seconds since it started. If it restarts they carry on, with a gap
    as long as the silence was. Extras come just before their reading, and are joined to it. A
    reading never waits for them."""

    def __init__(self, *listeners: Listener, clock: Callable[[], float] = time.monotonic) -> None:
        self.health = LinkHealth()
        self.listeners = list(listeners)
        self.is_connected = False
        self.has_connected = False
        self._clock = clock
        self._recent: deque[Hashable] = deque(maxlen=_REMEMBERED_PACKETS)
        self._offset_s = 0
        self._reading_s: int | None = None
        self._reading_arrived_s = 0.0
        self._extras: Extras | None = None
        self._sequence: int | None = None
        self._sample_s: dict[str, float] = {}
        # Only a reading can tell whether the device has restarted, so samples may wait for one.
        self._held: deque[Samples] = deque(maxlen=_MOST_HELD_PACKETS)
        self._holding = True
        self._strap_start_s = 0.0
        self._strap_intervals_ms: tuple[float, ...] = ()

    def connected(self, device: Connected) -> None:
        self.health.reconnections += self.has_connected
        self.is_connected = self.has_connected = self._holding = True
        self._sequence = self._extras = None
        self._held.clear()
        self._recent.clear()
        self._tell(device)

    def lost(self, reason: str) -> None:
        if self.is_connected:
            self.is_connected = False
            self._tell(Lost(reason))

    def take(self, message: Reading | Extras | Samples | HeartRate | Diagnostics) -> None:
        match message:
            case Samples():
                if self._is_new((message.sequence, message.time_s[0])):
                    self._take_samples(message)
            case Reading():
                if self._is_new(message.to_csv_row()):
                    self._take_reading(message)
            case Extras():
                self._extras = message
            case HeartRate():
                self._take_strap(message)
            case Diagnostics():
                self._tell(message)

    def _tell(self, event: Event) -> None:
        for listener in self.listeners:
            listener(event)

    def _is_new(self, packet: Hashable) -> bool:
        if packet in self._recent:
            self.health.doubled += 1
            return False
        self._recent.append(packet)
        self.health.received += 1
        return True

    def _take_reading(self, reading: Reading) -> None:
        if self._reading_s is not None:
            if reading.time_s <= self._reading_s:
                self._carry_on_from(self._reading_s, reading.time_s)
            else:
                self.health.lost += reading.time_s - self._reading_s - 1
        self._reading_s, self._reading_arrived_s = reading.time_s, self._clock()
        self._holding = False
        for samples in sorted(self._held, key=lambda samples: samples.time_s[0]):
            self._pass_on(samples, reading.time_s)
        self._held.clear()
        time_s = reading.time_s + self._offset_s
        extras, self._extras = self._extras, None
        if extras and extras.time_s == reading.time_s:
            reading = extras.joined_to(reading)
            self._tell(replace(extras, time_s=time_s))
        self._tell(replace(reading, time_s=time_s))

    def _carry_on_from(self, before_s: int, now_s: int) -> None:
        # Samples run up to a second either side of a reading, and the two runs must not overlap.
        silence_s = max(round(self._clock() - self._reading_arrived_s), 3)
        self._offset_s += before_s + silence_s - now_s
        self._sample_s.clear()
        self.health.restarts += 1
        self._tell(Restarted())

    def _take_samples(self, samples: Samples) -> None:
        if not self._holding and self._reading_s is not None:
            samples = _unwrapped(samples, self._reading_s)
            if samples.time_s[0] < self._sample_s.get(samples.sensor, 0) - 1:
                self._holding, self._sequence = True, None
        if self._sequence is not None:
            self.health.lost += (samples.sequence - self._sequence - 1) % SAMPLE_SEQUENCE_MODULUS
        self._sequence = samples.sequence
        if self._holding or self._reading_s is None:
            self._held.append(samples)
        else:
            self._pass_on(samples, self._reading_s)

    def _pass_on(self, samples: Samples, near_s: int) -> None:
        samples = _unwrapped(samples, near_s)
        if samples.time_s[0] > self._sample_s.get(samples.sensor, -1):
            self._sample_s[samples.sensor] = samples.time_s[-1]
            if self._offset_s:
                samples = replace(samples, time_s=samples.time_s + self._offset_s)
            self._tell(samples)

    def _take_strap(self, rate: HeartRate) -> None:
        """A strap has no clock and keeps its own pace. It gets at most one reading a second."""
        self.health.received += 1
        if self._reading_s is None:
            self._reading_s, self._strap_start_s = 0, self._clock() - 1
        elapsed_s = self._clock() - self._strap_start_s
        self._strap_intervals_ms += rate.rr_ms
        if elapsed_s < self._reading_s + 0.1:
            return
        # Jitter of under a second neither repeats a second nor skips one.
        self._reading_s = max(self._reading_s + 1, math.floor(elapsed_s))
        status = "no_contact" if rate.contact is False else "ok" if rate.bpm else "warming_up"
        bpm = float(rate.bpm) if status == "ok" else math.nan
        intervals_ms, self._strap_intervals_ms = self._strap_intervals_ms, ()
        self._tell(Reading(self._reading_s, bpm, math.nan, status, "", "", intervals_ms))


def _unwrapped(samples: Samples, near_s: int) -> Samples:
    wraps = round((near_s - float(samples.time_s[0])) / SAMPLE_TIME_WRAP_S)
    if wraps <= 0:
        return samples
    return replace(samples, time_s=samples.time_s + wraps * SAMPLE_TIME_WRAP_S)
