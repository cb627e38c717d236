"""The charts that run along the time of a recording."""

import base64
import io
import math
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

import numpy as np
from PIL import Image

from steadybeat.arrays import Floats, Ints, Strings
from steadybeat.review import spectrogram
from steadybeat.review.report.charts import Axis, Chart, axis_around, stretches, time_ticks
from steadybeat.review.run import Run
from steadybeat.review.summary import percent
from steadybeat.signals.explanations import doubt_in_words
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import reference_times_s

_MOST_POINTS = 1500
_LEAST_SPAN_BPM = 30
_HIGHEST_SPO2_FLOOR = 90  # so that a wobble of a point does not look like a dip
_STATUS_NAMES = {
    "ok": "Ok",
    "uncertain": "Uncertain",
    "warming_up": "Warming up",
    "no_contact": "No contact",
    "sensor_fault": "Sensor fault",
}
_ACTIVITY_NAMES = {"sit": "Sitting", "stand": "Standing", "walk": "Walking", "run": "Running"}
_RHYTHM_NAMES = {"regular": "Regular", "irregular": "Irregular"}
_BLANK_NAMES = {"activity": "None of these", "rhythm": "Not judged"}
_FILTER_NAMES = {
    "peaks": "Peaks",
    "walk": "Walking FFT",
    "run": "Running FFT",
    "tracker": "Tracker",
    "tracker_slow": "Slow tracker",
    "ssa": "SSA",
    "carma": "CARMA",
}


def key(*entries: tuple[str, str]) -> str:
    """A legend of styles and their names."""
    items = "".join(f'<li><i class="{style}"></i>{escape(name)}</li>' for style, name in entries)
    return f'<ul class="key">{items}</ul>'


