"""The bands under the heart rate: what each second was, in words. colours.css colours them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Ints, Strings
from steadybeat.review.run import Run
from steadybeat.signals.explanations import doubt_in_words
from steadybeat.signals.names import ACTIVITIES, SMOOTHED
from steadybeat.signals.recording import Recording

ACTIVITY_NAMES = {"sit": "Sitting", "stand": "Standing", "walk": "Walking", "run": "Running"}
_STATUS_NAMES = {
    "ok": "Ok",
    "uncertain": "Uncertain",
    "warming_up": "Warming up",
    "no_contact": "No contact",
    "sensor_fault": "Sensor fault",
}
_RHYTHM_NAMES = {"regular": "Regular", "irregular": "Irregular"}
_FILTER_NAMES = {
    "peaks": "Peaks",
    "walk": "Walking FFT",
    "run": "Running FFT",
    "tracker": "Tracker",
    "tracker_slow": "Slow tracker",
    SMOOTHED: "Tracker, looking ahead",
}
_LAB_FILTER_NAMES = {"ssa": "SSA", "carma": "CARMA"}
_LONGEST_NAME = 24


@dataclass(frozen=True, eq=False)
class Band:
    """`codes` has a place in `styles` and `names` for each reading. Place 0 is left blank."""

    title: str
    styles: list[str]
    names: list[str]
    codes: Ints


def bands_of(run: Run) -> list[Band]:
    """The status comes first. Any other band that would be blank throughout is left out."""
    readings = run.readings
    doubt_names = {doubt: doubt_in_words(doubt).capitalize() for doubt in run.doubts}
    others = [
        _band("Reason for doubt", "doubt", readings.doubt, doubt_names),
        _band("Rhythm", "rhythm", readings.rhythm, _RHYTHM_NAMES, "Not judged"),
        _band("Activity", "activity", readings.activity, ACTIVITY_NAMES, "None of these"),
        _band(
            "Labels",
            "activity",
            _labels(run.recording, readings.time_s),
            ACTIVITY_NAMES,
            "None of these",
        ),
        _filter_band(readings.filter),
    ]
    status = _band("Status", "status", readings.status, _STATUS_NAMES)
    return [status, *(band for band in others if band.codes.any())]


def _band(title: str, kind: str, words: Strings, names: Mapping[str, str], blank: str = "") -> Band:
    codes = np.zeros(len(words), np.int64)
    for code, word in enumerate(names, 1):
        codes[words == word] = code
    return Band(title, ["", *(f"{kind}-{word}" for word in names)], [blank, *names.values()], codes)


def _filter_band(words: Strings) -> Band:
    """A saved file may name any filter. Those that are not the core's share one entry."""
    is_other = ~np.isin(words, ["", *_FILTER_NAMES])
    others = [_LAB_FILTER_NAMES.get(word, word) for word in np.unique(words[is_other]).tolist()]
    name = ", ".join(others)
    names = {**_FILTER_NAMES, "other": name if len(name) <= _LONGEST_NAME else "Other"}
    return _band("Filter", "filter", np.where(is_other, "other", words), names)


def _labels(recording: Recording | None, time_s: Ints) -> Strings:
    """The recording's own label at each time."""
    if recording is None or not recording.activity:
        return np.full(len(time_s), "")
    labels = recording.activity
    words = ["", *("" if np.isnan(n) else ACTIVITIES[int(n)] for n in labels.values[:, 0])]
    return np.array(words)[np.searchsorted(labels.time_s - recording.start_s, time_s)]
