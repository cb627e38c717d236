"""Turning a file's time stamps into seconds that never fall."""

from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Bools, Floats
from steadybeat.errors import SteadybeatError
from steadybeat.recordings.table import limits
from steadybeat.recordings.table.table import OPENING_ROWS, Kind

DAY_S = 86400.0
_HOUR_S = 3600.0
UNIT_NAMES = {1.0: "s", 1e-3: "ms", 1e-6: "us", 1e-9: "ns", 60.0: "minutes", DAY_S: "days"}
EPOCH_RANGE_S = (1e9, 4e9)  # 2001 to 2096

# The units are a thousand apart and this range is narrower, so at most one unit fits a step.
_GUESSED_RATES_HZ = (9, 1100)
_FASTEST_IN_SECONDS_HZ = 2200  # fractions are surely no ticks of some other clock
_SERIAL_DAYS = (25_569, 800_000)  # Excel's 1970 to MATLAB's 2190
_CLOCK_FACES_S = (60.0, _HOUR_S, DAY_S / 2, DAY_S)
_COUNTER_BITS = (16, 24, 31, 32)
# A stamp that goes back by less than this is out of order. By more, its clock has restarted.
_DISORDER_S = 1.0
_LONE_FIRST_STAMP_S = 5.0
# A batch of samples is spread up to the next stamp unless that is this much later than expected.
_BATCH_SLACK_S = 0.25
_LONGEST_BATCH_S = 5.0
_LEAST_PACKED = 10_000  # 01:00:00 written as one number
_MOST_STRANDS = 8
_STRAND_ROWS = 30


@dataclass(frozen=True)
class Ticks:
    unit_s: float
    step_s: float
    origin_s: float  # the stamp of the first row, which has been subtracted from all
    kind: Kind


