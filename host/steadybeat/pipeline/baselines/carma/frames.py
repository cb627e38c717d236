"""What the SVDs say about each window (Eqs. 1 to 12), before any parameter is applied."""

from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.pipeline.baselines.subspace import hankel, left_singular
from steadybeat.pipeline.baselines.windows import RATE_HZ, RATES_BPM, Windows, power_spectra

HANKEL_ROWS = round(3.2 * RATE_HZ)  # the paper's N = 400 at 125 Hz
MOTION_VECTORS = 10
_PPG_VECTORS = 12
# A weaker component is the sensor's noise or the pulse's own recoil, and must not veto a rate.
_LEAST_MOTION_G = 0.015


@dataclass(frozen=True, eq=False)
class Frames:
    """Singular vectors, strongest first, each known by the rate of its main spectral peak."""

    ppg_bpm: Floats  # [second, channel, vector]
    ppg_strength: Floats  # the singular values; zero in a flat channel
    motion_bpm: Floats  # [second, vector]; infinite where there is no such motion
    motion_spectrum: Floats  # [second, HANKEL_ROWS]: singular values, scaled to unit length


def frames_of(windows: Windows) -> Frames:
    strength, vectors = left_singular(hankel(windows.ppg, HANKEL_ROWS))
    side_by_side = np.concatenate(hankel(windows.acc_g, HANKEL_ROWS).swapaxes(0, 1), axis=2)
    motion, basis = left_singular(side_by_side)
    size_g = motion[:, :MOTION_VECTORS] / np.sqrt(side_by_side[0].size / 3)
    motion_bpm = _peak_bpm(basis[:, :MOTION_VECTORS])
    return Frames(
        ppg_bpm=_peak_bpm(vectors[:, :, :_PPG_VECTORS]),
        ppg_strength=strength[:, :, :_PPG_VECTORS],
        motion_bpm=np.where(size_g > _LEAST_MOTION_G, motion_bpm, np.inf),
        motion_spectrum=motion / np.linalg.norm(motion, axis=1, keepdims=True).clip(min=1e-12),
    )


def _peak_bpm(vectors: Floats) -> Floats:
    return np.asarray(RATES_BPM[power_spectra(vectors).argmax(axis=-1)])
