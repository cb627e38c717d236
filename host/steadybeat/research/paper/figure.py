"""Fig. 5 of Sindorf and Redkar (2024), from this project's own simulation."""

import numpy as np
from matplotlib.figure import Figure

from steadybeat.arrays import Floats

_COLOURS = {
    "A": "#0072B2",
    "B": "#D55E00",
    "periodic": "#009E73",
    "off": "#555555",
    "even": "#CC79A7",
    "uneven": "#E69F00",
}


def paper_figure(rewards: dict[str, Floats], sweep: dict[str, list[float]], cost: float) -> Figure:
    figure = Figure(figsize=(11, 4.4), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    for name, values in sorted(rewards.items(), key=lambda item: -item[1].mean()):
        left.plot(np.arange(len(values)) + 1, values, color=_COLOURS[name], lw=0.8, alpha=0.7)
        label = f"{name}: {values.mean():+.3f}"
        left.axhline(values.mean(), color=_COLOURS[name], ls="--", lw=1.4, label=label)
    left.set(title=f"Each realisation, at $e_{{HAR}}$ = {cost:g}", xlabel="Realisation")
    left.legend(title="Mean", loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)

    for name in ("A", "B"):
        right.plot(sweep["e_har"], sweep[name], "o-", color=_COLOURS[name], label=f"System {name}")
    right.set(title="Mean of all realisations", xlabel="Cost of sensing, $e_{HAR}$")
    right.legend(frameon=False)
    for axes in (left, right):
        axes.set_ylabel("Reward per stage (simulated)")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.25)
    return figure
