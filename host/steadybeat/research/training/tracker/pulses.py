"""Random heart rates, rhythms and pulse waves, for training scenes."""

import numpy as np
from numpy.random import Generator
from scipy import fft, signal

from steadybeat.arrays import Floats
from steadybeat.research.training.tracker.sources import RATE_HZ
from steadybeat.research.training.tracker.synthesis import (
    harmonics,
    log_uniform,
    motion_g,
    phase_of,
    unit,
    wander,
)
from steadybeat.signals.synthetic import lagging

# A little past the range that is reported, so that its ends are not rare.
LOWEST_BPM, HIGHEST_BPM = 28.0, 222.0
# Most people's rate at rest, and what full effort adds. The power is that of usual_rate.cpp.
RESTING_BPM, EFFORT_BPM, _EFFORT_POWER = 74.0, 72.0, 0.6


def heart_rate(rng: Generator, acc_g: Floats, effort: float | None = None) -> Floats:
    """Mostly what suits the effort, often right on the step rate, and sometimes anything.

    The effort runs from 0 to 1. It is the motion in g, unless it is given.
    """
    length, effort = len(acc_g), effort or min(motion_g(acc_g), 1.0)
    draw = rng.random()
    if draw < 0.25:
        lowest = LOWEST_BPM + 50 * effort
        middle = lowest + (HIGHEST_BPM - lowest) * rng.beta(0.7, 0.9)
    elif draw < 0.4 and effort > 0.1:
        per_minute = fft.rfftfreq(length, 1 / (60 * RATE_HZ))
        power = (np.abs(fft.rfft(acc_g, axis=0)) ** 2).sum(axis=1)
        power *= (per_minute > 70 + 40 * effort) & (per_minute < 200)
        middle = per_minute[power.argmax()] + rng.normal(0, 2)
    else:
        middle = (RESTING_BPM + EFFORT_BPM * effort**_EFFORT_POWER) * np.exp(
            0.2 * rng.standard_normal()
        )
    bpm = np.full(length, middle)
    if rng.random() < 0.9:
        bpm += log_uniform(rng, 1, 18) * wander(rng, length, rng.uniform(25, 70))
        bpm += log_uniform(rng, 0.3, 4) * (80 / middle) * wander(rng, length, rng.uniform(4, 10))
        if effort < 0.3 and rng.random() < 0.35:  # talking, reaching, standing up
            bpm += rng.uniform(2, 8) * min(1, middle / 70) * wander(rng, length, rng.uniform(4, 14))
        breath = phase_of(np.full(length, rng.uniform(8, 30)))
        bpm += log_uniform(rng, 0.3, 5) * (70 / middle) ** 0.5 * np.sin(breath)
    if rng.random() < 0.025:  # so that the tracker learns to recover from a lost pulse
        bpm[rng.integers(length) :] += rng.uniform(-60, 60)
    folded = LOWEST_BPM + np.abs(bpm - LOWEST_BPM)
    return np.asarray(HIGHEST_BPM - np.abs(HIGHEST_BPM - folded))


def roused(rng: Generator, bpm: Floats, spells: Floats) -> Floats:
    """The heart speeds up within seconds of each spell of movement."""
    rise_bpm = rng.uniform(5, 30) * lagging(spells, rng.uniform(3, 10), RATE_HZ)
    return np.asarray(np.minimum(bpm + rise_bpm, HIGHEST_BPM))


def pulse(rng: Generator, bpm: Floats) -> Floats:
    shape = _arterial_shape if rng.random() < 0.55 else _any_shape
    wave = harmonics(phase_of(bpm), *shape(rng, bpm.mean()))
    return unit(wave * np.exp(rng.uniform(0, 0.4) * wander(rng, len(bpm), rng.uniform(2, 12))))


def _arterial_shape(rng: Generator, bpm: float) -> tuple[Floats, Floats]:
    """A quick rise, a slow run-off, and an echo that on a finger lifts the third harmonic."""
    turning = 2 * np.pi * bpm / 60 * np.arange(1, 9)
    rise = np.exp(-0.5 * (turning * log_uniform(rng, 0.025, 0.075)) ** 2)
    run_off = 1 / (1 + 1j * turning * log_uniform(rng, 0.08, 1.0))
    echo_size = rng.uniform(0, 0.7) * min(1, 75 / bpm) ** 2
    spectrum = rise * run_off * (1 + echo_size * np.exp(-1j * turning * rng.uniform(0.24, 0.44)))
    return np.abs(spectrum), np.angle(spectrum) + np.pi / 2


