"""Writing a device's readings, or its raw samples, to a CSV as each packet comes."""

import math
from collections import deque
from collections.abc import Iterable
from pathlib import Path

from steadybeat.device.link.events import Connected, Event
from steadybeat.device.live.cues import LABELS, UNLABELLED, Cue
from steadybeat.device.live.origin_file import OriginFile
from steadybeat.device.live.running import Finished
from steadybeat.device.protocol.payloads import Samples
from steadybeat.device.protocol.usb import Raw
from steadybeat.errors import SteadybeatError
from steadybeat.recordings.table.options import MOTION_ROLES
from steadybeat.signals.readings import CSV_HEADER, Reading

# Each sensor's columns, and a format that keeps the device's resolution.
_SENSORS = {
    "ppg": (("ppg", "ppg2"), ".0f"),
    "acc_g": (MOTION_ROLES["acc"], ".4f"),
    "gyro_dps": (MOTION_ROLES["gyro"], ".2f"),
    "mag": (MOTION_ROLES["mag"], ".2f"),
}
_LIGHTS = ("ir", "red")


class ReadingsFile(OriginFile):
    def __init__(self, path: Path, *, overwrite: bool) -> None:
        super().__init__(path, CSV_HEADER, overwrite=overwrite)

    def take(self, event: Event) -> None:
        if isinstance(event, Connected):
            self.device = event
        elif isinstance(event, Reading):
            self.append([event.to_csv_row()], event.time_s)


class Recorder:
    """Each row holds one sensor's sample, a label or a reference rate. Time starts at the first
    sample. After `limit_s`, `take` raises Finished.

    `ppg` is infrared. With red, the columns `ir` and `red` at the end name both lights. If red may
    have no gaps, it is in `ppg2` too.
    """

    def __init__(
        self,
        path: Path,
        raw: Raw = Raw.ON,
        *,
        cues: Iterable[Cue] = (),
        limit_s: float = math.inf,
        overwrite: bool = False,
    ) -> None:
        self.path, self.raw = path, raw
        self._columns = [
            "ppg",
            *(["ppg2"] if Raw.RED in raw and Raw.RED_GAPS not in raw else []),
            *MOTION_ROLES["acc"],
            *(MOTION_ROLES["gyro"] if Raw.GYROSCOPE in raw else []),
            *(MOTION_ROLES["mag"] if Raw.MAGNETOMETER in raw else []),
            "ref_bpm",
            "activity",
            *(_LIGHTS if Raw.RED in raw else []),
        ]
        self._file = OriginFile(path, self._header(), overwrite=overwrite)
        self._cues = deque(sorted(cues, key=lambda cue: cue.time_s))
        self._limit_s = limit_s
        self._start_s: float | None = None
        self._reference_s = -math.inf
        self._label_s = 0.0
        self._seconds_of: dict[str, float] = {}
        self.elapsed_s = 0.0
        self.label = UNLABELLED
        self.prompt = ""
        self.sensors: set[str] = set()
        self.references = 0
        self._has_red = False

    def take(self, event: Event) -> None:
        if isinstance(event, Connected) and event.is_strap:
            raise SteadybeatError(
                f"{event.name} sends a rate but no raw samples. Record from a Steadybeat, and "
                "name this device with --strap."
            )
        if isinstance(event, Connected):
            self._file.device = event
        if isinstance(event, Connected) and not event.carries_red and self._start_s is None:
            self._columns = [column for column in self._columns if column not in _LIGHTS]
            self._file.header = self._header()
        if isinstance(event, Samples) and _SENSORS[event.sensor][0][0] in self._columns:
            self._write_samples(event)

    def take_from_strap(self, event: Event) -> None:
        """A strap has no clock, so its rate gets the time of the device's latest sample."""
        if isinstance(event, Connected) and not event.is_strap:
            raise SteadybeatError(f"{event.name} is a Steadybeat. Give --strap a chest strap.")
        if isinstance(event, Reading) and self._start_s is not None:
            self._write_reference(self.elapsed_s, event.bpm)

    def mark(self, label: str) -> None:
        """Labels what comes from now on."""
        if label not in LABELS:
            raise ValueError(f"{label!r} is not a label")
        if self._start_s is None:
            self._cues = deque(sorted([*self._cues, Cue(0, label)], key=lambda cue: cue.time_s))
        else:
            self._write_label(self.elapsed_s, label)

    @property
    def seconds_to_next_prompt(self) -> float:
        due_s = next((cue.time_s for cue in self._cues if cue.prompt), self._limit_s)
        return min(due_s, self._limit_s) - self.elapsed_s

    @property
    def lacks_red(self) -> bool:
        """Whether the file has a column for red, and nothing in it."""
        return "red" in self._columns and not self._has_red

    def labelled_seconds(self) -> dict[str, float]:
        seconds = dict(self._seconds_of)
        seconds[self.label] = seconds.get(self.label, 0) + self.elapsed_s - self._label_s
        return {label: time_s for label, time_s in seconds.items() if label != UNLABELLED}

    def close(self) -> None:
        self._file.close()

    def _write_samples(self, samples: Samples) -> None:
        if self._start_s is None:
            self._start_s = float(samples.time_s[0])
        times_s = (samples.time_s - self._start_s).tolist()
        rows = [
            self._sample_row(time_s, samples.sensor, values)
            for time_s, values in zip(times_s, samples.values.tolist(), strict=True)
            if time_s >= 0
        ]
        self._file.append(list(filter(None, rows)), times_s[-1])
        self.sensors.add(samples.sensor)
        self._has_red = self._has_red or samples.has_red
        self.elapsed_s = max(self.elapsed_s, times_s[-1])
        while self._cues and self._cues[0].time_s <= self.elapsed_s:
            cue = self._cues.popleft()
            self.prompt = cue.prompt or self.prompt
            self._write_reference(cue.time_s, cue.ref_bpm)
            if cue.label:
                self._write_label(max(cue.time_s, self._label_s), cue.label)
        if self.elapsed_s >= self._limit_s:
            raise Finished

    def _write_label(self, time_s: float, label: str) -> None:
        if label != self.label:
            self._file.append([self._row(time_s, {"activity": label})], self.elapsed_s)
            before_s = self._seconds_of.get(self.label, 0)
            self._seconds_of[self.label] = before_s + time_s - self._label_s
            self.label, self._label_s = label, time_s

    def _write_reference(self, time_s: float, bpm: float) -> None:
        if bpm > 0 and time_s > self._reference_s:  # time stands still while the device is away
            self._file.append([self._row(time_s, {"ref_bpm": f"{bpm:.5g}"})], self.elapsed_s)
            self._reference_s = time_s
            self.references += 1

    def _sample_row(self, time_s: float, sensor: str, values: list[float]) -> str:
        columns, spec = _SENSORS[sensor]
        texts = ["" if math.isnan(value) else format(value, spec) for value in values]
        cells = dict(zip(columns, texts, strict=False))  # red may not have been sent
        if sensor == "ppg":
            if "ppg2" in self._columns and not cells.get("ppg2"):
                return ""
            cells.update(zip(_LIGHTS, texts, strict=False))
        return self._row(time_s, cells)

    def _header(self) -> str:
        return ",".join(["time_s", *self._columns])

    def _row(self, time_s: float, cells: dict[str, str]) -> str:
        return f"{time_s:.4f},{','.join(cells.get(column, '') for column in self._columns)}"
