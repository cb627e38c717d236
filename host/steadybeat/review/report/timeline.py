"""The charts that run along the time of a recording. drawing.js draws a zoomed part alike."""

import base64
import io
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PIL import Image

from steadybeat.arrays import Floats, Ints
from steadybeat.review import spectrogram
from steadybeat.review.report.bands import Band, bands_of
from steadybeat.review.report.charts import MOST_DOTS, Axis, Chart, axis_around, stretches
from steadybeat.review.report.markup import key
from steadybeat.review.run import Run
from steadybeat.review.summary import percent
from steadybeat.signals.recording import Recording

MOST_POINTS = 1500
LEAST_SPAN_BPM = 30
LEAST_SPAN_MS = 100
_HIGHEST_SPO2_FLOOR = 90  # so that a wobble of a point does not look like a dip


@dataclass(frozen=True)
class Timeline:
    """A long run is drawn in steps of several seconds, so that the page stays small."""

    run: Run

    @property
    def step_s(self) -> int:
        return math.ceil(self.run.duration_s / MOST_POINTS) or 1

    @cached_property
    def axis(self) -> Axis:
        from_s, to_s = self.run.span_s
        return Axis(from_s, to_s, self.run.clock.ticks(from_s, to_s))

    @cached_property
    def bands(self) -> list[Band]:
        return bands_of(self.run)

    @cached_property
    def intervals(self) -> tuple[Ints, Floats]:
        """The time of the reading that gave each interval, and its length in ms."""
        rr_ms = self.run.readings.rr_ms
        time_s = np.repeat(self.run.readings.time_s, [len(row) for row in rr_ms])
        return time_s, np.array([interval for row in rr_ms for interval in row], np.float64)

    @cached_property
    def _ends_s(self) -> Floats:
        from_s, to_s = self.run.span_s
        return np.minimum(np.arange(from_s, to_s, self.step_s) + self.step_s, to_s).astype(float)

    def _sums(self, time_s: Ints, values: Floats) -> Floats:
        steps = np.clip((time_s - 1 - self.run.from_s) // self.step_s, 0, len(self._ends_s) - 1)
        return np.bincount(steps, values, len(self._ends_s)).astype(np.float64)

    def _means(self, time_s: Ints, values: Floats) -> Floats:
        counts = self._sums(time_s, np.isfinite(values).astype(np.float64))
        return self._sums(time_s, np.nan_to_num(values)) / np.where(counts, counts, np.nan)

    def _commonest(self, band: Band) -> list[str]:
        """The style of each step, or "" where it has no reading."""
        counts = [
            self._sums(self.run.readings.time_s, (band.codes == code).astype(np.float64))
            for code in range(len(band.styles))
        ]
        return [band.styles[code] for code in np.argmax(counts, axis=0)]

    def _reference_points(self) -> tuple[Floats, Floats]:
        time_s, bpm = self.run.reference
        if self.step_s == 1:
            return time_s.astype(np.float64), bpm
        return self._ends_s, self._means(time_s, bpm)

    def _tracks(self, chart: Chart) -> str:
        readings = self.run.readings
        ok = np.array(self._commonest(self.bands[0])) == "status-ok"
        ok_bpm = self._means(readings.time_s, np.where(self.run.ok, readings.bpm, np.nan))
        bpm = np.where(ok, ok_bpm, self._means(readings.time_s, readings.bpm))
        # A doubted stretch reaches to its neighbours, so that the line has no false breaks.
        doubted = np.convolve(~ok & np.isfinite(bpm), [1, 1, 1])[1:-1] > 0
        return (
            chart.line(self._ends_s, np.where(doubted, bpm, np.nan), "doubted")
            + chart.line(self._ends_s, np.where(ok, bpm, np.nan), "trusted")
            + chart.line(*self._reference_points(), "reference")
        )

    def tracks_key(self) -> str:
        tracks = [("trusted", "Ok")]
        if "uncertain" in self.run.readings.status:
            tracks.append(("doubted", "Uncertain"))
        if self.run.score:
            tracks.append(("reference", "Reference"))
        return key(*tracks)

    def rate_chart(self) -> str:
        bpm = np.concatenate([self.run.readings.bpm, self._reference_points()[1]])
        chart = Chart(self.axis, axis_around(bpm, LEAST_SPAN_BPM))
        shades = [
            "" if style in ("", "status-ok") else f"shade {style}"
            for style in self._commonest(self.bands[0])
        ]
        drawing = self._blocks(chart, shades) + chart.grid() + self._tracks(chart)
        description = "Heart rate over time, in beats per minute"
        return chart.html(drawing, description, "tall", draws="rate")

    def oxygen_chart(self) -> str:
        spo2 = self._means(self.run.readings.time_s, self.run.readings.spo2)
        lowest = 10 * math.floor(min(float(self.run.given_spo2.min()), _HIGHEST_SPO2_FLOOR) / 10)
        ticks = [(mark, f"{mark:g}") for mark in np.linspace(lowest, 100, 3).tolist()]
        chart = Chart(self.axis, Axis(lowest, 100, ticks))
        drawing = chart.grid() + chart.line(self._ends_s, spo2, "oxygen")
        description = "Uncalibrated SpO2 estimate over time, in per cent"
        return chart.html(drawing, description, "short", draws="oxygen")

    def intervals_chart(self) -> str:
        time_s, intervals_ms = self.intervals
        shown = slice(None, None, len(time_s) // MOST_DOTS + 1)
        chart = Chart(self.axis, axis_around(intervals_ms, LEAST_SPAN_MS))
        drawing = "".join(chart.block(rest.from_s, rest.to_s, "rest") for rest in self.run.rests)
        drawing += chart.grid()
        drawing += chart.dots(time_s[shown].astype(np.float64), intervals_ms[shown], "trusted")
        return chart.html(drawing, "Beat-to-beat intervals over time", "short", draws="intervals")

    def band_charts(self) -> str:
        return "".join(self._band_chart(band) for band in self.bands if band.codes.any())

    def _band_chart(self, band: Band) -> str:
        counts = np.bincount(band.codes, minlength=len(band.names)).tolist()
        blank, *entries = zip(band.styles, band.names, counts, strict=True)
        entries.append(("blank", *blank[1:]))
        if band is self.bands[0]:
            entries.append(("blank", "No reading", self.run.missing_s))
        legend = key(
            *(
                (style, f"{name} {percent(self.run.share(count))}")
                for style, name, count in entries
                if name and count
            )
        )
        chart = Chart(Axis(self.axis.low, self.axis.high), Axis(0, 1))
        drawing = self._blocks(chart, self._commonest(band))
        heading = f'<div class="heading inset"><h3>{band.title}</h3>{legend}</div>'
        return heading + chart.html(drawing, band.title, "band", draws="band")

    def _blocks(self, chart: Chart, styles: list[str]) -> str:
        return "".join(
            chart.block(self.axis.low + first * self.step_s, self._ends_s[last - 1], str(style))
            for style, first, last in stretches(styles)
            if style
        )

    def spectrogram_chart(self, recording: Recording) -> str:
        ticks = [(bpm, str(bpm)) for bpm in range(50, spectrogram.HIGHEST_BPM, 50)]
        chart = Chart(self.axis, Axis(spectrogram.LOWEST_BPM, spectrogram.HIGHEST_BPM, ticks))
        from_s, to_s = self.run.span_s
        image = chart.image(_address(spectrogram.spectrogram(recording, to_s, from_s)))
        description = "Spectrogram of the PPG, with the heart rate on it"
        html = chart.html(image + self._tracks(chart), description, "tall", draws="spectrum")
        if to_s - from_s > spectrogram.OVERVIEW.most_columns:
            levels = spectrogram.spectrogram(recording, to_s, from_s, spectrogram.FOR_ZOOMING)
            address = _address(levels, spectrogram.FOR_ZOOMING)
            html += f'<template id="finer-spectrum" data-address="{address}"></template>'
        return html


def _address(levels: Floats, grain: spectrogram.Grain = spectrogram.OVERVIEW) -> str:
    file = io.BytesIO()
    Image.fromarray(spectrogram.picture(levels, grain)).quantize(grain.shades).save(file, "png")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
