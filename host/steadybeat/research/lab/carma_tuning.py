"""The table of parameters that the paper tuned by hand, found here by a search."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter

from steadybeat.arrays import Floats
from steadybeat.pipeline.baselines.carma.frames import Frames, frames_of
from steadybeat.pipeline.baselines.carma.tracking import (
    DENSITY_SHAPE,
    HIGHEST,
    Candidates,
    Mode,
    candidates_of,
    density_bins,
    follow,
)
from steadybeat.research.lab.examples import Example

RUNNING = Mode(10, 1, 5, 2, 2, 2, 0.5, 8, 0.6, 0.05, 10)
OTHER = Mode(2, 0, 5, 2, 2, 0, 0.5, 8, 0.6, 0.05, 10)
_FIRST_TUNED = Mode._fields.index("nearness_bpm")

_FACTORS = (2.0, 1.5, 1.25)
_LEAST_GAIN = 0.01  # a step that gains a smaller share is fitting noise
_MISTAKEN_SHARE = 0.15  # of the running frames in the paper's Table 1
_DENSITY_BLUR_BINS = 2.0
_DENSITY_FLOOR = 0.03


@dataclass(frozen=True, eq=False)
class Run:
    frames: Frames
    true_bpm: Floats  # for each frame


def runs_of(examples: Sequence[Example]) -> list[Run]:
    """Each example, from each PPG channel alone."""
    runs = []
    for windows, true_bpm in examples:
        frames = frames_of(windows)
        for channel in range(windows.ppg.shape[1]):
            bpm, strength = frames.ppg_bpm[:, [channel]], frames.ppg_strength[:, [channel]]
            runs.append(Run(replace(frames, ppg_bpm=bpm, ppg_strength=strength), true_bpm))
    return runs


def fit_log_density(runs: Sequence[Run]) -> Floats:
    """The log density of the heart rate for each strongest motion rate, with its peak at zero."""
    counts = np.zeros(DENSITY_SHAPE)
    for run in runs:
        np.add.at(
            counts, (density_bins(run.frames.motion_bpm[:, 0]), density_bins(run.true_bpm)), 1
        )
    counts[:-1] = gaussian_filter(counts[:-1], _DENSITY_BLUR_BINS)
    counts[-1] = gaussian_filter(counts[-1], _DENSITY_BLUR_BINS)
    counts += 1e-3  # a motion rate that was never seen says nothing
    return np.asarray(np.log(counts / counts.max(axis=1, keepdims=True) + _DENSITY_FLOOR))


def tune(start: Mode, own: Sequence[Run], others: Sequence[Run], log_density: Floats) -> Mode:
    """Scales one parameter at a time, in ever smaller steps, while the mean error falls.

    The classifier errs, so the other exercise's runs count a little too.
    """

    def error_bpm(mode: Floats) -> float:
        errors = _errors_bpm(mode, [*own, *others], log_density)
        return float(errors[: len(own)].mean() + _MISTAKEN_SHARE * errors[len(own) :].mean())

    best = np.array(start, float)
    least = error_bpm(best)
    for factor in _FACTORS:
        for index in _FIRST_TUNED + np.flatnonzero(best[_FIRST_TUNED:]):
            for step in (factor, 1 / factor):
                tried = best.copy()
                tried[index] = min(tried[index] * step, HIGHEST[index])
                if (error := error_bpm(tried)) < least * (1 - _LEAST_GAIN):
                    best, least = tried, error
                    break
    return Mode(*best.tolist())


def _errors_bpm(mode: Floats, runs: Sequence[Run], log_density: Floats) -> Floats:
    longest = max(len(run.true_bpm) for run in runs)

    def stacked(arrays: Sequence[Floats]) -> Floats:
        return np.stack([a[np.arange(longest).clip(max=len(a) - 1)] for a in arrays], axis=1)

    each = [
        candidates_of(run.frames, np.tile(mode, (len(run.true_bpm), 1)), log_density)
        for run in runs
    ]
    together = Candidates(
        stacked([c.bpm for c in each]),
        stacked([c.cost for c in each]),
        stacked([c.modes for c in each]),
    )
    errors = [
        np.abs(bpm[: len(run.true_bpm)] - run.true_bpm).mean()
        for bpm, run in zip(follow(together)[0].T, runs, strict=True)
    ]
    return np.array(errors)
