"""What the values of columns with no names show about them."""

from collections.abc import Mapping

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.recordings.inference import gravity
from steadybeat.recordings.table.options import Need
from steadybeat.recordings.table.table import JUDGED_ROWS, Column

UNNAMED_LIGHTS = ("ir", "red")  # of the channels, where `layout` gives two

# Unnamed columns pass for red and infrared only at the level of a light sensor's raw counts.
_LEAST_LIGHT_COUNTS = 200
_LARGEST_LIGHT_STEP = 0.1  # from sample to sample, as a share of the level


def rises_steadily(values: Floats) -> bool:
    """Unlike a pulse, a clock does not fall, bar a wrap, a reset or a swapped row."""
    steps = np.diff(values)
    rises = np.count_nonzero(steps > 0)
    return bool(rises > 1 and np.count_nonzero(steps < 0) <= rises / 20)


def layout(columns: Mapping[int, Column], needs: Need | None) -> dict[str, list[int]]:
    indices = list(columns)
    if len(indices) == 1:
        return {} if _alternates(columns[indices[0]].known) else {"ppg": indices}
    if len({len(column.opening) for column in columns.values()}) != 1:
        return {}
    values = np.column_stack([column.opening for column in columns.values()])
    is_light = [_is_light(column) for column in columns.values()]
    red_and_infrared = indices[1::-1] if all(is_light[:2]) else []
    if len(indices) == 2:
        return {"ppg": red_and_infrared}
    if len(indices) == 3:
        if needs == "acc" or (not red_and_infrared and gravity.shows_in(values)):
            return {"acc": indices} if gravity.shows_in(values) or not red_and_infrared else {}
        # Acceleration in unsigned counts looks like three colours of light.
        return {} if all(is_light) and gravity.shows_in(values) else {"ppg": red_and_infrared}
    if len(indices) <= 5 and gravity.shows_in(values[:, -3:]):
        ppg = indices[:1] if len(indices) == 4 else red_and_infrared
        if len(indices) == 4 and gravity.shows_in(values[:, :3]) and not is_light[0]:
            return {}  # the acceleration could as well come first
        return {"ppg": ppg, "acc": indices[-3:]}
    return {}


def _is_light(column: Column) -> bool:
    values = column.known[:JUDGED_ROWS]
    is_smooth = _usual_change(values, 1) <= _LARGEST_LIGHT_STEP * column.level
    return column.level >= _LEAST_LIGHT_COUNTS and bool((values >= 0).all()) and is_smooth


def _alternates(values: Floats) -> bool:
    """Whether two signals take turns in one column."""
    return len(values) > JUDGED_ROWS and _usual_change(values, 1) > 10 * _usual_change(values, 2)


def _usual_change(values: Floats, rows: int) -> float:
    return float(np.median(np.abs(values[rows:] - values[:-rows]))) if len(values) > rows else 0.0
