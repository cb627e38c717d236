"""Each beat's time and the interval that it ends, as a CSV for HRV tools."""

from typing import TYPE_CHECKING

from steadybeat.recordings.folders import BEATS_HEADER

if TYPE_CHECKING:
    from steadybeat.review.run import Run
    from steadybeat.signals.readings import Readings

# How long before a reading its last beat came: as a rule, and at most unless a beat was left out.
_USUAL_LAG_S = 1.0
_LONGEST_LAG_S = 1.8


def beats_csv(run: "Run") -> str:
    readings = run.readings
    intervals_ms = [interval for new in readings.rr_ms for interval in new]
    times_s = readings.beat_time_s.tolist() or _chained_times_s(readings)
    rows = (f"{time:.4f},{rr:.1f}" for time, rr in zip(times_s, intervals_ms, strict=True))
    return "\n".join([BEATS_HEADER, *rows]) + "\n"


def beats_caveat(run: "Run") -> str:
    """Empty if the file is all that it seems."""
    if any(run.readings.rr_ms):
        if len(run.readings.beat_time_s):
            return ""
        return (
            f"The beat times of {run.name} are approximate, since saved readings hold only the "
            "intervals. A recording gives exact ones."
        )
    if run.origin and run.origin.workout:
        why = "a device stores a workout's rates, and not its beats"
    else:
        why = "intervals are given only at rest, while the pulse is clean and the status is ok"
    return f"{run.name} has no beats, so their file holds only its header: {why}."


def _chained_times_s(readings: "Readings") -> list[float]:
    """Intervals are laid end to end, until they fall so far behind that some must be missing."""
    times_s: list[float] = []
    beat_s = 0.0
    for time_s, intervals_ms in zip(readings.time_s.tolist(), readings.rr_ms, strict=True):
        lag_s = time_s - beat_s - sum(intervals_ms) / 1000
        if intervals_ms and lag_s > _LONGEST_LAG_S:
            beat_s += lag_s - _USUAL_LAG_S
        for interval_ms in intervals_ms:
            beat_s += interval_ms / 1000
            times_s.append(beat_s)
    return times_s
