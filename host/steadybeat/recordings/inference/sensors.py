"""From one file's table to its sensors' samples, in seconds and standard units."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from steadybeat.arrays import Bools, Floats
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.recordings.inference import channels, gravity, timing
from steadybeat.recordings.inference.roles import Roles
from steadybeat.recordings.inference.timing import FirstStamp, TimingOptions
from steadybeat.recordings.table import annotations, clock, units
from steadybeat.recordings.table.column_names import meaning_of
from steadybeat.recordings.table.options import MOTION_ROLES, FileOptions
from steadybeat.recordings.table.table import JUDGED_ROWS, Table, Use
from steadybeat.signals.recording import Series

_TITLES = {"ppg": "PPG", "acc": "acceleration", "gyro": "rotation", "mag": "magnetic field"}
_FULL_SCALE_G = 16
# A stated unit is doubted only when gravity shows one that is this many times off.
_UNIT_CONFLICT = 5
_NOTED_GAP_S = 1.0
_WORRYING_SHARE = 0.05
_WORRYING_COUNT = 50


@dataclass(frozen=True, eq=False)
class Sensors:
    """One file's contents. Times are seconds since its first sample."""

    series: dict[str, Series]  # by ppg, acc, gyro and mag
    origin: FirstStamp | None  # None if the file has no clock
    reference: tuple[Floats, Floats] | None  # times and rates
    activity: Series | None
    description: list[str]
    skipped_rows: int
    used_columns: frozenset[int]


def load_sensors(
    table: Table,
    roles: Roles,
    given: TimingOptions,
    options: FileOptions,
    shared: Series | None = None,
) -> Sensors:
    """A file with no times of its own takes those of `shared` if it has a row for each."""
    kinds: Mapping[str, Use] = {"time": "time", "activity": "activity"}
    cells = table.load(
        {i: kinds.get(key, "signal") for key, indices in roles.columns.items() for i in indices}
    )
    if "ppg" in roles.columns:
        kept = channels.worth_keeping(roles.channels, cells.values)
        roles = replace(roles, columns=roles.columns | {"ppg": kept})
    arrays = {
        key: _side_by_side(cells.values, indices, table, given)
        for key, indices in roles.columns.items()
    }
    present = _rows_of_each(arrays)
    row_count = len(next(iter(present.values())))
    if not row_count:
        raise SteadybeatError(f"{given.name} holds no samples. Check that it was saved in full.")
    _warn_of_damage(given.name, row_count, cells.skipped_rows, cells.unreadable_cells)

    skipped_rows = cells.skipped_rows
    origin = None
    if "time" in arrays:
        if {len(array) for array in arrays.values()} != {row_count}:
            raise SteadybeatError(
                f"The times and the signals of {given.name} differ in length. Choose matching "
                f"ones with {given.column_flag}, or use {given.column_flag} time=none."
            )
        stamps = timing.whole_stamps(table, roles.columns["time"], arrays.pop("time"))
        stamped = timing.stamped_times(
            table, roles.columns["time"][0], stamps, [*present.values()], given
        )
        arrays = {key: array[stamped.rows] for key, array in arrays.items()}
        present = {key: mask[stamped.rows] for key, mask in present.items()}
        times = dict.fromkeys(arrays, stamped.time_s)
        skipped_rows += row_count - len(stamped.time_s)
        origin, time_text = stamped.origin, stamped.description
    elif (
        shared
        and len(shared) == row_count
        and not (given.rate_hz or _rate_in_file(table, roles, "acc"))
    ):
        times = dict.fromkeys(arrays, shared.time_s)
        time_text = "the times of the first file, row for row"
    else:
        times = _even_times(table, roles, arrays, given)
        time_text = f"rate from {given.rate_flag if given.rate_hz else 'the file'}"
        if table.start_s is not None:
            origin = FirstStamp(table.start_s, table.start_s, table.start_kind)

    series: dict[str, Series] = {}
    description = []
    for key, mask in present.items():
        time_s, values = times[key], arrays.pop(key)
        if not mask.all():
            time_s, values = time_s[mask], values[mask]
        if not len(time_s):
            description.append(f"{_TITLES[key]} columns empty")
            continue
        if key == "ppg":
            time_s, values = channels.joined_rows(time_s, values)
        written = len(time_s)
        time_s, values = clock.in_order(time_s, values, given.name)
        if not series:
            skipped_rows += written - len(time_s)
        clock.check_span(time_s, given.name)
        step_s = clock.typical_step(time_s)
        rate_hz = float(np.clip(1 / step_s, 1, 1e4)) if step_s else 1.0
        columns = roles.columns[key]
        unit_text = _to_standard_unit(key, values, rate_hz, table, columns, given, options)
        lights = {index: roles.channels.lights.get(index, "") for index in columns}
        series[key] = Series(time_s, values, lights=tuple(lights.values()))
        names = ", ".join(channels.label(table, index, light) for index, light in lights.items())
        rate_text = f" at {rate_hz:.4g} Hz" if step_s else ""
        description.append(f"{_TITLES[key]} from {names}{unit_text}{rate_text}{_gaps(time_s)}")
    if not series:
        raise SteadybeatError(f"{given.name} has no row with both a time and a sample.")
    description.append(time_text)
    if count := cells.unreadable_cells:
        description.append(f"{count:,} unreadable cell{'s' * (count > 1)}")
    if roles.guessed:
        description.append(f"no header, so the columns are a guess ({given.column_flag} sets them)")

    reference = activity = None
    if "ref_bpm" in arrays:
        known = arrays["ref_bpm"][:, 0] > 0
        reference = times["ref_bpm"][known], arrays["ref_bpm"][known, 0]
    if "activity" in arrays:
        activity = annotations.activity_changes(times["activity"], arrays["activity"][:, 0])
    used = roles.channels.copies.union(*roles.columns.values())
    return Sensors(series, origin, reference, activity, description, skipped_rows, used)


