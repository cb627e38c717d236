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


def breathing_beats(bpm, seconds, swing, breaths_per_minute, seed=0):
    """Each breath swings the intervals by the share `swing`, beside a little chance."""
    rng, beats_s = np.random.default_rng(seed), [-3.0]
    while beats_s[-1] < seconds + 3:
        share = 1 + swing * sine(beats_s[-1], breaths_per_minute, seed) + rng.normal(0, 0.015)
        beats_s.append(beats_s[-1] + 60 / bpm * share)
    return np.array(beats_s)


def irregular_beats(bpm, seconds, seed=0):
    """No interval says anything about the next."""
    shares = np.random.default_rng(seed).lognormal(-0.02, 0.2, round((seconds + 12) * bpm / 55))
    return np.cumsum(np.maximum(60 / bpm * shares, 0.3)) - 3


def paired_beats(bpm, seconds, short_share=0.67):
    """Every other beat comes after only this share of the mean interval."""
    shares = np.resize([short_share, 2 - short_share], round((seconds + 8) * bpm / 60))
    return np.cumsum(60 / bpm * shares) - 3


def filled_pulse(time_s, beats_s):
    """Beats of one width, each as strong as the heart had time to fill."""
    sizes = np.clip(np.diff(beats_s) / np.diff(beats_s).mean(), 0, 1.2) ** 1.3
    age_s = np.clip(time_s[:, None] - beats_s[1:], 0, None)
    systolic = (age_s / 0.13) ** 3 * np.exp(3 - 3 * age_s / 0.13)
    return (systolic + 0.3 * np.exp(-(((age_s - 0.38) / 0.08) ** 2))) @ sizes


def sharp_pulse(time_s, beats_s, second=0.45, delay_s=0.35):
    """A narrow peak that falls as steeply as it rose, a large second wave, and a trough."""
    age_s = time_s[:, None] - beats_s

    def bump(at_s, width_s):
        return np.exp(-(((age_s - at_s) / width_s) ** 2)).sum(axis=1)

    return bump(0, 0.09) + second * bump(delay_s, 0.1) - 0.25 * bump(0.6 * delay_s + 0.2, 0.25)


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
