"""A run as one picture: the spectrogram, with the readings and any reference on it."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter

from steadybeat.review import spectrogram
from steadybeat.review.report.charts import time_ticks
from steadybeat.review.run import Run
from steadybeat.review.summary import clock


def run_figure(run: Run) -> Figure:
    figure = Figure(figsize=(11, 4.2), layout="constrained", facecolor=spectrogram.SHADES[0])
    axes = figure.subplots()
    duration_s = max(run.duration_s, 1)
    limits = (0, duration_s, spectrogram.LOWEST_BPM, spectrogram.HIGHEST_BPM)
    if run.recording:
        levels = spectrogram.spectrogram(run.recording, duration_s)
        axes.imshow(spectrogram.picture(levels), extent=limits, aspect="auto")
    outline = [withStroke(linewidth=4.5, foreground=spectrogram.SHADES[0], alpha=0.7)]
    time_s, bpm = run.readings.time_s, run.readings.bpm
    ok_bpm = np.where(run.ok, bpm, np.nan)
    if (np.isfinite(bpm) & ~run.ok).any():
        axes.plot(time_s, bpm, ":", color="#f5b64a", lw=2, label="Uncertain")
    axes.plot(time_s, ok_bpm, color="#ff5c80", lw=2.4, label="Steadybeat", path_effects=outline)
    title = f"{'Synthetic data: ' * run.synthetic}{run.name}"
    if run.score:
        axes.plot(
            run.score.time_s, run.score.reference_bpm, "w--", lw=1.2, label="Reference", zorder=3
        )
        title += f": mean error {run.score.mae:.1f} BPM{' (may be in-sample)' * run.in_sample}"

    axes.set(xlim=limits[:2], ylim=limits[2:], facecolor="none")
    axes.set_xticks([time_s for time_s, _ in time_ticks(duration_s)])
    axes.xaxis.set_major_formatter(FuncFormatter(lambda time_s, _: clock(time_s)))
    axes.set_title(title, loc="left", color="white", parse_math=False, pad=12)
    axes.set_ylabel("Beats per minute, over the PPG's spectrum", color="#aab3c7")
    axes.tick_params(colors="#aab3c7", length=0, pad=6)
    axes.spines[:].set_visible(False)
    axes.legend(
        loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, labelcolor="white"
    )
    return figure
