"""What SSA and CARMA are fitted to: the first six recordings of each SPC exercise."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.baselines.windows import WINDOW_S, Windower, Windows
from steadybeat.research.datasets.heart import Trial, load_heart_dataset
from steadybeat.signals.recording import Series
from steadybeat.signals.scoring import reference_times_s

TRAINING_RECORDINGS = 6  # of each exercise; the CARMA paper's split

_EXERCISES = {"spc-running": 12, "spc-arm": 11}
# Six recordings are few, so each is also played slower and faster.
_SPEEDS = (0.85, 1.0, 1.12)


class Example(NamedTuple):
    windows: Windows
    true_bpm: Floats


def load_exercises(data: Path | None) -> list[list[Trial]]:
    """The running and the other recordings, each in the paper's order."""
    exercises = []
    for name, count in _EXERCISES.items():
        trials = sorted(load_heart_dataset(name, data), key=lambda trial: trial.recording.name)
        if len(trials) != count:
            raise SteadybeatError(
                f"The paper's split needs the {count} recordings of {name}, but there are "
                f"{len(trials)}. Download the whole data set."
            )
        exercises.append(trials)
    return exercises


def examples_of(trials: Sequence[Trial], speeds: Sequence[float] = _SPEEDS) -> list[Example]:
    examples = []
    for trial in trials:
        ppg, acc_g = trial.recording.ppg, trial.recording.acc_g
        assert ppg is not None and acc_g is not None
        for speed in speeds:
            played = replace(
                trial.recording,
                ppg=Series(ppg.time_s / speed, ppg.values),
                acc_g=Series(acc_g.time_s / speed, acc_g.values),
            )
            seconds = np.arange(WINDOW_S, int(played.duration_s) + 1)
            middles_s = (reference_times_s(len(trial.reference_bpm)) - WINDOW_S / 2) / speed
            true_bpm = speed * np.interp(seconds - WINDOW_S / 2, middles_s, trial.reference_bpm)
            examples.append(Example(Windower(played).at(seconds), true_bpm))
    return examples
