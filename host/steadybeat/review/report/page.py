"""The page and its cards. Any text that came from a file is escaped here."""

from html import escape
from importlib.resources import files

import numpy as np

from steadybeat.recordings.table.units import spoken_duration
from steadybeat.review.report.charts import Chart, axis_around
from steadybeat.review.report.timeline import Timeline, key
from steadybeat.review.run import Run, limits_of_agreement
from steadybeat.review.spectrogram import shown_channel
from steadybeat.review.summary import IN_SAMPLE, clock, percent
from steadybeat.signals.explanations import NO_DIAGNOSIS, WHY_NO_VARIABILITY
from steadybeat.signals.scoring import TOLERANCE_BPM, Score

_NO_FIGURE = "&ndash;"
_MOST_DOTS = 4000
_LIGHT_NAMES = {"ir": "infrared light", "red": "red light", "green": "green light"}
_ALLOWED = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_SYNTHETIC = "Synthetic data. No person wore a sensor, and these figures say nothing of accuracy."


def report_page(run: Run) -> str:
    timeline = Timeline(run)
    started = f" · {run.start:%Y-%m-%d %H:%M %Z}" if run.start else ""
    notices = [*[_SYNTHETIC] * run.synthetic, *run.warnings]
    cards = [_rate(timeline), _spectrum(timeline), _oxygen(timeline), _zones(run)]
    cards.append(_variability(run))
    if run.score:
        cards.append(_agreement(run.score, run.in_sample))
    notes = [*run.notes, "Steadybeat is not a medical device."]
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_ALLOWED}">
<title>{_text(run.name)} · Steadybeat</title>
<style>
{(files(__package__) / "page.css").read_text("utf-8")}</style>
</head>
<body>
<header>
<p class="brand">Steadybeat report</p>
<h1>{_text(run.name)}</h1>
<p class="quiet">{spoken_duration(run.duration_s)}{started}</p>
</header>
{"".join(f'<p class="notice">{_text(notice)}</p>' for notice in notices)}
<main>
{_headline(run)}
{"".join(cards)}
</main>
<footer>{"".join(f"<p>{_text(note)}</p>" for note in notes)}</footer>
</body>
</html>
"""


def _text(text: str) -> str:
    return escape("".join(c if c.isprintable() else "\ufffd" for c in text))


def _figures(style: str, *figures: tuple[str, str, str]) -> str:
    """Each is a title, a value and its unit."""
    items = (
        f"<div><dt>{title}</dt><dd>{value} <small>{unit}</small></dd></div>"
        for title, value, unit in figures
    )
    return f'<dl class="{style}">{"".join(items)}</dl>'


def _card(title: str, aside: str, body: str, caption: str, style: str = "") -> str:
    return (
        f'<section class="card {style}"><div class="heading"><h2>{title}</h2>{aside}</div>{body}'
        f'<p class="quiet caption">{caption}</p></section>\n'
    )


def _headline(run: Run) -> str:
    bpm = run.ok_bpm
    span = f"{bpm.min():.0f}&ndash;{bpm.max():.0f}" if len(bpm) else _NO_FIGURE
    last = ("Length", clock(run.duration_s), "")
    if run.score:
        last = ("Mean error", f"{run.score.mae:.2f}", "BPM")
    return _figures(
        "tiles",
        ("Mean rate while ok", f"{bpm.mean():.0f}" if len(bpm) else _NO_FIGURE, "BPM"),
        ("Range while ok", span, "BPM"),
        ("Readings that are ok", escape(percent(run.ok_share)), ""),
        last,
    )


def _rate(timeline: Timeline) -> str:
    caption = "Beats per minute. Shaded stretches are not ok."
    if timeline.step_s > 1:
        caption += f" Each point stands for {timeline.step_s} s, under its commonest status."
    if (timeline.run.readings.rhythm != "").any():
        caption += f" The rhythm is how evenly the beats come. {NO_DIAGNOSIS}"
    body = timeline.rate_chart() + timeline.bands()
    return _card("Heart rate", timeline.tracks_key(), body, caption)


def _spectrum(timeline: Timeline) -> str:
    recording = timeline.run.recording
    if recording is None or recording.ppg is None:
        return ""
    lights = recording.ppg.lights
    light = lights[shown_channel(recording.ppg)] if lights else ""
    return _card(
        "What the sensor saw",
        timeline.tracks_key(),
        timeline.spectrogram_chart(recording),
        f"The spectrum of the {_LIGHT_NAMES.get(light, 'first PPG channel')} over the 8 s before "
        "each time, in beats per minute. Bright ridges away from the track are motion, or the "
        "pulse's own harmonics.",
        "night",
    )


def _oxygen(timeline: Timeline) -> str:
    spo2 = timeline.run.given_spo2
    if not len(spo2):
        return ""
    low, high = f"{spo2.min():.0f}", f"{spo2.max():.0f}"
    figures = _figures(
        "figures",
        ("Median SpO2", f"{np.median(spo2):.0f}", "%"),
        ("Range", low if low == high else f"{low}&ndash;{high}", "%"),
        ("Given for", clock(len(spo2)), ""),
    )
    return _card(
        "Oxygen, an uncalibrated estimate",
        "",
        figures + timeline.oxygen_chart(),
        "SpO2 in per cent, from the pulse in red and infrared. It is withheld in motion and for a "
        "weak pulse. Do not use it to judge anyone's health.",
    )


def _zones(run: Run) -> str:
    zones = run.zones
    most_s = max(1, *(zone.seconds for zone in zones))
    rows = []
    for number, zone in reversed(list(enumerate(zones))):
        rates = f"{zone.low_bpm} and up"
        if zone.high_bpm is not None:
            rates = f"{zone.low_bpm}&ndash;{zone.high_bpm - 1}"
            rates = rates if zone.low_bpm else f"under {zone.high_bpm}"
        bar = f'<i class="zone-{number}" style="width:{zone.seconds / most_s:.1%}"></i>'
        rows.append(
            f'<tr><th>{zone.name}</th><td class="quiet">{rates}</td><td class="bar">{bar}</td>'
            f"<td>{clock(zone.seconds)}</td></tr>"
        )
    caption = (
        f"Tenths of a maximum of {run.max_bpm} BPM (--max-bpm sets yours). The "
        f"{clock(run.duration_s - int(run.ok.sum()))} without an ok reading is in no zone."
    )
    return _card("Time in zones", "", f"<table>{''.join(rows)}</table>", caption, "half")


def _variability(run: Run) -> str:
    title, readings = "Heart-rate variability at rest", run.readings
    intervals_ms = np.array([interval for row in readings.rr_ms for interval in row])
    withheld = ""
    if irregular_s := run.rhythm_s("irregular"):
        withheld = f"For {clock(irregular_s)} of irregular rhythm, {WHY_NO_VARIABILITY}"
    if not len(intervals_ms):
        caption = "Beats are timed only at rest with a good signal, and here none were."
        return _card(title, "", "", withheld or caption, "half")
    rmssd, sdnn = (f"{ms:.0f}" for ms in run.variability_ms) if run.variability_ms else ("", "")
    figures = _figures(
        "figures",
        ("RMSSD", rmssd or _NO_FIGURE, "ms"),
        ("SDNN", sdnn or _NO_FIGURE, "ms"),
        ("Intervals", f"{len(intervals_ms):,}", ""),
    )
    time_s = np.repeat(readings.time_s, [len(row) for row in readings.rr_ms]).astype(np.float64)
    shown = slice(None, None, len(time_s) // _MOST_DOTS + 1)
    chart = Chart(Timeline(run).axis, axis_around(intervals_ms, least_span=100))
    drawing = chart.grid() + chart.dots(time_s[shown], intervals_ms[shown], "trusted")
    return _card(
        title,
        "",
        figures + chart.html(drawing, "Beat-to-beat intervals over time", "short"),
        "Beat-to-beat intervals in ms. The figures are medians of windows of up to a minute. "
        + withheld,
        "half",
    )


def _agreement(score: Score, in_sample: bool) -> str:
    error_bpm, ok = score.error_bpm, score.ok
    low, bias, high = limits_of_agreement(error_bpm)
    figures = _figures(
        "figures",
        ("Mean absolute error", f"{score.mae:.2f}", "BPM"),
        ("While ok", f"{np.abs(error_bpm[ok]).mean():.2f}" if ok.any() else _NO_FIGURE, "BPM"),
        ("Root mean square", f"{np.sqrt(np.mean(error_bpm**2)):.2f}", "BPM"),
        (f"Within {TOLERANCE_BPM:g} BPM", escape(percent(1 - score.wrong.mean())), ""),
        ("Bias", f"{bias:+.2f}", "BPM"),
        ("Limits of agreement", f"{low:+.1f} to {high:+.1f}", ""),
    )
    mean_bpm = (score.bpm + score.reference_bpm) / 2
    reach_bpm = max(-low, high, float(np.abs(error_bpm).max()))
    chart = Chart(axis_around(mean_bpm, 20), axis_around(np.array([-reach_bpm, reach_bpm]), 4))
    shown = np.arange(len(ok)) % (len(ok) // _MOST_DOTS + 1) == 0
    drawing = chart.grid() + chart.level(bias, "bias")
    drawing += chart.level(low, "limit") + chart.level(high, "limit")
    for rows, style in ((ok & shown, "trusted"), (~ok & shown, "doubted")):
        drawing += chart.dots(mean_bpm[rows], error_bpm[rows], style)
    doubts = [("dot doubted", "Not ok")] * (not ok.all())
    return _card(
        "Agreement with the reference",
        key(("dot trusted", "Ok"), *doubts, ("bias", "Bias"), ("limit", "95% limits")),
        f'<div class="beside">{figures}{chart.html(drawing, "Bland-Altman plot", "tall")}</div>',
        "Bland-Altman plot: the reading less the reference, against the mean of the two, in BPM. "
        f"All {len(ok):,} windows of 8 s count, whatever their status. {IN_SAMPLE * in_sample}",
    )
