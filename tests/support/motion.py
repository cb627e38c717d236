"""Synthetic wrist acceleration, crude but unmistakable, for tests that need no data set."""

import numpy as np

from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording, Series

# The direction of gravity, steps a second, and the size of a step in g.
_MOTIONS = {
    "sit": ((0.05, 0.3, 0.95), 0.0, 0.0),
    "stand": ((0.97, 0.2, 0.1), 0.0, 0.0),
    "walk": ((0.95, 0.28, 0.1), 1.8, 0.25),
    "run": ((0.2, 0.95, 0.2), 2.7, 1.2),
}


def acceleration(label, time_s, seed=0):
    down, step_hz, step_g = _MOTIONS[label]
    phase = 2 * np.pi * step_hz * time_s
    bounce = 1 + step_g * (np.sin(phase) + 0.2 * np.sin(2 * phase))
    swing = 0.5 * step_g * np.sin(phase / 2)
    noise = np.random.default_rng(seed).normal(0, 0.004, (len(time_s), 3))
    return np.outer(bounce, down) + np.outer(swing, np.cross(down, (0, 0, 1))) + noise


def workout(labels=ACTIVITIES, seconds=10, rate_hz=50, nine_axes=False):
    """Each activity in turn, labelled."""
    time_s = np.arange(round(len(labels) * seconds * rate_hz) + 1) / rate_hz
    parts = np.array_split(time_s, len(labels))
    acc_g = np.concatenate([acceleration(*pair) for pair in zip(labels, parts, strict=True)])
    codes = np.repeat([ACTIVITIES.index(label) for label in labels], [len(p) for p in parts])
    return Recording(
        acc_g=Series(time_s, acc_g),
        gyro_dps=Series(time_s, 90 * acc_g[:, ::-1]) if nine_axes else None,
        mag=Series(time_s, 40 + acc_g) if nine_axes else None,
        activity=Series(time_s, codes),
    )
