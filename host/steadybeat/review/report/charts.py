"""Charts for a page of any width: the drawing stretches, and the labels around it do not."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.review.summary import clock

_SIZE = 1000  # of the drawing's own square
_MOST_TIME_TICKS = 6
_TIME_STEPS_S = (1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 43200)

Ticks = Sequence[tuple[float, str]]


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: Ticks = ()

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


def time_ticks(duration_s: int) -> Ticks:
    steps_s = itertools.chain(_TIME_STEPS_S, itertools.count(86400, 86400))
    step_s = next(step for step in steps_s if duration_s <= step * _MOST_TIME_TICKS)
    return [(time_s, clock(time_s)) for time_s in range(0, duration_s + 1, step_s)]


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

    def html(self, drawing: str, description: str, style: str) -> str:
        across = (
            f'<span class="x" style="left:{self.x.share(x):.2%}">{text}</span>'
            for x, text in self.x.ticks
        )
        up = (
            f'<span class="y" style="bottom:{self.y.share(y):.2%}">{text}</span>'
            for y, text in self.y.ticks
        )
        return (
            f'<div class="chart {style}"><svg viewBox="0 0 {_SIZE} {_SIZE}" role="img" '
            f'preserveAspectRatio="none" aria-label="{description}">{drawing}</svg>'
            f"{''.join(across)}{''.join(up)}</div>"
        )


def stretches(values: Sequence[object]) -> Iterator[tuple[object, int, int]]:
    """Each value that repeats, with the start and end of its stretch."""
    first = 0
    for value, group in itertools.groupby(values):
        last = first + sum(1 for _ in group)
        yield value, first, last
        first = last
