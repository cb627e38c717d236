"""Random synthetic pulses, motion, artefact and noise, for training scenes."""

from functools import cache

import numpy as np
from numpy.random import Generator
from scipy import fft, signal

from steadybeat.arrays import Floats
from steadybeat.research.training.tracker.sources import RATE_HZ

# A little past the range that is reported, so that its ends are not rare.
LOWEST_BPM, HIGHEST_BPM = 28.0, 222.0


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


def _harmonics(phase: Floats, amplitudes: Floats, offsets: Floats) -> Floats:
    orders = np.arange(1, len(amplitudes) + 1)
    angles = (np.outer(orders, phase) + offsets[:, None]).astype(np.float32)
    return amplitudes @ np.sin(angles)


def _phase(per_minute: Floats) -> Floats:
    return np.asarray(np.mod(np.cumsum(per_minute) * (2 * np.pi / 60 / RATE_HZ), 2 * np.pi))


def heart_rate(rng: Generator, acc_g: Floats) -> Floats:
    """Mostly what suits the effort, often right on the step rate, and sometimes anything."""
    length, effort = len(acc_g), min(motion_g(acc_g), 1.0)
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
        middle = (74 + 72 * effort**0.6) * np.exp(0.2 * rng.standard_normal())
    bpm = np.full(length, middle)
    if rng.random() < 0.9:
        bpm += log_uniform(rng, 1, 18) * wander(rng, length, rng.uniform(25, 70))
        bpm += log_uniform(rng, 0.3, 4) * (80 / middle) * wander(rng, length, rng.uniform(4, 10))
        breath = _phase(np.full(length, rng.uniform(8, 30)))
        bpm += log_uniform(rng, 0.3, 5) * (70 / middle) ** 0.5 * np.sin(breath)
    if rng.random() < 0.025:  # so that the tracker learns to recover from a lost pulse
        bpm[rng.integers(length) :] += rng.uniform(-60, 60)
    folded = LOWEST_BPM + np.abs(bpm - LOWEST_BPM)
    return np.asarray(HIGHEST_BPM - np.abs(HIGHEST_BPM - folded))


def pulse(rng: Generator, bpm: Floats) -> Floats:
    shape = _arterial_shape if rng.random() < 0.55 else _any_shape
    wave = _harmonics(_phase(bpm), *shape(rng, bpm.mean()))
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


def noise(rng: Generator, length: int) -> Floats:
    """Anything from white noise to drift."""
    hz = fft.rfftfreq(length, 1 / RATE_HZ)
    shape = (1 + (hz / log_uniform(rng, 0.05, 3)) ** 2) ** (-rng.uniform(0, 1.3))
    return unit(fft.irfft(fft.rfft(rng.standard_normal(length)) * shape, length))


def stray_light(rng: Generator, length: int) -> Floats:
    """Drift, or lamp flicker that aliases to outside the band of the pulse."""
    if rng.random() < 0.5:
        return log_uniform(rng, 1, 3000) * wander(rng, length, log_uniform(rng, 2, 40))
    hz = rng.uniform(0.02, 0.35) if rng.random() < 0.3 else rng.uniform(4.2, 20)
    return np.asarray(
        log_uniform(rng, 1, 300) * np.sin(2 * np.pi * hz / RATE_HZ * np.arange(length))
    )


def rhythm(rng: Generator, length: int) -> tuple[Floats, Floats]:
    """A gait, an arm swing or pedalling: its acceleration in g, and its mark on the PPG."""
    strides = np.full(length, rng.uniform(34, 100))
    size_g = log_uniform(rng, 0.03, 1.0) if rng.random() < 0.5 else (strides[0] / 90) ** 2.5
    unsteadiness = log_uniform(rng, 0.002, 0.04) * (rng.random() < 0.85)
    strides *= 1 + unsteadiness * (wander(rng, length, 15) + 0.5 * wander(rng, length, 2))
    phase = _phase(strides)
    count = rng.choice([1, 2, 3, 6, 6, 6])
    strength = np.exp(0.6 * rng.standard_normal(6)) * [0.8, 1, 0.25, 0.2, 0.06, 0.04]
    acc_g = np.column_stack(
        [
            _harmonics(phase, strength[:count] * rng.random(count), rng.uniform(0, 7, count))
            for _ in range(3)
        ]
    )
    acc_g *= size_g / acc_g.std(axis=0).sum() * 1.7
    acc_g += size_g * log_uniform(rng, 0.01, 0.3) * rng.standard_normal((length, 3))
    if rng.random() < 0.15:
        return acc_g, unit(np.roll(acc_g @ rng.standard_normal(3), rng.integers(8)))
    count = max(count, rng.choice([1, 1, 2, 4]))
    marks = [
        _harmonics(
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
        breath = _phase(breaths * (1 + 0.07 * wander(rng, length, 10)))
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