@dataclass(frozen=True)
class Timeline:
    """A long run is drawn in steps of several seconds, so that the page stays small."""

    run: Run

    @property
    def step_s(self) -> int:
        return math.ceil(self.run.duration_s / _MOST_POINTS) or 1

    @property
    def axis(self) -> Axis:
        duration_s = max(self.run.duration_s, 1)
        return Axis(0, duration_s, time_ticks(duration_s))

    @property
    def _ends_s(self) -> Floats:
        ends_s = np.arange(1.0, math.ceil(self.axis.high / self.step_s) + 1) * self.step_s
        return np.minimum(ends_s, self.axis.high)

    def _sums(self, time_s: Ints, values: Floats) -> Floats:
        steps = np.clip((time_s - 1) // self.step_s, 0, len(self._ends_s) - 1)
        return np.bincount(steps, values, len(self._ends_s)).astype(np.float64)

    def _means(self, time_s: Ints, values: Floats) -> Floats:
        counts = self._sums(time_s, np.isfinite(values).astype(np.float64))
        return self._sums(time_s, np.nan_to_num(values)) / np.where(counts, counts, np.nan)

    def _commonest(self, words: Strings, names: Mapping[str, str]) -> list[str]:
        """In each step, or "" where it has no reading or none of the names."""
        time_s, choices = self.run.readings.time_s, ["", *names]
        words = np.where(np.isin(words, choices), words, "")
        counts = [self._sums(time_s, (words == word).astype(np.float64)) for word in choices]
        return [choices[index] for index in np.argmax(counts, axis=0)]

    def _reference(self) -> tuple[Floats, Floats]:
        recording = self.run.recording
        if recording is None or recording.reference_bpm is None:
            return np.empty(0), np.empty(0)
        time_s = reference_times_s(len(recording.reference_bpm))
        if self.step_s == 1:
            return time_s.astype(np.float64), recording.reference_bpm
        return self._ends_s, self._means(time_s, recording.reference_bpm)

    def _tracks(self, chart: Chart) -> str:
        readings = self.run.readings
        ok = np.array(self._commonest(readings.status, _STATUS_NAMES)) == "ok"
        ok_bpm = self._means(readings.time_s, np.where(self.run.ok, readings.bpm, np.nan))
        bpm = np.where(ok, ok_bpm, self._means(readings.time_s, readings.bpm))
        # A doubted stretch reaches to its neighbours, so that the line has no false breaks.
        doubted = np.convolve(~ok & np.isfinite(bpm), [1, 1, 1])[1:-1] > 0
        return (
            chart.line(self._ends_s, np.where(doubted, bpm, np.nan), "doubted")
            + chart.line(self._ends_s, np.where(ok, bpm, np.nan), "trusted")
            + chart.line(*self._reference(), "reference")
        )

    def tracks_key(self) -> str:
        doubts = [("doubted", "Uncertain")] * bool((self.run.readings.status == "uncertain").any())
        return key(("trusted", "Ok"), *doubts, *[("reference", "Reference")] * bool(self.run.score))

    def rate_chart(self) -> str:
        bpm = np.concatenate([self.run.readings.bpm, self._reference()[1]])
        chart = Chart(self.axis, axis_around(bpm, _LEAST_SPAN_BPM))
        statuses = self._commonest(self.run.readings.status, _STATUS_NAMES)
        shading = self._blocks(chart, [s if s != "ok" else "" for s in statuses], "shade status")
        drawing = shading + chart.grid() + self._tracks(chart)
        return chart.html(drawing, "Heart rate over time, in beats per minute", "tall")

    def oxygen_chart(self) -> str:
        spo2 = self._means(self.run.readings.time_s, self.run.readings.spo2)
        lowest = 10 * math.floor(min(float(np.nanmin(spo2)), _HIGHEST_SPO2_FLOOR) / 10)
        ticks = [(mark, f"{mark:g}") for mark in np.linspace(lowest, 100, 3).tolist()]
        chart = Chart(self.axis, Axis(lowest, 100, ticks))
        drawing = chart.grid() + chart.line(self._ends_s, spo2, "oxygen")
        return chart.html(drawing, "Uncalibrated SpO2 estimate over time, in per cent", "short")

    def bands(self) -> str:
        readings, recording = self.run.readings, self.run.recording
        doubt_names = {doubt: doubt_in_words(doubt).capitalize() for doubt in self.run.doubts}
        return (
            self._band("Status", "status", readings.status, _STATUS_NAMES)
            + self._band("Reason for doubt", "doubt", readings.doubt, doubt_names)
            + self._band("Rhythm", "rhythm", readings.rhythm, _RHYTHM_NAMES)
            + self._band("Activity", "activity", readings.activity, _ACTIVITY_NAMES)
            + self._band("Labels", "activity", _labels(recording, readings.time_s), _ACTIVITY_NAMES)
            + self._band("Filter", "filter", readings.filter, _FILTER_NAMES)
        )

    def _band(self, title: str, kind: str, words: Strings, names: Mapping[str, str]) -> str:
        entries = [
            (f"{kind}-{word}", f"{name} {percent(count / self.run.duration_s)}")
            for word, name in names.items()
            if (count := int((words == word).sum()))
        ]
        if not entries:
            return ""
        if kind in _BLANK_NAMES and (rest := int((words == "").sum())):
            entries.append(("blank", f"{_BLANK_NAMES[kind]} {percent(rest / self.run.duration_s)}"))
        chart = Chart(Axis(0, self.axis.high), Axis(0, 1))
        band = chart.html(self._blocks(chart, self._commonest(words, names), kind), title, "band")
        return f'<div class="heading inset"><h3>{title}</h3>{key(*entries)}</div>{band}'

    def _blocks(self, chart: Chart, words: list[str], kind: str) -> str:
        return "".join(
            chart.block(first * self.step_s, self._ends_s[last - 1], f"{kind}-{word}")
            for word, first, last in stretches(words)
            if word
        )

    def spectrogram_chart(self, recording: Recording) -> str:
        file = io.BytesIO()
        levels = spectrogram.spectrogram(recording, int(self.axis.high))
        Image.fromarray(spectrogram.picture(levels)).quantize().save(file, "png")
        ticks = [(bpm, str(bpm)) for bpm in range(50, spectrogram.HIGHEST_BPM, 50)]
        chart = Chart(self.axis, Axis(spectrogram.LOWEST_BPM, spectrogram.HIGHEST_BPM, ticks))
        image = chart.image(f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}")
        description = "Spectrogram of the PPG, with the heart rate on it"
        return chart.html(image + self._tracks(chart), description, "tall")


def _labels(recording: Recording | None, time_s: Ints) -> Strings:
    """The recording's own label at each time."""
    if recording is None or not recording.activity:
        return np.full(len(time_s), "")
    labels = recording.activity
    words = ["", *("" if np.isnan(n) else ACTIVITIES[int(n)] for n in labels.values[:, 0])]
    return np.array(words)[np.searchsorted(labels.time_s - recording.start_s, time_s)]
