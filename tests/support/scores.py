"""Readings and scores that are simple enough to work out by hand."""

import numpy as np

from steadybeat import Reading, Readings
from steadybeat.signals.scoring import score


def scored(*windows):
    """A window for each (error in BPM, status), with a confidence if a third value gives one."""
    rows = [
        Reading(8 + 2 * place, 100 + error_bpm, (*confidence, 0.9)[0], status, "", "tracker")
        for place, (error_bpm, status, *confidence) in enumerate(windows)
    ]
    return score(Readings.from_rows(rows), np.full(len(rows), 100.0))
