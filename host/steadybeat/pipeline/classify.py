"""The activity network alone, once a second."""

import warnings
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Ints, Strings
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.models.activity import ActivityModel, load_activity_model
from steadybeat.pipeline.samples import to_samples
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording

_WINDOW_S = 2


@dataclass(frozen=True, eq=False)
class Activities:
    """`activity[i]` describes the two seconds before `time_s[i]`. It is "" if they lack motion."""

    time_s: Ints
    activity: Strings

    def to_csv(self) -> str:
        rows = zip(self.time_s.tolist(), self.activity.tolist(), strict=True)
        return "time_s,activity\n" + "".join(f"{time_s},{name}\n" for time_s, name in rows)

    def summary(self) -> str:
        """The time spent on each activity."""
        seconds = {name: np.count_nonzero(self.activity == name) for name in ACTIVITIES}
        return ", ".join(f"{name} {count} s" for name, count in seconds.items())


def require_sensors(recording: Recording, gyro_and_mag: bool) -> None:
    """Refuse a recording that lacks a sensor which the network takes."""
    if not recording.acc_g:
        raise SteadybeatError(
            f"{recording.name} has no acceleration, which the activity network needs. "
            "Give it the columns acc_x, acc_y and acc_z."
        )
    if gyro_and_mag and not (recording.gyro_dps and recording.mag):
        raise SteadybeatError(
            f"{recording.name} lacks the gyroscope or the magnetometer, which a nine-axis model "
            "needs. Add the columns gyro_x..z and mag_x..z, or use a three-axis model."
        )


def classify(recording: Recording, model: ActivityModel | None = None) -> Activities:
    """One answer for each whole second since the first sample. None is the shipped model."""
    model = model or load_activity_model()
    require_sensors(recording, model.needs_gyro_and_mag)
    codes = model.to_core().classify(to_samples(recording))
    activity = np.array([*ACTIVITIES, ""])[codes]
    _warn_of_blanks(recording.name, activity)
    return Activities(np.arange(1, len(codes) + 1), activity)


def _warn_of_blanks(name: str, activity: Strings) -> None:
    possible = activity[_WINDOW_S - 1 :]
    blank = np.count_nonzero(possible == "")
    if len(possible) == 0:
        message = f"{name} is shorter than the {_WINDOW_S} s that the activity network needs."
    elif blank:
        message = (
            f"{name}: {blank} of {len(possible)} seconds have no activity, because motion samples "
            "are missing there or the acceleration is not in g with gravity."
        )
    else:
        return
    warnings.warn(message, SteadybeatWarning, stacklevel=3)
