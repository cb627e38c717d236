"""Fits the correction of a tracker's confidence, on what trackers did with people new to them.

A network is surer than it should be of the people that it was trained on, and its own confidence
is fitted to them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

import steadybeat._core as _core
from steadybeat.arrays import Bools, Floats
from steadybeat.models.tracker import TrackerModel
from steadybeat.pipeline.samples import to_samples
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.training.logistic import fit_logistic
from steadybeat.research.training.tracker.fit import scene_maker
from steadybeat.signals.recording import Recording, Series
from steadybeat.signals.scoring import TOLERANCE_BPM, reference_times_s

_SCENES = "scenes"
_SCENES_FOR_EACH_TRIAL = 25
# Against a weight of 1 for each data set, and for the scenes.
_RIDGE = 0.003
# A new sensor is harder than a new person, and a wrong ok is worse than a needless doubt.
_WRONG_WEIGHT = 1.2
_NETWORK_ODDS = 0  # the first cue, which the correction adds to


@dataclass(frozen=True, eq=False)
class Outcomes:
    """What a tracker had to go on in some seconds, and whether its rate was right in each."""

    source: str
    cues: Floats
    right: Bools


def outcomes(
    tracker: TrackerModel, trials: Sequence[Trial], motions: Sequence[Floats], seed: int = 0
) -> list[Outcomes]:
    """On every channel of trials that `tracker` never saw, and on scenes made from them."""
    core = tracker.to_core()
    found = [each for trial in trials for each in _of_trial(core, trial)]
    maker, rng = scene_maker(trials, motions), np.random.default_rng(seed)
    for _ in range(_SCENES_FOR_EACH_TRIAL * len(trials)):
        scene = maker.make(rng)
        true_bpm = np.select(
            [scene.has_pulse == 1, scene.has_pulse == 0], [scene.bpm, np.inf], np.nan
        )
        found.append(_judged(core, _SCENES, scene.recording(), true_bpm))
    return found


def calibrated(tracker: TrackerModel, found: Sequence[Outcomes]) -> TrackerModel:
    """Each source counts the same, so that the easy ones do not set the confidence alone."""
    seconds: Counter[str] = Counter()
    for each in found:
        seconds[each.source] += len(each.right)
    if not seconds.total():
        return tracker
    cues = np.concatenate([each.cues for each in found]).astype(float)
    right = np.concatenate([each.right for each in found])
    sizes = np.concatenate([np.full(len(each.right), seconds[each.source]) for each in found])
    share = np.where(right, 1, _WRONG_WEIGHT) / sizes
    design = np.column_stack([cues, np.ones(len(cues))])
    weights = fit_logistic(design, right, share, _RIDGE, offset=cues[:, _NETWORK_ODDS])
    return replace(tracker, arrays={**tracker.arrays, "calibration": weights.astype(np.float32)})


def _of_trial(core: _core.TrackerModel, trial: Trial) -> Iterator[Outcomes]:
    ppg = trial.recording.ppg
    assert ppg is not None
    ends_s = reference_times_s(len(trial.reference_bpm))
    seconds = np.arange(1, int(trial.recording.duration_s) + 2)
    true_bpm = np.full(len(seconds), np.nan)
    true_bpm[np.isin(seconds, ends_s)] = trial.reference_bpm[np.isin(ends_s, seconds)]
    for channel in ppg.values.T:
        alone = replace(trial.recording, ppg=Series(ppg.time_s, channel))
        yield _judged(core, trial.dataset, alone, true_bpm)


def _judged(
    core: _core.TrackerModel, source: str, recording: Recording, true_bpm: Floats
) -> Outcomes:
    """`true_bpm` is for each second from the first: NaN if unknown, infinite with no pulse."""
    rows = _core.tracker_cues(to_samples(recording), core)
    error_bpm = np.abs(rows[:, 0] - true_bpm[: len(rows)])
    known = ~np.isnan(error_bpm)
    return Outcomes(source, rows[known, 1:], error_bpm[known] <= TOLERANCE_BPM)
