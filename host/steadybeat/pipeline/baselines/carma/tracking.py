"""From singular vectors to a rate: motion removal, the harmonic check, channel choice, Eq. 13."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.pipeline.baselines.carma.frames import MOTION_VECTORS, Frames
from steadybeat.pipeline.baselines.windows import RATES_BPM

# The joint density of heart and motion rates has bins this wide, and a last row for no motion.
DENSITY_STEP_BPM = 10
DENSITY_SHAPE = (24, 23)

_AS_FOUND_HALVED_DOUBLED = np.array([1, 0.5, 2])[:, None]
_NEVER = 1e6  # a cost that loses to any real candidate


class Mode(NamedTuple):
    """One exercise's row of the paper's table. It gives the first two entries and no others."""

    motion_vectors: float  # P
    checks_harmonics: float  # 1 or 0
    nearness_bpm: float  # the threshold on the distance to the motion subspace
    motion_cost: float  # of a vector that lies within it
    weakness_cost: float  # for each factor e by which a singular value is below the largest
    harmonic_cost: float  # of halving or doubling
    density_weight: float
    reach_bpm: float  # the distance from the last estimate at which a candidate starts to cost
    near_gain: float  # 1 - kappa at no distance
    far_gain: float  # and far away
    gain_width_bpm: float


LOWEST = Mode(0, 0, 0, 0, 0, 0, 0, 0.5, 0, 0, 0.5)
HIGHEST = Mode(MOTION_VECTORS, 1, 20, 20, 20, 20, 4, 60, 1, 0.25, 60)


@dataclass(frozen=True, eq=False)
class Candidates:
    """Each second's possible rates, and what each costs before the last estimate is considered."""

    bpm: Floats  # [second, candidate]
    cost: Floats
    modes: Floats  # [second, field of Mode]


def density_bins(bpm: Floats) -> Ints:
    return np.minimum(bpm / DENSITY_STEP_BPM, DENSITY_SHAPE[0] - 1).astype(int)


def candidates_of(frames: Frames, modes: Floats, log_density: Floats) -> Candidates:
    """`modes` has a row for each second."""
    mode = Mode(*modes.T[..., None])
    bpm = frames.ppg_bpm.reshape(len(modes), -1)
    strength = frames.ppg_strength / frames.ppg_strength[..., :1].clip(min=1e-9)
    strength = strength.reshape(bpm.shape)

    subspace = np.where(np.arange(MOTION_VECTORS) < mode.motion_vectors, frames.motion_bpm, np.inf)
    distance_bpm = np.abs(bpm[:, None] - subspace[:, :, None]).min(axis=1)
    cost = mode.motion_cost * (distance_bpm < mode.nearness_bpm)
    cost += np.where(strength > 0, -mode.weakness_cost * np.log(strength.clip(min=1e-9)), _NEVER)

    rates_bpm = bpm[:, None] * _AS_FOUND_HALVED_DOUBLED
    costs = np.repeat(cost[:, None], 3, axis=1)
    costs[:, 1:] += np.where(mode.checks_harmonics, mode.harmonic_cost, _NEVER)[:, None]
    rates_bpm, costs = rates_bpm.reshape(len(bpm), -1), costs.reshape(len(bpm), -1)
    possible_bpm = rates_bpm.clip(RATES_BPM[0], RATES_BPM[-1])
    likelihood = log_density[density_bins(frames.motion_bpm[:, :1]), density_bins(possible_bpm)]
    costs += _NEVER * (possible_bpm != rates_bpm) - mode.density_weight * likelihood
    return Candidates(possible_bpm, costs, modes)


def follow(candidates: Candidates, last_bpm: Floats | None = None) -> tuple[Floats, Floats]:
    """Eq. 13's estimates, and the peaks that they followed.

    For tuning, the arrays may have an axis of independent runs after the axis of seconds.
    """
    estimates, peaks = np.empty((2, *candidates.bpm.shape[:-1]))
    runs = np.indices(estimates.shape[1:], sparse=True)
    if last_bpm is None:
        last_bpm = candidates.bpm[0][*runs, candidates.cost[0].argmin(axis=-1)]
    for second, (bpm, cost) in enumerate(zip(candidates.bpm, candidates.cost, strict=True)):
        mode = Mode(*candidates.modes[second].T)
        farness = np.log1p(((bpm.T - last_bpm) / mode.reach_bpm) ** 2).T
        peak_bpm = bpm[*runs, (cost + farness).argmin(axis=-1)]
        nearness = 1 / (1 + ((peak_bpm - last_bpm) / mode.gain_width_bpm) ** 2)
        kappa = 1 - mode.far_gain - (mode.near_gain - mode.far_gain) * nearness
        last_bpm = kappa * last_bpm + (1 - kappa) * peak_bpm
        estimates[second], peaks[second] = last_bpm, peak_bpm
    return estimates, peaks