def typical_step(stamps: Floats) -> float:
    """The time from sample to sample at the opening, whatever the batches, gaps and wraps."""
    starts = np.flatnonzero(np.diff(stamps[: 64 * OPENING_ROWS], prepend=np.nan))[:OPENING_ROWS]
    if len(starts) < 2:
        return 0.0
    lag = int(np.clip(len(starts) // 8, 1, 128))
    steps = np.diff(stamps[starts])
    back = steps < -4 * abs(np.median(steps))
    if back.any() and np.median(steps) > 0:
        steps[back] = np.median(steps)
    elapsed = np.concatenate(([0], np.cumsum(steps)))
    return float(np.median((elapsed[lag:] - elapsed[:-lag]) / (starts[lag:] - starts[:-lag])))


def guess_unit(stamps: Floats, step: float) -> float | None:
    """The seconds in one tick, if only one unit makes the step a sensor's."""
    first = float(stamps[0])
    if step == 1 and not EPOCH_RANGE_S[0] <= first / 1000 <= EPOCH_RANGE_S[1]:
        return None  # milliseconds at 1 kHz, or only the number of the sample
    units = [1.0, 1e-3, 1e-6, 1e-9]
    if _SERIAL_DAYS[0] <= first <= _SERIAL_DAYS[1]:
        units.append(DAY_S)
    low_hz, high_hz = _GUESSED_RATES_HZ
    if 1 / _FASTEST_IN_SECONDS_HZ <= step <= 1 / low_hz:
        return 1.0
    return next((unit for unit in units if 1 / high_hz <= step * unit <= 1 / low_hz), None)


def are_too_coarse(stamps: Floats, step: float, unit_s: float) -> bool:
    """Whether many rows share each stamp, as when a spreadsheet has kept only the minutes."""
    opening = stamps[: 64 * OPENING_ROWS]
    ticks_s = np.diff(opening) * unit_s
    ticks_s = ticks_s[ticks_s > 0]
    if not 0 < len(ticks_s) < len(opening) / 10:
        return False
    tick_s = float(np.median(ticks_s))
    # 12:59 may be an hour and a minute, and then seems 60 times too fast.
    return tick_s > _LONGEST_BATCH_S or (tick_s >= 1 and step * unit_s < 1 / _GUESSED_RATES_HZ[1])


def unpack_digits(stamps: Floats, unit_s: float) -> None:
    """Evens out numbers such as 125959.98 and 125959980, which spell a time of day."""
    if unit_s not in (1, 1e-3, 1e-6, 1e-9) or stamps[0] * unit_s < _LEAST_PACKED:
        return
    second = float(round(1 / unit_s))
    jumps = np.flatnonzero(np.diff(stamps) > _DISORDER_S * second)
    if not len(jumps):
        return
    seconds = stamps[: jumps[0] + 2] % (100 * second) / second
    if seconds[-2] >= 59 and seconds[-1] < 1 and (seconds < 60).all():
        minutes = stamps // (100 * second)
        day, hour = minutes // 1e4 != minutes[0] // 1e4, minutes // 100 % 100
        stamps %= 100 * second
        stamps += (day * DAY_S + hour * _HOUR_S + minutes % 100 * 60) * second


def runs_forward(time_s: Floats) -> bool:
    return not (np.diff(time_s) < -_DISORDER_S).any()


def stray_stamps(time_s: Floats, ticks: Ticks) -> Bools:
    """Single stamps that disagree with their neighbours, as a garbled or half line leaves."""
    steps = np.diff(time_s)
    stray = np.zeros(len(time_s), bool)
    jumps = np.flatnonzero(np.abs(steps[:-1]) > _DISORDER_S)
    returns = np.abs(steps[jumps] + steps[jumps + 1]) < _DISORDER_S
    stray[jumps[returns] + 1] = True
    if len(steps) > 2:
        stray[0] = ticks.origin_s != 0 and abs(steps[0]) > _LONE_FIRST_STAMP_S and not stray[1]
        stray[-1] = steps[-1] < -_DISORDER_S and not stray[-2]
    return stray


def unwrap(time_s: Floats, ticks: Ticks, name: str) -> int:
    """Undoes wraps and joins restarts end to end, in place. Returns how many restarts."""
    steps = np.diff(time_s)
    falls = np.flatnonzero(steps < 0)
    if ticks.kind in ("local_date", "time_of_day"):
        for row in np.flatnonzero((steps >= _HOUR_S) & (steps <= _HOUR_S + 3 * ticks.step_s)):
            time_s[row + 1 :] -= _HOUR_S  # summer time begins
    if not len(falls):
        return 0
    before_s, fall_s = time_s[falls] + ticks.origin_s, steps[falls]
    lifts_s = np.zeros(len(falls))
    counters = [2**bits * u for bits in _COUNTER_BITS for u in (ticks.unit_s, 1e-3, 1e-6)]
    if ticks.unit_s == ticks.step_s:
        counters.append(256 * ticks.unit_s)
    for turn_s in (*counters, *_CLOCK_FACES_S):
        leeway_s = min(turn_s / 2, max(3 * ticks.step_s, turn_s / 1000))
        wraps = (np.abs(fall_s + turn_s - leeway_s / 2) <= leeway_s / 2) & (before_s < 1.1 * turn_s)
        lifts_s[wraps & (lifts_s == 0)] = turn_s
    if ticks.kind == "time_of_day":
        lifts_s[fall_s < -0.55 * DAY_S] = DAY_S
    # Only the fraction of each second was written.
    lifts_s[(lifts_s == 0) & (before_s < 1) & (before_s > 0.8) & (fall_s < -0.75)] = 1.0
    to_the_start = (time_s[falls + 1] <= ticks.step_s) & (fall_s < -5 * ticks.step_s)
    restarts = np.flatnonzero((lifts_s == 0) & ((fall_s < -_DISORDER_S) | to_the_start))
    if len(restarts) > min(1000, max(3, len(time_s) / 100)):
        raise SteadybeatError(
            f"The time in {name} goes back {len(restarts)} times. Sort its rows by time, choose "
            "another column with --column time=NAME, or use --column time=none with --rate."
        )
    for restart in restarts:
        recent = steps[max(0, falls[restart] - 50) : falls[restart]]
        usual_s = np.median(recent[recent > 0]) if (recent > 0).any() else ticks.step_s
        lifts_s[restart] = usual_s - fall_s[restart]
    steps[:] = 0
    steps[falls] = lifts_s
    time_s[1:] += np.cumsum(steps, out=steps)
    return len(restarts)


def in_order(time_s: Floats, values: Floats, name: str) -> tuple[Floats, Floats]:
    """One sensor's samples sorted, without rows that were written twice, each at its own time."""
    if (time_s[1:] < time_s[:-1]).any():
        order, written_step_s = np.argsort(time_s, kind="stable"), typical_step(time_s)
        time_s, values = time_s[order], values[order]
        if typical_step(time_s) < written_step_s / 3:
            raise SteadybeatError(
                f"The time in {name} goes over the same stretch again and again. Choose another "
                "column with --column time=NAME, or use --column time=none with --rate."
            )
    step_s = typical_step(time_s)
    if step_s == 0:
        return time_s, values
    opening = np.diff(time_s[:OPENING_ROWS])
    # Samples that arrive together get one stamp, or stamps far closer than the sensor's.
    in_bursts = np.median(opening) < step_s / 4
    repeats = np.diff(time_s) <= (step_s / 4 if in_bursts else 0)
    if not repeats.any():
        return time_s, values
    at = np.flatnonzero(repeats)
    twice = at[(values[at] == values[at + 1]).all(1)]
    # In a true batch equal neighbours are chance. They are not if they make up most repeats.
    early = np.count_nonzero(at < at[0] + OPENING_ROWS)
    is_flat = (values[:OPENING_ROWS] == values[0]).mean() > 0.5
    if not is_flat and np.count_nonzero(twice < at[0] + OPENING_ROWS) > 0.9 * early:
        time_s, values = np.delete(time_s, twice + 1), np.delete(values, twice + 1, axis=0)
        repeats, step_s = np.delete(repeats, twice), typical_step(time_s)
    if repeats[:OPENING_ROWS].mean() > 0.4 and _takes_turns(values[:, 0]):
        raise SteadybeatError(
            f"In {name}, several signals or people seem to take turns in one column, under the "
            "same times. Give each a column or a file of its own. If it is one signal, use "
            "--column time=none with --rate."
        )
    time_s = _spread(time_s, repeats, step_s)
    return time_s, values[: len(time_s)]


def _takes_turns(values: Floats) -> bool:
    """Whether every second, third or later row keeps to a level of its own."""
    for count in range(2, min(_MOST_STRANDS, len(values) // _STRAND_ROWS) + 1):
        strands = values[: count * _STRAND_ROWS].reshape(-1, count).astype(np.float64)
        if np.ptp(strands.mean(0)) > 2 * np.ptp(strands, axis=0).max():
            return True
    return False


def _spread(time_s: Floats, repeats: Bools, step_s: float) -> Floats:
    """Spreads each batch evenly up to the next. The last has no next, so only its first stays."""
    starts = np.flatnonzero(np.concatenate(([True], ~repeats)))
    if len(starts) < 2:
        return time_s[:1]
    knots, knots_s = starts.astype(np.float64), time_s[starts]
    counts, spans_s = np.diff(starts), np.diff(knots_s)
    before_gap = np.flatnonzero((counts > 1) & (spans_s > counts * step_s + _BATCH_SLACK_S))
    if len(before_gap) and before_gap[0] == 0 and spans_s[0] <= _DISORDER_S:
        # A recording that starts in the middle of a second has only the end of that batch.
        knots_s[0] = knots_s[1] - counts[0] * step_s
        before_gap = before_gap[1:]
    ends_s = knots_s[before_gap] + (counts[before_gap] - 1) * step_s
    knots = np.insert(knots, before_gap + 1, starts[before_gap + 1] - 1)
    knots_s = np.insert(knots_s, before_gap + 1, ends_s)
    return np.asarray(np.interp(np.arange(starts[-1] + 1, dtype=np.float64), knots, knots_s))


def check_span(time_s: Floats, name: str) -> None:
    days = (time_s[-1] - time_s[0]) / DAY_S
    if not days <= limits.SPAN_DAYS:
        raise SteadybeatError(
            f"{name} spans {days:,.0f} days, and the limit is {limits.SPAN_DAYS}. Check its first "
            "and last times and their unit (--time-unit), or split it."
        )
    if days * 24 <= limits.GAP_HOURS:
        return
    steps_h = np.diff(time_s) / _HOUR_S
    if steps_h.max() > limits.GAP_HOURS:
        raise SteadybeatError(
            f"{name} has a gap of {steps_h.max():,.0f} hours, and the limit is {limits.GAP_HOURS}. "
            "Split it there."
        )
    # Every second costs a reading, so a small file must not stand for weeks.
    gaps_h = steps_h[steps_h > _DISORDER_S / _HOUR_S].sum()
    if gaps_h > limits.GAP_HOURS + limits.GAPS_PER_SIGNAL * (days * 24 - gaps_h):
        raise SteadybeatError(
            f"{name} has gaps of {gaps_h:,.0f} hours in all, and the limit is {limits.GAP_HOURS} "
            f"plus {limits.GAPS_PER_SIGNAL} times its signal. Split it at the gaps."
        )
