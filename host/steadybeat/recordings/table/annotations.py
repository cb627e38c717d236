"""The reference rate and the activity labels that may come with a recording."""

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.signals.recording import REFERENCE_STEP_S, REFERENCE_WINDOW_S, Series

# A label that names none of the four activities. NaN stands for a row with no label.
OTHER_ACTIVITY = -1.0
ACTIVITY_WORDS = {
    word: float(number)
    for number, words in enumerate(
        ("sit sitting seated", "stand standing", "walk walking", "run running jog jogging")
    )
    for word in words.split()
}

# The last sample comes up to one step of the slowest sensor before the end of its window.
_END_SLACK_S = 0.2


def reference_windows(time_s: Floats, bpm: Floats, duration_s: float) -> Floats | None:
    """The mean rate in each scoring window, from rates at seconds since the first sample."""
    known = bpm > 0
    time_s, bpm = time_s[known], bpm[known]
    count = int((duration_s + _END_SLACK_S - REFERENCE_WINDOW_S) // REFERENCE_STEP_S) + 1
    if count < 1 or not len(bpm):
        return None
    order = np.argsort(time_s, kind="stable")
    time_s, bpm = np.round(time_s[order], 6), bpm[order]
    starts_s = REFERENCE_STEP_S * np.arange(count)
    windows = (time_s - REFERENCE_WINDOW_S / 2) / REFERENCE_STEP_S
    if np.allclose(windows, np.rint(windows), rtol=0, atol=1e-5) and windows[0] > -0.5:
        # One value at the middle of each window is that window's mean already.
        means = np.full(count, np.nan)
        inside = np.rint(windows) < count
        means[np.rint(windows[inside]).astype(int)] = bpm[inside]
        return means
    first, last = np.searchsorted(time_s, [starts_s, starts_s + REFERENCE_WINDOW_S])
    sums = np.concatenate(([0], np.cumsum(bpm, dtype=np.float64)))
    return np.where(last > first, (sums[last] - sums[first]) / np.maximum(last - first, 1), np.nan)


def activity_changes(time_s: Floats, labels: Floats) -> Series | None:
    """Only the labels that differ from the one before, since each stands until the next."""
    rows = np.flatnonzero(~np.isnan(labels))
    rows = rows[np.argsort(time_s[rows], kind="stable")]
    rows = rows[np.diff(labels[rows], prepend=np.nan) != 0]
    known = np.isin(labels[rows], list(ACTIVITY_WORDS.values()))
    return Series(time_s[rows], np.where(known, labels[rows], np.nan)) if known.any() else None
