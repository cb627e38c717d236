"""The paper's estimators as docs/paper-filters.md describes them, in NumPy and SciPy."""

import numpy as np
from scipy.signal import detrend, find_peaks

RATE_HZ = 25
HZ = np.fft.rfftfreq(256, 1 / RATE_HZ)
IN_BAND = (HZ >= 0.5) & (HZ <= 4)


def spectral_peaks(magnitude):
    spectrum = magnitude * IN_BAND / magnitude[IN_BAND].max()
    return {k: spectrum[k] for k in find_peaks(spectrum, height=0.2)[0]}


def cut(ppg, acc, column, match_bins):
    spectrum = np.fft.rfft(ppg, 256)
    divisor = np.select(
        [HZ < 0.5, HZ < 1.33, HZ > 4], [column.r_low, column.r_mid, column.r_high], 1.0
    )
    acc = detrend(acc, axis=0)
    if np.sqrt(acc.var(axis=0).sum()) >= 0.02:
        acc_peaks = spectral_peaks(np.abs(np.fft.rfft(acc, 256, axis=0)).sum(axis=1))
        for k, height in spectral_peaks(np.abs(spectrum)).items():
            if matches := [h for j, h in acc_peaks.items() if abs(j - k) <= match_bins]:
                divisor[k - 1 : k + 2] *= column.r_acc if max(matches) >= height else column.r_accr
    return np.fft.irfft(spectrum / divisor)[: len(ppg)]


def window_bpm(ppg, acc, estimator, parameters):
    ppg = detrend(ppg)
    if estimator == "peaks":
        box = np.ones(37)
        wave = ppg - np.convolve(ppg, box, "same") / np.convolve(np.ones_like(ppg), box, "same")
        prominence = parameters.peaks_prominence
    else:
        column = getattr(parameters, estimator)
        wave = cut(ppg, acc, column, match_bins=1 if estimator == "walk" else 0)
        prominence = column.prominence
    at, _ = find_peaks(wave / np.sqrt(np.mean(wave**2)), prominence=prominence)
    before, top, after = wave[at - 1], wave[at], wave[at + 1]
    times = at + (before - after) / (2 * (before - 2 * top + after))
    return 60 * RATE_HZ / np.diff(times).mean() if len(times) > 1 else 0


def rates(samples, schedule, parameters):
    """A rate or zero for each second of an unbroken recording with one PPG channel."""
    grid = samples.resample().astype(float)
    recent, reported = [], []
    for end, estimator in zip(samples.window_ends(), schedule, strict=True):
        window = grid[max(0, end - 240) : end]
        bpm = window_bpm(window[:, 0], window[:, 1:], estimator, parameters) if end >= 75 else 0
        if bpm < 27:
            recent = []
            reported.append(0)
            continue
        recent = [*recent[-4:], np.clip(bpm, 30, 220)]
        mean = np.mean(recent)
        jumps = len(recent) > 1 and abs(mean - reported[-1]) > 10
        reported.append((mean + reported[-1]) / 2 if jumps else mean)
    return np.array(reported)
