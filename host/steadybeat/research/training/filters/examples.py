"""Synthetic recordings for what the public data lacks: no pulse at all, and unusual pulses."""

from collections.abc import Callable

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.signals.recording import Recording, Series

_RATE_HZ = 50
_TIME_S = np.arange(24 * _RATE_HZ + 1) / _RATE_HZ
_SENSOR_NOISE_G = 0.003

# The PPG, the acceleration, and the true rate or NaN.
_Example = tuple[Floats, Floats, float]


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _noise(rng: np.random.Generator, corner_hz: float, order: float = 1) -> Floats:
    """Unit variance, flat up to the corner."""
    hz = np.fft.rfftfreq(len(_TIME_S), 1 / _RATE_HZ)
    white = np.fft.rfft(rng.normal(size=len(_TIME_S)))
    noise = np.fft.irfft(white / np.hypot(1, hz / corner_hz) ** order, len(_TIME_S))
    return np.asarray((noise - noise.mean()) / noise.std())


def _phase(rng: np.random.Generator, per_minute: float, wander: float) -> Floats:
    hz = per_minute / 60 * (1 + wander * _noise(rng, 0.3, 2))
    return 2 * np.pi * np.cumsum(hz) / _RATE_HZ


def _wave(rng: np.random.Generator, phase: Floats, amplitudes: list[float] | Floats) -> Floats:
    harmonics = np.arange(1, len(amplitudes) + 1)
    offsets = rng.uniform(0, 2 * np.pi, len(amplitudes))
    return np.asarray(np.sin(np.outer(phase, harmonics) + offsets) @ amplitudes)


def _still(rng: np.random.Generator) -> Floats:
    return rng.normal(0, _SENSOR_NOISE_G, (len(_TIME_S), 3))


def _resting_pulse(rng: np.random.Generator) -> _Example:
    bpm = _log_uniform(rng, 33, 215)
    second = rng.uniform(0.8, 1.8) if rng.random() < 0.15 and bpm < 110 else rng.uniform(0, 0.6)
    phase = _phase(rng, bpm, rng.uniform(0, 0.06) * min(1, 60 / bpm))
    ppg = _wave(rng, phase, [1, second, rng.uniform(0, 0.2)])
    ppg += rng.uniform(0, 1) * _noise(rng, 0.15, 3) + _log_uniform(rng, 0.01, 0.3) * _noise(rng, 20)
    return ppg, _still(rng), bpm


def _noise_alone(rng: np.random.Generator) -> _Example:
    return _noise(rng, _log_uniform(rng, 0.05, 20), rng.uniform(0.5, 3)), _still(rng), np.nan


def _drift_alone(rng: np.random.Generator) -> _Example:
    drift = _wave(rng, _phase(rng, rng.uniform(3, 26), 0.1), [1])
    return drift + _log_uniform(rng, 0.001, 1) * _noise(rng, 20), _still(rng), np.nan


def _shaken_light(rng: np.random.Generator) -> _Example:
    phase = _phase(rng, _log_uniform(rng, 35, 240), rng.uniform(0, 0.04))
    profile = rng.random(4) ** 2 * np.array([1, 1, 0.4, 0.3]) * [1, *(rng.random(3) < 0.6)]
    motion = np.column_stack([_wave(rng, phase, profile * rng.random(4)) for _ in range(3)])
    motion /= motion.std()
    light = _wave(rng, phase, profile * rng.random(4))
    if rng.random() < 0.2:  # light that follows the size of the motion has twice its rate
        light = light**2
    light = light / light.std() + _log_uniform(rng, 0.01, 0.5) * _noise(rng, 5)
    return light, _log_uniform(rng, 0.02, 1) * motion + _still(rng), np.nan


_KINDS: dict[str, Callable[[np.random.Generator], _Example]] = {
    "resting pulse": _resting_pulse,
    "noise": _noise_alone,
    "drift": _drift_alone,
    "shaken light": _shaken_light,
}
EXAMPLE_KINDS = tuple(_KINDS)


def make_example(kind: str, rng: np.random.Generator) -> tuple[Recording, float]:
    """A recording of 24 s, and its rate, which is NaN when it has no pulse."""
    ppg, motion_g, bpm = _KINDS[kind](rng)
    recording = Recording(
        ppg=Series(_TIME_S, ppg), acc_g=Series(_TIME_S, motion_g + np.array([0, 0, 1])), name=kind
    )
    return recording, bpm
