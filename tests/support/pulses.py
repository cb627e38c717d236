"""Synthetic signals whose every beat is known."""

import numpy as np

from steadybeat.pipeline.samples import to_samples
from steadybeat.signals.recording import Recording, Series


def clock(seconds, rate_hz=100):
    return np.arange(round(seconds * rate_hz) + 1) / rate_hz


def beat_times(bpm, seconds, variability=0.0, seed=0):
    """`variability` is the standard deviation of the intervals over their mean."""
    count = round((seconds + 6) * bpm / 60) + 2
    intervals = 60 / bpm * (1 + variability * np.random.default_rng(seed).normal(size=count))
    return np.cumsum(intervals) - 3


def pulse(time_s, beats_s, dicrotic=0.35):
    """A steep rise, a slow fall and a second, reflected wave for each beat."""
    width_s = np.sqrt(np.diff(beats_s).mean())
    age = np.clip((time_s[:, None] - beats_s) / width_s, 0, None)
    systolic = (age / 0.16) ** 3 * np.exp(3 - 3 * age / 0.16)
    return (systolic + dicrotic * np.exp(-(((age - 0.45) / 0.1) ** 2))).sum(axis=1)


def sine(time_s, per_minute, phase=0.0):
    return np.sin(2 * np.pi * per_minute / 60 * time_s + phase)


def noise(time_s, size, seed=0):
    return np.random.default_rng(seed).normal(0, size, len(time_s))


def recording(time_s, ppg, swing_g=None, **more):
    """`swing_g` is the motion along one axis; without it there is no accelerometer."""
    if swing_g is not None:
        axes = [swing_g + 1, 0.4 * swing_g + noise(time_s, 0.003, 1), noise(time_s, 0.003, 2)]
        more["acc_g"] = Series(time_s, np.column_stack(axes))
    return Recording(ppg=Series(time_s, ppg), **more)


def samples(time_s, ppg, swing_g=None):
    return to_samples(recording(time_s, ppg, swing_g))
