"""Beat times from an ECG, for sets that have no labels. What it finds is model-labelled."""

import numpy as np
from scipy.ndimage import maximum_filter1d, median_filter
from scipy.signal import butter, find_peaks, resample_poly, sosfiltfilt

from steadybeat.arrays import Floats

_UPSAMPLING = 8


def find_r_peaks(ecg: Floats, rate_hz: float) -> Floats:
    """The time of each QRS complex's largest deflection."""
    band = sosfiltfilt(butter(2, (10, 35), "bandpass", fs=rate_hz, output="sos"), ecg)
    envelope = maximum_filter1d(np.abs(band), round(1.2 * rate_hz))
    usual = median_filter(envelope, round(4 * rate_hz))
    rough, _ = find_peaks(np.abs(band), height=0.4 * usual, distance=round(0.27 * rate_hz))
    fine = resample_poly(band, _UPSAMPLING, 1) * np.sign(np.median(band[rough]))
    reach = round(0.04 * rate_hz * _UPSAMPLING)
    near = np.clip(rough[:, None] * _UPSAMPLING + np.arange(-reach, reach + 1), 0, len(fine) - 1)
    peaks = near[np.arange(len(near)), fine[near].argmax(axis=1)]
    return np.asarray(peaks / (rate_hz * _UPSAMPLING))