def _any_shape(rng: Generator, bpm: float) -> tuple[Floats, Floats]:
    """A slow pulse has stronger harmonics, and its second can outgrow its first."""
    richness = min((75 / bpm) ** 0.9, 1.3)
    second = richness * log_uniform(rng, 0.12, 0.9)
    if bpm < 85 and rng.random() < 0.35:
        second = rng.uniform(0.9, 2.2)
    decay = richness * rng.uniform(0.15, 0.6)
    amplitudes = np.concatenate([[1], second * decay ** np.arange(4)])
    amplitudes[2:] *= rng.uniform(0.3, 1.4, 3) * (rng.random() < 0.8)
    return amplitudes, rng.uniform(0, 2 * np.pi, 5)


def beat_by_beat(rng: Generator, bpm: Floats) -> tuple[Floats, Floats]:
    """A resting pulse near that rate, built from single beats, and its rate from beat to beat."""
    time_s = np.arange(len(bpm)) / RATE_HZ
    beats = np.cumsum(bpm) / (60 * RATE_HZ)
    even_s = np.interp(np.arange(beats[-1]), beats, time_s)
    usual_s = np.diff(even_s, append=2 * even_s[-1] - even_s[-2])
    usual_s = np.pad(usual_s, len(usual_s) // 2, "edge")  # enough, however short the intervals
    intervals_s = (usual_s * _unevenness(rng, usual_s)).clip(60 / HIGHEST_BPM, 60 / LOWEST_BPM)
    beats_s = np.cumsum(intervals_s)
    beats_s -= beats_s[len(usual_s) // 4] + rng.random()
    # A heart that had less time to fill gives a smaller pulse.
    sizes = np.minimum(intervals_s / usual_s, 1.2) ** rng.uniform(0, 2)

    fine_hz = 4 * RATE_HZ
    beat = _one_beat(rng, float(np.median(usual_s)), fine_hz)
    places = np.rint(beats_s * fine_hz).astype(int) + len(beat)
    train = np.zeros(4 * len(bpm) + len(beat))
    inside = (places >= 0) & (places < len(train))
    train[places[inside]] = sizes[inside]
    wave = signal.fftconvolve(train, beat)[len(beat) : len(train) : 4]
    return unit(wave), 60 / intervals_s[np.searchsorted(beats_s, time_s).clip(max=len(beats_s) - 1)]


def _unevenness(rng: Generator, usual_s: Floats) -> Floats:
    """Each interval over its usual length: a swing with breathing, early beats, or no pattern."""
    count, draw = len(usual_s), rng.random()
    shares = 1 + log_uniform(rng, 0.005, 0.05) * rng.standard_normal(count)
    if draw < 0.6:
        swing = log_uniform(rng, 0.03, 0.25) * min(1, usual_s.mean()) ** 2
        return shares + swing * np.sin(2 * np.pi * np.cumsum(usual_s) / rng.uniform(3.5, 11))
    if draw < 0.8:
        period = rng.choice([2, 3, 0, 0, 0])
        early = np.arange(count) % period == 0 if period else rng.random(count) < 0.08
        lead = rng.uniform(0.15, 0.4) * early
        return np.asarray(shares - lead + np.roll(lead, 1))
    return np.exp(rng.uniform(0.1, 0.28) * rng.standard_normal(count))


def _one_beat(rng: Generator, period_s: float, rate_hz: int) -> Floats:
    """From a narrow spike with a tall second wave, to a broad pulse that runs off slowly."""
    age_s = np.arange(2 * rate_hz) / rate_hz
    pace = min(period_s, 1.0) ** 0.5
    width_s = pace * log_uniform(rng, 0.035, 0.11)
    beat = np.exp(-0.5 * (age_s / width_s - 3) ** 2)
    echo_s = 3 * width_s + pace * rng.uniform(0.22, 0.4)
    echo = np.exp(-0.5 * ((age_s - echo_s) / (width_s * rng.uniform(1, 1.8))) ** 2)
    beat += rng.uniform(0, 0.6) * pace**2 * echo
    # Above zero the pulse runs off slowly. Below, an amplifier's coupling makes it undershoot.
    tail = signal.lfilter([1], [1, -np.exp(-1 / (rate_hz * log_uniform(rng, 0.1, 0.45)))], beat)
    return np.asarray(beat + rng.uniform(-0.5, 1.5) * tail / tail.max())
