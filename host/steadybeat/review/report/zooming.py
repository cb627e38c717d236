"""What hover and zoom need: the controls, the script, and every reading in a compact form."""

import base64
import json
import zlib
from importlib.resources import files

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.review import spectrogram
from steadybeat.review.report.charts import MOST_DOTS
from steadybeat.review.report.timeline import LEAST_SPAN_BPM, LEAST_SPAN_MS, MOST_POINTS, Timeline
from steadybeat.review.run_clock import MOST_TICKS, TICK_STEPS_S

# They are joined into one script, since a page that loads nothing cannot import.
_SCRIPTS = ("readings.js", "axes.js", "drawing.js", "values.js", "controls.js")
_BUTTONS = (
    ("earlier", "Earlier", "&larr;"),
    ("later", "Later", "&rarr;"),
    ("out", "Zoom out", "&minus;"),
    ("in", "Zoom in", "+"),
    ("all", "Show all", "Show all"),
)


def script() -> str:
    return "\n".join((files(__package__) / name).read_text("utf-8") for name in _SCRIPTS)


def controls(timeline: Timeline) -> str:
    """Hidden, until the script has shown that it can run."""
    buttons = "".join(
        f'<button type="button" id="{name}" aria-label="{title}" title="{title}">{face}</button>'
        for name, title, face in _BUTTONS
    )
    return (
        f'<nav id="controls" aria-label="Zoom" hidden data-run="{_packed(timeline)}">'
        '<p><b id="shown"></b> '
        '<small><span id="step"></span><span id="hint"></span></small></p>'
        f"<div>{buttons}</div></nav>"
    )


def _packed(timeline: Timeline) -> str:
    run, readings = timeline.run, timeline.run.readings
    reference_s, reference_bpm = run.reference
    interval_s, intervals_ms = timeline.intervals
    contents = {
        "span": run.span_s,
        "start": run.clock.start_s if run.start else None,
        "limits": {
            "points": MOST_POINTS,
            "dots": MOST_DOTS,
            "ticks": MOST_TICKS,
            "tickSteps": TICK_STEPS_S,
            "spanBpm": LEAST_SPAN_BPM,
            "spanMs": LEAST_SPAN_MS,
            "spectrumBpm": (spectrogram.LOWEST_BPM, spectrogram.HIGHEST_BPM),
        },
        "time": _column(readings.time_s),
        "bpm": _column(readings.bpm, 10),
        "spo2": _column(readings.spo2, 10),
        "bands": [
            {
                "title": band.title,
                "styles": band.styles,
                "names": band.names,
                "codes": _column(band.codes),
            }
            for band in timeline.bands
        ],
        "reference": {"time": _column(reference_s), "bpm": _column(reference_bpm, 10)},
        "intervals": {"time": _column(interval_s), "ms": _column(intervals_ms)},
        "rests": [(rest.from_s, rest.to_s) for rest in run.rests],
    }
    packed = zlib.compress(json.dumps(contents, separators=(",", ":")).encode())
    return base64.b64encode(packed).decode()


def _column(values: Floats | Ints, scale: int = 1) -> dict[str, object]:
    """Whole changes from one value to the next, which pack far better than the values."""
    given = np.isfinite(values)
    changes = np.full(len(values), None)
    changes[given] = np.diff(np.rint(scale * values[given].astype(float)), prepend=0).astype(int)
    return {"scale": scale, "changes": changes.tolist()}
