"""Runs whose figures can be worked out by hand."""

import math
from dataclasses import replace

import numpy as np

from steadybeat.review.run import Run
from steadybeat.signals.readings import Reading, Readings
from steadybeat.signals.recording import Recording, Series
from support.recording_files import signals

AT_REST = Reading(0, 60, 0.9, "ok", "sit", "peaks", (1000.0,), 20, 30, rhythm="regular")


def run_of(*rows, **known):
    """One row for each second, from the first of the run. None is a second with no reading."""
    seconds = enumerate(rows, known.get("from_s", 0) + 1)
    timed = (replace(row, time_s=second) for second, row in seconds if row)
    return Run(name="run", readings=Readings.from_rows(timed), **known)


def made_up_run(seconds=40):
    """In tenths of the time: 1 warming up, 4 at 80 BPM, 2 uncertain, and 3 at 160 BPM."""
    kinds = [(math.nan, "warming_up")] + [(80, "ok")] * 4 + [(200, "uncertain")] * 2
    kinds += [(160, "ok")] * 3
    rows = [
        Reading(second + 1, bpm, 0.9, status, "run", "tracker", (750.0, 760.0), 21.0, 34.0)
        for second in range(seconds)
        for bpm, status in [kinds[10 * second // seconds]]
    ]
    time_s, ppg, _ = signals(40)
    recording = Recording(ppg=Series(time_s, ppg), reference_bpm=np.full(17, 80.0))
    return Run(name="run", readings=Readings.from_rows(rows), recording=recording)
