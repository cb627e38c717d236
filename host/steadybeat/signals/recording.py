"""Sensor samples with their times."""

import warnings
from dataclasses import dataclass, field, replace
from datetime import datetime

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.signals.names import LIGHTS

MAX_PPG_CHANNELS = 3

# Reference i is the mean rate over seconds [2i, 2i + 8).
REFERENCE_STEP_S = 2
REFERENCE_WINDOW_S = 8


@dataclass(frozen=True, eq=False)
class Series:
    """One sensor: a row of `values` for each time. A row that holds NaN is a missing sample, but
    each channel of a PPG can be missing by itself.

    For a PPG, `lights` says what each channel is: "ir", "red", "green", or "" if that is unknown.
    Red and infrared in raw counts cancel their shared motion, and give oxygen.
    """

    time_s: Floats
    values: Floats
    lights: tuple[str, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        time_s = np.asarray(self.time_s, np.float64)
        values = np.asarray(self.values)
        if values.dtype.kind != "f":
            values = values.astype(np.float64)
        if values.ndim == 1:
            values = values[:, None]
        if time_s.ndim != 1 or values.ndim != 2 or len(time_s) != len(values):
            raise SteadybeatError(
                f"A series needs one row of values for each time, but has values of shape "
                f"{values.shape} and times of shape {time_s.shape}."
            )
        if not np.isfinite(time_s).all() or (time_s[1:] < time_s[:-1]).any():
            raise SteadybeatError("The times of a series must be numbers that never fall.")
        object.__setattr__(self, "time_s", time_s)
        object.__setattr__(self, "values", values)
        object.__setattr__(self, "lights", _checked_lights(self.lights, values.shape[1]))

    @classmethod
    def at_rate(cls, values: Floats, rate_hz: float, *, lights: tuple[str, ...] = ()) -> "Series":
        """Evenly spaced samples, the first at time zero."""
        return cls(np.arange(len(values)) / rate_hz, values, lights=lights)

    def __len__(self) -> int:
        return len(self.time_s)


def has_red_and_infrared(ppg: Series) -> bool:
    return {"ir", "red"} <= set(ppg.lights)


def _checked_lights(lights: tuple[str, ...], channels: int) -> tuple[str, ...]:
    if isinstance(lights, str) or any(light not in LIGHTS for light in lights):
        raise SteadybeatError(
            f"A series cannot have the lights {lights!r}. Give one of {LIGHTS} for each channel."
        )
    if len(lights) not in (0, channels):
        # Not an error, since dataclasses.replace() with fewer channels has always worked.
        warnings.warn(
            f"A series has {channels} channels but the lights {lights!r}, so its lights are taken "
            "as unknown. Give one for each channel.",
            SteadybeatWarning,
            stacklevel=4,
        )
        return ()
    return tuple(lights) if any(lights) else ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Recording:
    """What the sensors saw, each on its own times but all on one clock.

    `ppg` has one to three channels in any unit, and `acc_g` includes gravity. `reference_bpm[i]`
    is the true mean rate over seconds [2i, 2i + 8) from the first sample, or NaN. `activity` holds
    0 to 3 for sit, stand, walk and run, or NaN, and each label stands until the next. `start` is
    the moment of the first sample, if that is known. With no time zone, it is in local time.
    """

    ppg: Series | None = None
    acc_g: Series | None = None
    gyro_dps: Series | None = None
    mag: Series | None = None
    reference_bpm: Floats | None = None
    activity: Series | None = None
    name: str = "recording"
    start: datetime | None = None

    def __post_init__(self) -> None:
        if not self._sensors:
            raise SteadybeatError(f"{self.name} holds no samples.")
        if self.ppg is not None and not 1 <= self.ppg.values.shape[1] <= MAX_PPG_CHANNELS:
            raise SteadybeatError(f"{self.name}: the PPG must have one to three channels.")
        for motion in (self.acc_g, self.gyro_dps, self.mag):
            if motion is not None and motion.values.shape[1] != 3:
                raise SteadybeatError(f"{self.name}: a motion sensor must have three axes.")

    @property
    def _sensors(self) -> list[Series]:
        return [series for series in (self.ppg, self.acc_g, self.gyro_dps, self.mag) if series]

    @property
    def start_s(self) -> float:
        return min(float(series.time_s[0]) for series in self._sensors)

    @property
    def duration_s(self) -> float:
        return max(float(series.time_s[-1]) for series in self._sensors) - self.start_s

    def with_ppg_channels(self, count: int) -> "Recording":
        """The same recording with only its first `count` PPG channels."""
        if self.ppg is None:
            return self
        ppg = replace(self.ppg, values=self.ppg.values[:, :count], lights=self.ppg.lights[:count])
        return replace(self, ppg=ppg)
