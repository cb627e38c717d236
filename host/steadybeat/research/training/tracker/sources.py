"""Real recordings, taken apart into the pieces that training scenes are made of."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, signal

from steadybeat.arrays import Floats
from steadybeat.research.datasets.heart import Trial
from steadybeat.signals.recording import REFERENCE_WINDOW_S, Series
from steadybeat.signals.scoring import reference_times_s

# Twice the core's grid rate, so that a scene passes through the same filters as a recording.
RATE_HZ = 50

_PULSE_HARMONICS = 3
# Demodulating with this much smoothing takes out about 7 BPM either side of each harmonic.
_PULSE_SMOOTHING_S = 1.3


@dataclass(frozen=True, eq=False)
class SceneSource:
    """One PPG channel of a trial, at RATE_HZ."""

    ppg: Floats  # in units of its own pulse's size
    artefact: Floats  # the same with the pulse taken out
    acc_g: Floats
    bpm: Floats  # the reference, at the middle of its windows


def regular(series: Series) -> Floats:
    """A series at RATE_HZ."""
    finite = np.isfinite(series.values).all(axis=1)
    time_s, values = series.time_s[finite], series.values[finite]
    oversampling = 5
    fine_s = np.arange(time_s[0], time_s[-1], 1 / (RATE_HZ * oversampling))
    fine = np.column_stack([np.interp(fine_s, time_s, column) for column in values.T])
    return signal.resample_poly(fine, 1, oversampling, padtype="line").astype(np.float32)


def sources_of(trial: Trial) -> list[SceneSource]:
    recording = trial.recording
    assert recording.ppg is not None and recording.acc_g is not None
    known = np.isfinite(trial.reference_bpm)
    middle_s = reference_times_s(len(known))[known] - REFERENCE_WINDOW_S / 2
    ppg, acc_g = regular(recording.ppg), regular(recording.acc_g)
    length = min(len(ppg), len(acc_g), int((middle_s[-1] + REFERENCE_WINDOW_S / 2) * RATE_HZ))
    bpm = np.interp(np.arange(length) / RATE_HZ, middle_s, trial.reference_bpm[known])
    sources = []
    for channel in ppg[:length].T:
        pulse = _pulse_in(channel, bpm)
        size = np.median(np.abs(pulse)) * 1.4 + 1e-12
        centred = channel - channel.mean()
        sources.append(SceneSource(centred / size, (centred - pulse) / size, acc_g[:length], bpm))
    return sources


def _pulse_in(ppg: Floats, bpm: Floats) -> Floats:
    fast = signal.sosfiltfilt(signal.butter(2, 0.4, "highpass", fs=RATE_HZ, output="sos"), ppg)
    phase = 2 * np.pi * np.cumsum(bpm / 60) / RATE_HZ
    pulse = np.zeros(len(ppg))
    for harmonic in range(1, _PULSE_HARMONICS + 1):
        carrier = np.exp(1j * harmonic * phase)
        envelope = ndimage.gaussian_filter1d(
            (fast - pulse) / carrier, _PULSE_SMOOTHING_S * RATE_HZ / np.sqrt(harmonic)
        )
        pulse += 2 * (envelope * carrier).real
    return pulse
