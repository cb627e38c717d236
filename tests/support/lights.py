"""Red and infrared with a known rate. Sizes are shares of a light's level."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import signal

from steadybeat import Recording, Series, replay
from support.signals import clock, hiss, wave, worn

RATE_HZ = 50
INFRARED, RED = 0, 1
LEVELS = (105_000, 72_000)
ONSET_S, SECONDS = 30, 120


def ratio_at(spo2):
    """The inverse of Maxim's curve."""
    return max(np.roots([-45.060, 30.354, 94.845 - spo2]))


@dataclass(frozen=True)
class Scene:
    recording: Recording
    bpm: np.ndarray  # for each second: the mean of the window that ends there

    @property
    def time_s(self):
        return self.recording.ppg.time_s

    def changed(self, change):
        """`change` edits a copy of the counts in place."""
        values = self.recording.ppg.values.copy()
        change(self.time_s, values)
        ppg = replace(self.recording.ppg, values=values)
        return replace(self, recording=replace(self.recording, ppg=ppg))

    def only(self, channel):
        ppg = Series(self.time_s, self.recording.ppg.values[:, channel])
        return replace(self, recording=replace(self.recording, ppg=ppg))

    def figures(self, readings=None, after_s=12, **options):
        """The mean error, and the share that is both ok and within 10 BPM."""
        readings = readings or replay(self.recording, **options)
        error_bpm = np.abs(np.nan_to_num(readings.bpm, nan=80) - self.bpm)
        good = (readings.status == "ok") & (error_bpm <= 10)
        return error_bpm[after_s:].mean(), good[after_s:].mean()


def scene(pulse, ratio=0.5, stride=0.0, slip=0.0, onset_s=ONSET_S, seconds=SECONDS, seed=0):
    """From `onset_s` on, `stride` follows the accelerometer and `slip` does not. Both lights share
    them by a factor that wanders, and a fiftieth as much is infrared's alone."""
    time_s = clock(seconds, RATE_HZ)
    moving = (time_s >= onset_s) * float(stride + slip > 0)
    bpm = 72 + 45 * np.clip((time_s - onset_s) / 45, 0, 1) * moving
    band = signal.butter(2, (1, 3), "bandpass", fs=RATE_HZ, output="sos")
    loose, own = (signal.sosfilt(band, hiss(time_s, 3.3, seed + n)) for n in (1, 2))
    steps = wave(time_s, 150, (1.0, 0.3))
    motion = moving * (stride * np.roll(steps, 3) + slip * loose)
    factor = 1.05 + 0.1 * np.sin(2 * np.pi * time_s / 37 + seed)
    blood = pulse * wave(time_s, bpm)
    swings = [blood + motion + moving * (stride + slip) / 50 * own, ratio * blood + motion / factor]
    counts = np.column_stack(
        [
            level * np.exp(-swing) + hiss(time_s, 3, seed + 3 + n)
            for n, (level, swing) in enumerate(zip(LEVELS, swings, strict=True))
        ]
    )
    recording = worn(time_s, counts, 0.8 * moving * steps, seed)
    ppg = replace(recording.ppg, lights=("ir", "red"))
    ends = np.arange(1, seconds + 1) * RATE_HZ
    means = [bpm[max(end - 8 * RATE_HZ, 0) : end].mean() for end in ends]
    return Scene(replace(recording, ppg=ppg), np.array(means))


def wrist(**changes):
    return scene(**{"pulse": 0.0004, "stride": 0.003, "slip": 0.003} | changes)


def finger(**changes):
    return scene(**{"pulse": 0.01} | changes)
