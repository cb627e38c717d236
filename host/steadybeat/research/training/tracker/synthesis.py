"""Random synthetic motion, artefact and noise, for training scenes."""

from functools import cache

import numpy as np
from numpy.random import Generator
from scipy import fft, signal

from steadybeat.arrays import Floats
from steadybeat.research.training.tracker.sources import RATE_HZ


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def wander(rng: Generator, length: int, period_s: float) -> Floats:
    """A smooth random curve of about unit size that turns about once a period."""
    position = np.arange(length) / (period_s * RATE_HZ) + rng.random()
    index = position.astype(int)
    knots = rng.standard_normal(index[-1] + 2)
    share = position - index
    return np.asarray(knots[index] + np.diff(knots)[index] * share * share * (3 - 2 * share))


@cache
def _band_filter() -> tuple[Floats, Floats]:
    return signal.butter(2, (0.5, 4.5), "bandpass", fs=RATE_HZ)


def band_of(values: Floats) -> Floats:
    """The part that can be taken for a pulse."""
    return signal.lfilter(*_band_filter(), values - values[0], axis=0)


def unit(values: Floats) -> Floats:
    """Scaled to unit size in the band of the pulse."""
    return np.asarray(values / (band_of(values).std() + 1e-9))


def motion_g(acc_g: Floats) -> float:
    """The mean of the core's motion level."""
    seconds = acc_g[: len(acc_g) // RATE_HZ * RATE_HZ].reshape(-1, RATE_HZ, 3)
    return float(np.sqrt(seconds.var(axis=1).sum(axis=1)).mean())


def harmonics(phase: Floats, amplitudes: Floats, offsets: Floats) -> Floats:
    orders = np.arange(1, len(amplitudes) + 1)
    angles = (np.outer(orders, phase) + offsets[:, None]).astype(np.float32)
    return amplitudes @ np.sin(angles)


def phase_of(per_minute: Floats) -> Floats:
    return np.asarray(np.mod(np.cumsum(per_minute) * (2 * np.pi / 60 / RATE_HZ), 2 * np.pi))


def noise(rng: Generator, length: int) -> Floats:
    """Anything from white noise to drift, or a slipping sensor's hump in the band of the pulse."""
    hz = fft.rfftfreq(length, 1 / RATE_HZ)
    shape = (1 + (hz / log_uniform(rng, 0.05, 3)) ** 2) ** (-rng.uniform(0, 1.3))
    if rng.random() < 0.3:
        middle_hz = log_uniform(rng, 0.8, 3)
        away = (hz / middle_hz - middle_hz / (hz + 1e-3)) * log_uniform(rng, 0.6, 2.5)
        shape = (1 + away**2) ** -rng.uniform(0.5, 1.2)
    return unit(fft.irfft(fft.rfft(rng.standard_normal(length)) * shape, length))


def stray_light(rng: Generator, length: int) -> Floats:
    """Drift, or lamp flicker that aliases to outside the band of the pulse."""
    if rng.random() < 0.5:
        return log_uniform(rng, 1, 3000) * wander(rng, length, log_uniform(rng, 2, 40))
    hz = rng.uniform(0.02, 0.35) if rng.random() < 0.3 else rng.uniform(4.2, 20)
    return np.asarray(
        log_uniform(rng, 1, 300) * np.sin(2 * np.pi * hz / RATE_HZ * np.arange(length))
    )


def coloured(rng: Generator, ppg: Floats) -> Floats:
    """As another maker's filters would leave it."""
    hz = fft.rfftfreq(2 * len(ppg), 1 / RATE_HZ)
    gain = (1 + (hz / log_uniform(rng, 0.5, 3)) ** 2) ** rng.uniform(-0.5, 0.5)
    if rng.random() < 0.4:
        gain /= 1 + (hz / rng.uniform(3.5, 8)) ** 8
    if rng.random() < 0.4:
        gain *= hz**2 / (hz**2 + rng.uniform(0.1, 0.5) ** 2)
    mirrored = np.concatenate([ppg, ppg[::-1]])
    return np.asarray(fft.irfft(fft.rfft(mirrored) * gain)[: len(ppg)])


def spells(rng: Generator, length: int, share: float) -> Floats:
    """One during spells of movement, which take this share of the time, and zero between."""
    curve = wander(rng, length, log_uniform(rng, 2, 20))
    return np.asarray(np.clip(6 * (curve - np.quantile(curve, 1 - share)), 0, 1))


def rhythm(rng: Generator, length: int) -> tuple[Floats, Floats]:
    """A gait, an arm swing or pedalling: its acceleration in g, and its mark on the PPG."""
    strides = np.full(length, rng.uniform(34, 100))
    size_g = log_uniform(rng, 0.03, 1.0) if rng.random() < 0.5 else (strides[0] / 90) ** 2.5
    unsteadiness = log_uniform(rng, 0.002, 0.04) * (rng.random() < 0.85)
    strides *= 1 + unsteadiness * (wander(rng, length, 15) + 0.5 * wander(rng, length, 2))
    phase = phase_of(strides)
    count = rng.choice([1, 2, 3, 6, 6, 6])
    strength = np.exp(0.6 * rng.standard_normal(6)) * [0.8, 1, 0.25, 0.2, 0.06, 0.04]
    acc_g = np.column_stack(
        [
            harmonics(phase, strength[:count] * rng.random(count), rng.uniform(0, 7, count))
            for _ in range(3)
        ]
    )
    acc_g *= size_g / acc_g.std(axis=0).sum() * 1.7
    acc_g += size_g * log_uniform(rng, 0.01, 0.3) * rng.standard_normal((length, 3))
    if rng.random() < 0.15:
        return acc_g, unit(np.roll(acc_g @ rng.standard_normal(3), rng.integers(8)))
    count = max(count, rng.choice([1, 1, 2, 4]))
    marks = [
        harmonics(
            phase,
            np.exp(rng.standard_normal(count)) * np.array([1, 1, 0.6, 0.6, 0.25, 0.2])[:count],
            rng.uniform(0, 7, count),
        )
        for _ in range(2)
    ]
    return acc_g, unit(marks[0] + rng.uniform(0, 0.6) * wander(rng, length, 8) * marks[1])


def artefact(rng: Generator, acc_g: Floats) -> Floats:
    """What this motion might do to a PPG: linear, non-linear and unrelated parts, all drifting."""
    length = len(acc_g)
    moving = band_of(acc_g)
    moving /= moving.std() + 1e-9

    def response() -> Floats:
        lags = rng.integers(0, RATE_HZ // 4, 3)
        mixed = np.sum([np.roll(moving @ rng.standard_normal(3), lag) for lag in lags], axis=0)
        smooth = signal.lfilter([1], [1, -rng.uniform(0, 0.95)], mixed)
        return np.asarray(smooth / (smooth.std() + 1e-9))

    first, second = response(), response()
    total = first + rng.uniform(0, 0.8) * wander(rng, length, rng.uniform(3, 20)) * second
    if rng.random() < 0.7:
        bounded = np.tanh(0.6 * second)
        bent = (np.abs(first), first * bounded, first * bounded**2)[rng.integers(3)]
        total += log_uniform(rng, 0.15, 2.5) * unit(bent)
    if rng.random() < 0.7:
        effort = signal.lfilter([0.04], [1, -0.96], np.abs(moving).mean(axis=1))
        total += log_uniform(rng, 0.1, 1.5) * effort * noise(rng, length)
    return unit(total)


def mishaps(rng: Generator, ppg: Floats, effort_g: float) -> Floats:
    """Breathing, bursts, steps and clipping, each now and then."""
    length = len(ppg)
    size = band_of(ppg).std()
    ppg = ppg.copy()
    if rng.random() < 0.4:
        breaths = rng.uniform(8, 24 + 40 * min(effort_g, 1.0))
        breath = phase_of(breaths * (1 + 0.07 * wander(rng, length, 10)))
        ppg += size * log_uniform(rng, 0.2, 4) * min(1, 20 / breaths) * np.sin(breath)
    for _ in range(rng.poisson(0.5)):
        start, span = rng.integers(length), int(log_uniform(rng, 0.2, 5) * RATE_HZ)
        burst = noise(rng, 8 * RATE_HZ)[:span] * np.hanning(span)
        ppg[start : start + span] += size * log_uniform(rng, 1, 20) * burst[: length - start]
    if rng.random() < 0.15:
        ppg[rng.choice([rng.integers(1, 6), rng.integers(length)]) :] += size * rng.normal(0, 100)
    elif rng.random() < 0.08:
        ppg = np.minimum(ppg, np.quantile(ppg, rng.uniform(0.8, 0.99)))
    return ppg