def _gaps(time_s: Floats) -> str:
    steps_s = np.diff(time_s)
    if not (count := np.count_nonzero(steps_s > _NOTED_GAP_S)):
        return ""
    gaps = "a gap of" if count == 1 else f"{count:,} gaps of up to"
    return f", with {gaps} {units.spoken_duration(steps_s.max())}"


def _side_by_side(
    values: dict[int, Floats], indices: list[int], table: Table, given: TimingOptions
) -> Floats:
    """Takes the columns out of `values`, so that a long recording is not held twice."""
    if len({(len(values[i]), table.columns[i].rate_hz) for i in indices}) > 1:
        raise SteadybeatError(
            f"{given.name}: {', '.join(map(table.label, indices))} differ in length or rate. "
            f"Choose matching ones with {given.column_flag}."
        )
    if len(indices) == 1:
        return values.pop(indices[0])[:, None]
    return np.column_stack([values.pop(index) for index in indices])


def _rows_of_each(arrays: Mapping[str, Floats]) -> dict[str, Bools]:
    """A row that a sensor leaves empty is another's. If it is nobody's, the first one missed it."""
    filled = {key: ~np.asarray(np.isnan(a).all(1)) for key, a in arrays.items() if key != "time"}
    present = {key: filled[key] for key in _TITLES if key in filled}
    first = next(iter(present.values()))
    if not first.any():
        first[:] = True
    elif all(len(mask) == len(first) for mask in filled.values()):
        # A label or a reference that stands on every row does not make a row its own.
        owners = [
            mask for key, mask in filled.items() if key in present or not mask[:JUDGED_ROWS].all()
        ]
        first |= ~np.logical_or.reduce(owners)
    return present


def _rate_in_file(table: Table, roles: Roles, key: str) -> float | None:
    for index in roles.columns.get("rate", []):
        rates_hz = table.columns[index].opening
        if len(rates_hz := np.unique(rates_hz[np.isfinite(rates_hz)])) == 1:
            return float(rates_hz[0])
    return table.columns[roles.columns[key][0]].rate_hz


def _even_times(
    table: Table, roles: Roles, arrays: Mapping[str, Floats], given: TimingOptions
) -> dict[str, Floats]:
    """A rate from the user is the main sensor's, and the others keep their ratio to it."""
    main = next(key for key in _TITLES if key in arrays)
    stated_hz = _rate_in_file(table, roles, main)
    if not (stated_hz or given.rate_hz):
        timing.refuse_unreadable_times(table, given)
    main_hz = timing.unstamped_rate(stated_hz, given)
    main_s = np.arange(len(arrays[main])) / main_hz
    times: dict[str, Floats] = {}
    for key, array in arrays.items():
        own_hz = _rate_in_file(table, roles, key)
        if own_hz and stated_hz and own_hz != stated_hz:
            times[key] = np.arange(len(array)) / (own_hz * main_hz / stated_hz)
        elif len(array) == len(main_s):
            times[key] = main_s
        else:
            raise SteadybeatError(
                f"{given.name}: {table.label(roles.columns[key][0])} differs in length from the "
                f"{_TITLES[main]} and has no rate of its own. Leave it out with "
                f"{given.column_flag} {key}=none."
            )
    return times


