"""Charts for a page of any width: the drawing stretches, and the labels around it do not."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats

_SIZE = 1000  # of the drawing's own square
MOST_DOTS = 4000

Ticks = Sequence[tuple[float, str]]


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: Ticks = ()

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


def axis_around(values: Floats, least_span: float) -> Axis:
    """Round limits that hold every value, with about five ticks."""
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (60.0, 100.0)
    margin = max(least_span - (high - low), (high - low) / 20) / 2
    low, high = low - margin, high + margin
    power = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(power * m for m in (1, 2, 5, 10) if (high - low) / (power * m) <= 6)
    marks = [step * n for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
    return Axis(marks[0], marks[-1], [(mark, f"{mark:g}") for mark in marks])


@dataclass(frozen=True)
class Chart:
    """Each `style` is a class of the style sheet."""

    x: Axis
    y: Axis

    def _point(self, x: float, y: float) -> str:
        return f"{_SIZE * self.x.share(x):.1f} {_SIZE * (1 - self.y.share(y)):.1f}"

    def line(self, x: Floats, y: Floats, style: str) -> str:
        """NaN breaks the line. A point that stands alone is a dot."""
        steps = []
        for is_given, first, last in stretches(np.isfinite(y).tolist()):
            if is_given:
                points = map(self._point, x[first:last], y[first:last])
                steps.append(f"M{'L'.join(points)}h0")
        return f'<path class="{style}" d="{"".join(steps)}"/>' if steps else ""

    def dots(self, x: Floats, y: Floats, style: str) -> str:
        steps = "".join(dict.fromkeys(f"M{point}h0" for point in map(self._point, x, y)))
        return f'<path class="dots {style}" d="{steps}"/>' if steps else ""

    def level(self, y: float, style: str) -> str:
        return self.line(np.array([self.x.low, self.x.high]), np.array([y, y]), style)

    def block(self, start: float, end: float, style: str) -> str:
        left, right = _SIZE * self.x.share(start), _SIZE * self.x.share(end)
        return f'<rect class="{style}" x="{left:.1f}" width="{right - left:.1f}" height="{_SIZE}"/>'

    def image(self, address: str) -> str:
        size = f'width="{_SIZE}" height="{_SIZE}" preserveAspectRatio="none"'
        return f'<image {size} href="{address}"/>'

    def grid(self) -> str:
        return "".join(self.level(y, "grid") for y, _ in self.y.ticks)

    def html(
        self, drawing: str, description: str, style: str, draws: str = "", notes: Ticks = ()
    ) -> str:
        """A chart of the run's time names what it `draws`, so that drawing.js can zoom it.

        `notes` are written along its top.
        """
        across = (
            f'<span class="{name}" style="left:{self.x.share(x):.2%}">{text}</span>'
            for name, labels in (("x", self.x.ticks), ("note", notes))
            for x, text in labels
        )
        up = (
            f'<span class="y" style="bottom:{self.y.share(y):.2%}">{text}</span>'
            for y, text in self.y.ticks
        )
        zooms = f' data-draws="{draws}"' if draws else ""
        if any("\n" in text for _, text in self.x.ticks):
            style += " dated"
        return (
            f'<div class="chart {style}"{zooms}><div class="whole">'
            f'<svg viewBox="0 0 {_SIZE} {_SIZE}" role="img" preserveAspectRatio="none" '
            f'aria-label="{description}">{drawing}</svg>{"".join(across)}{"".join(up)}</div></div>'
        )


def stretches(values: Sequence[object]) -> Iterator[tuple[object, int, int]]:
    """Each value that repeats, with the start and end of its stretch."""
    first = 0
    for value, group in itertools.groupby(values):
        last = first + sum(1 for _ in group)
        yield value, first, last
        first = last
