"""The rest at each end of SPC's treadmill recordings, with beat times found in their ECG.

The set has no beat labels of its own, so these are model-labelled.
"""

from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np
from scipy.ndimage import maximum_filter1d, median_filter
from scipy.signal import butter, find_peaks, resample_poly, sosfiltfilt

from steadybeat.arrays import Floats
from steadybeat.recordings.formats.matlab import load_variables
from steadybeat.research.datasets.archive import open_source
from steadybeat.research.datasets.heart import SPC_RUNNING
from steadybeat.signals.recording import Recording, Series

_RATE_HZ = 125
_REST_S = 30
_UPSAMPLING = 8


@dataclass(frozen=True, eq=False)
class Rest:
    subject: int
    after_running: bool
    recording: Recording
    r_peaks_s: Floats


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


def load_spc_rests(data: Path | None = None) -> list[Rest]:
    archive = open_source(SPC_RUNNING, data)
    length = _REST_S * _RATE_HZ + 1
    rests = []
    for path in archive.find(SPC_RUNNING.marker):
        name = PurePosixPath(path).stem
        rows = load_variables(archive.read(path), path)["sig"]
        for after_running, part in ((False, rows[:, :length]), (True, rows[:, -length:])):
            recording = Recording(
                ppg=Series.at_rate(part[1], _RATE_HZ),
                acc_g=Series.at_rate(part[3:].T, _RATE_HZ),
                name=name,
            )
            r_peaks_s = find_r_peaks(part[0], _RATE_HZ)
            rests.append(Rest(int(name[5:7]), after_running, recording, r_peaks_s))
    return rests
