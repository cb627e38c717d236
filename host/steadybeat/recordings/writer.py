"""Writing the recording CSV.

Sensors with different times share the file by leaving each other's cells empty. A channel whose
light is known stands at the end of the row, under the light's name.
"""

from pathlib import Path

import numpy as np
import polars as pl

from steadybeat.arrays import Floats
from steadybeat.files.writing import write_atomically
from steadybeat.recordings.table.options import MOTION_ROLES, PPG_ROLES
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import REFERENCE_STEP_S, REFERENCE_WINDOW_S, Recording, Series

_OTHER_ACTIVITY = "other"


def write(recording: Recording, path: Path | str) -> None:
    write_atomically(Path(path), recording_csv(recording))


def recording_csv(recording: Recording) -> str:
    sensors = (
        (recording.ppg, PPG_ROLES),
        (recording.acc_g, MOTION_ROLES["acc"]),
        (recording.gyro_dps, MOTION_ROLES["gyro"]),
        (recording.mag, MOTION_ROLES["mag"]),
    )
    frames = [_sensor_frame(series, roles) for series, roles in sensors if series]
    if (reference := recording.reference_bpm) is not None:
        middles_s = REFERENCE_WINDOW_S / 2 + REFERENCE_STEP_S * np.arange(len(reference))
        frames.append(_frame(recording.start_s + middles_s, {"ref_bpm": reference}))
    if labels := recording.activity:
        words = [
            _OTHER_ACTIVITY if np.isnan(label) else ACTIVITIES[int(label)]
            for label in labels.values[:, 0]
        ]
        frames.append(_frame(labels.time_s, {"activity": words}))
    table = frames[0]
    for frame in frames[1:]:
        table = table.join(frame, on=["time_s", "repeat"], how="full", coalesce=True)
    lights = recording.ppg.lights if recording.ppg else ()
    table = table.sort("time_s", "repeat").with_columns(_light_columns(lights))
    # Two lights need no `ppg2` to keep their order, so they leave the acceleration in its place.
    unneeded = ["ppg2"] if len(lights) == 2 and all(lights) else []
    return table.drop("repeat", *unneeded).write_csv()


def _light_columns(lights: tuple[str, ...]) -> list[pl.Expr]:
    columns = []
    for channel, light in enumerate(lights):
        if light:
            number = lights[: channel + 1].count(light)
            name = light if number == 1 else f"{light}{number}"
            columns.append(pl.col(PPG_ROLES[channel]).fill_nan(None).alias(name))
    return columns


def _sensor_frame(series: Series, roles: tuple[str, ...]) -> pl.DataFrame:
    with np.errstate(over="ignore"):
        channels = series.values.T.astype(np.float32)  # all that the core takes
    return _frame(series.time_s, dict(zip(roles, channels, strict=False)))


def _frame(time_s: Floats, columns: dict[str, object]) -> pl.DataFrame:
    return pl.DataFrame({"time_s": np.round(time_s, 6), **columns}).with_columns(
        repeat=pl.int_range(pl.len()).over("time_s")
    )
