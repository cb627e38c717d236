"""The chance that a rate is within 10 BPM. Neither paper has one, but every reading needs one."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter
from scipy.special import expit

from steadybeat.arrays import Bools, Floats
from steadybeat.pipeline.baselines.windows import RATES_BPM, Windows, power_spectra

_CUES = 5
# A row for seconds without acceleration and one for those with it: a constant, the cues, and
# their running means.
WEIGHTS_SHAPE = (2, 1 + 2 * _CUES)

_NEAR_BPM = 6
_MEMORY = 0.85


@dataclass(frozen=True, eq=False)
class Step:
    """What a method made of a batch of windows: its rates, and the peaks that it was following."""

    windows: Windows
    bpm: Floats
    peak_bpm: Floats


@dataclass(frozen=True, eq=False)
class Track:
    """An unbroken run of rates, with the evidence for each."""

    bpm: Floats
    evidence: Floats
    has_acc: Bools

    def confidence(self, weights: Floats) -> Floats:
        return np.asarray(expit((self.evidence * weights[self.has_acc.astype(int)]).sum(axis=1)))


def track_of(steps: Iterable[Step]) -> Track:
    parts = [(s.bpm, _cues(s), s.windows.has_acc) for s in steps]
    bpm, cues, has_acc = map(np.concatenate, zip(*parts, strict=True))
    means = cues[0] + lfilter([1 - _MEMORY], [1, -_MEMORY], cues - cues[0], axis=0)
    return Track(bpm, np.column_stack([np.ones(len(bpm)), cues, means]), has_acc)


def _cues(step: Step) -> Floats:
    near = np.abs(RATES_BPM - step.bpm[:, None]) <= _NEAR_BPM
    ppg = power_spectra(step.windows.ppg).sum(axis=1)
    motion = power_spectra(step.windows.acc_g).sum(axis=1)
    motion_g = step.windows.motion_g
    ppg_share = (ppg * near).sum(axis=1) / ppg.sum(axis=1).clip(min=1e-12)
    motion_share = (motion * near).sum(axis=1) / motion.sum(axis=1).clip(min=1e-12)
    return np.column_stack(
        [
            ppg_share,
            np.log(ppg_share + 0.01),
            np.log1p(motion_g * np.sqrt(motion_share) / 0.03),
            np.log1p(motion_g / 0.03),
            np.log1p(np.abs(step.peak_bpm - step.bpm) / 2),
        ]
    )
