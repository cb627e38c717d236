"""The band-passed eight seconds before each reading, which SSA and CARMA both start from."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, detrend, sosfiltfilt

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.pipeline.baselines.resampling import Resampler
from steadybeat.signals.recording import Recording

WINDOW_S = 8
# Enough for the band, and an SVD costs a thousandth of one at the papers' 125 Hz.
RATE_HZ = 12.5
RATES_BPM = np.arange(30, 220.5, 0.5)

_BAND_HZ = (0.6, 4.0)
_OVERSAMPLING = 4
_FINE_RATE_HZ = RATE_HZ * _OVERSAMPLING
_SECONDS_AT_ONCE = 512  # bounds the memory that a long recording takes


@dataclass(frozen=True, eq=False)
class Windows:
    """Arrays are [second, channel, sample]. A PPG channel has unit variance, or is zero if flat."""

    ppg: Floats
    acc_g: Floats
    has_acc: Bools

    @property
    def motion_g(self) -> Floats:
        return np.asarray(np.sqrt(self.acc_g.var(axis=2).sum(axis=1)))


class Windower:
    def __init__(self, recording: Recording) -> None:
        assert recording.ppg is not None
        self._ppg = Resampler(recording.ppg, recording.start_s)
        self._acc = Resampler(recording.acc_g, recording.start_s) if recording.acc_g else None

    def in_batches(self, seconds: Ints) -> Iterator[Windows]:
        for first in range(0, len(seconds), _SECONDS_AT_ONCE):
            yield self.at(seconds[first : first + _SECONDS_AT_ONCE])

    def at(self, seconds: Ints) -> Windows:
        raw, _ = self._ppg.stretches(seconds, WINDOW_S, _FINE_RATE_HZ)
        ppg = raw @ _band_pass()
        size = ppg.std(axis=2, keepdims=True)
        is_flat = size <= 1e-9 * np.abs(raw).max(axis=2, keepdims=True)
        ppg /= np.where(is_flat, np.inf, size)
        if self._acc is None:
            still = np.zeros((len(seconds), 3, ppg.shape[2]))
            return Windows(ppg, still, np.zeros(len(seconds), bool))
        acc_g, whole = self._acc.stretches(seconds, WINDOW_S, _FINE_RATE_HZ)
        is_live = np.ptp(acc_g, axis=2).max(axis=1) > 1e-9
        return Windows(ppg, acc_g @ _band_pass(), whole.all(axis=1) & is_live)


def power_spectra(signals: Floats) -> Floats:
    """The power along the last axis at each of RATES_BPM."""
    cosines, sines = _sinusoids(signals.shape[-1])
    rows = signals.reshape(-1, signals.shape[-1])
    power = (rows @ cosines) ** 2 + (rows @ sines) ** 2
    return power.reshape(*signals.shape[:-1], len(RATES_BPM))


@functools.cache
def _sinusoids(length: int) -> tuple[Floats, Floats]:
    phase = 2 * np.pi * np.outer(np.arange(length) / RATE_HZ, RATES_BPM / 60)
    return np.cos(phase), np.sin(phase)


@functools.cache
def _band_pass() -> Floats:
    """Detrending, filtering both ways within the window, and thinning, as one matrix."""
    impulses = np.eye(round(WINDOW_S * _FINE_RATE_HZ))
    sections = butter(3, _BAND_HZ, "bandpass", fs=_FINE_RATE_HZ, output="sos")
    filtered = sosfiltfilt(sections, detrend(impulses), padtype="even", padlen=len(impulses) // 4)
    return np.ascontiguousarray(filtered[:, _OVERSAMPLING - 1 :: _OVERSAMPLING])