def _warn_of_damage(name: str, rows: int, skipped_rows: int, unreadable_cells: int) -> None:
    for count, what in (
        (skipped_rows, "rows are not samples"),
        (unreadable_cells, "cells are not numbers"),
    ):
        if count > max(_WORRYING_COUNT, _WORRYING_SHARE * rows):
            warnings.warn(
                f"In {name}, {count:,} {what} and were left out, beside {rows:,} rows that were "
                "read. Check that the file keeps one layout throughout.",
                SteadybeatWarning,
                stacklevel=2,
            )


def _to_standard_unit(
    key: str,
    values: Floats,
    rate_hz: float,
    table: Table,
    columns: list[int],
    given: TimingOptions,
    options: FileOptions,
) -> str:
    """Converts `values` in place, and returns the words for the unit that they had."""
    stated = []
    for column in (table.columns[index] for index in columns):
        meaning = meaning_of(column.name, column.unit)
        stated.append(meaning.unit if meaning else column.unit)
    if key == "gyro":
        factor = units.degrees_per_second(stated[0]) or 1.0
        with np.errstate(over="ignore"):
            values *= factor
        return f" in {stated[0] if factor != 1 else 'deg/s'}"
    if key != "acc":
        return ""
    sizes = {units.per_g(unit) for unit in stated} - {None}
    if len(sizes) > 1 and options.acc_unit is None:
        raise SteadybeatError(
            f"The axes of {given.name} have different units ({', '.join(stated)}). If that is a "
            "slip, give the true one with --acc-unit."
        )
    in_g_by_name = [table.columns[i].name.lower() for i in columns] == [*MOTION_ROLES["acc"]]
    if not sizes and options.acc_zero is None:
        gravity.restore_signs(values, rate_hz)
    scale, how = _acc_scale(values, rate_hz, next(iter(sizes), None), in_g_by_name, given, options)
    title = f"{table.columns[columns[0]].name} {stated[0]}"
    if how and scale.per_g == 1000 and re.search(r"(?i)raw|count|lsb|adc", title):
        scale = replace(scale, per_g=1024.0)
    with np.errstate(over="ignore"):
        values -= scale.zero
        values /= scale.per_g
    return f" in {scale}{how}"


def _acc_scale(
    values: Floats,
    rate_hz: float,
    stated_per_g: float | None,
    in_g_by_name: bool,
    given: TimingOptions,
    options: FileOptions,
) -> tuple[gravity.Scale, str]:
    seen = gravity.scale_of(values, rate_hz, options.acc_zero)
    zero = options.acc_zero if options.acc_zero is not None else seen.zero if seen else 0.0
    if options.acc_unit is not None:
        return gravity.Scale(units.per_g(str(options.acc_unit)) or 1.0, zero), ""
    if stated_per_g:
        stated = gravity.Scale(stated_per_g, zero)
        if seen and not 1 / _UNIT_CONFLICT < seen.per_g / stated_per_g < _UNIT_CONFLICT:
            raise SteadybeatError(
                f"{given.name} says that its acceleration is in {replace(stated, zero=0)}, but "
                f"gravity in it looks like {seen}. Settle it with --acc-unit."
            )
        size = 0 if seen or zero else gravity.typical_size(values, rate_hz)
        if size > _FULL_SCALE_G * stated_per_g:
            raise SteadybeatError(
                f"{given.name} says that its acceleration is in {replace(stated, zero=0)}, but its "
                f"size is about {size:.4g}. Give the counts per g with --acc-unit."
            )
        return stated, ""
    if seen:
        return seen, "" if in_g_by_name and seen.per_g == 1 else " (from gravity)"
    size = gravity.typical_size(values, rate_hz)
    if size == 0:  # nothing but zeros and missing samples, which are the same in any unit
        return gravity.Scale(1.0), ""
    if in_g_by_name and size < _FULL_SCALE_G:
        warnings.warn(
            f"Gravity does not show in the acceleration of {given.name}, so it is taken to be in "
            "g (--acc-unit changes that). Activities cannot be told well without gravity.",
            SteadybeatWarning,
            stacklevel=2,
        )
        return gravity.Scale(1.0, zero), ""
    raise SteadybeatError(
        f"The acceleration in {given.name} has a size of about {size:.4g}, which does not show "
        "its unit. It must include gravity. Give --acc-unit (g, mg, m/s2 or the counts per g), "
        "and --acc-zero if 0 g does not read 0."
    )
