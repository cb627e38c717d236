"""The live view in a terminal. What a device sends is only ever drawn as plain text."""

import math
from collections.abc import Iterator, Sequence

from rich.console import Console, Group, RenderableType
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from steadybeat.device.live.state import LiveState, Now
from steadybeat.signals.explanations import NO_DIAGNOSIS
from steadybeat.signals.readings import Reading

_STYLES = {"ok": "green", "uncertain": "yellow", "warming_up": "cyan", "waiting": "cyan"}
_FAULT_STYLE = "red"
# Three columns by five half-height rows each.
_DIGITS = dict(
    zip(
        "0123456789-",
        (
            ("█▀█", "█ █", "▀▀▀"),
            ("▀█ ", " █ ", "▀▀▀"),
            ("▀▀█", "█▀▀", "▀▀▀"),
            ("▀▀█", " ▀█", "▀▀▀"),
            ("█ █", "▀▀█", "  ▀"),
            ("█▀▀", "▀▀█", "▀▀▀"),
            ("█▀▀", "█▀█", "▀▀▀"),
            ("▀▀█", "  █", "  ▀"),
            ("█▀█", "█▀█", "▀▀▀"),
            ("█▀█", "▀▀█", "▀▀▀"),
            ("   ", "▀▀▀", "   "),
        ),
        strict=True,
    )
)
_EIGHTHS = " ▁▂▃▄▅▆▇█"
_TREND_ROWS = 5
_FEWEST_TREND_ROWS = 2
_TREND_FRAME_ROWS = 2  # its time axis, and the space under that
_SECONDS_PER_COLUMN = 2
_WIDEST = 100
_MARGINS = 8  # the frame, its padding and the trend's axis


def live_view(state: LiveState, name: str, console: Console, notes: Sequence[Text] = ()) -> Panel:
    """`name` is the device's, made printable. `notes` go under the link's health.

    On a short screen the trend shrinks or goes, so that the link and the notes stay in view.
    """
    width = min(console.width, _WIDEST)
    columns = max(width - _MARGINS, 1)
    bare = _panel(state, name, width, [], notes)
    rows = min(console.height - len(console.render_lines(bare)) - _TREND_FRAME_ROWS, _TREND_ROWS)
    if rows < _FEWEST_TREND_ROWS:
        return bare
    trend = _trend(state.readings.last(columns * _SECONDS_PER_COLUMN), columns, rows)
    return _panel(state, name, width, [*trend, Text()], notes)


def _panel(
    state: LiveState, name: str, width: int, trend: list[Text], notes: Sequence[Text]
) -> Panel:
    parts: list[RenderableType] = [
        _headline(state.now()),
        Text(),
        *trend,
        Text.assemble(
            (state.link, "green" if state.connected else "yellow"), (f"  {state.health}", "dim")
        ),
        *notes,
    ]
    return Panel(
        Group(*parts),
        title=Text(name or "Steadybeat", "bold"),
        title_align="left",
        subtitle=Text("Ctrl-C stops"),
        subtitle_align="right",
        border_style="bright_black",
        width=width,
        padding=(1, 1, 0, 1),
    )


def _headline(now: Now) -> Table:
    style = _STYLES.get(now.status, _FAULT_STYLE)
    reading = now.reading
    rated = reading is not None and not math.isnan(reading.bpm)
    number = f"{reading.bpm:.0f}" if reading and rated else "--"
    digits = "\n".join(" ".join(_DIGITS[digit][row] for digit in number) for row in range(3))

    first = Text.assemble((f"{number} BPM  ", "bold"), (now.title, f"bold {style}"))
    if now.confidence_percent is not None:
        first.append(f"  confidence {now.confidence_percent}%")
    second = Text()
    if reading:
        rmssd = "" if math.isnan(reading.rmssd_ms) else f"{reading.rmssd_ms:.0f} ms"
        facts = {"activity": reading.activity, "filter": reading.filter, "RMSSD": rmssd}
        second = Text("  ").join(
            Text.assemble((f"{key} ", "dim"), value) for key, value in facts.items() if value
        )
    table = Table.grid(padding=(0, 3))
    table.add_column(width=11, no_wrap=True)
    table.add_column()
    table.add_row(Text(digits, style), Group(first, second, *_remarks(now)))
    return table


def _remarks(now: Now) -> Iterator[Text]:
    if now.advice:
        yield Text(now.advice, "dim")
    if now.reading and not math.isnan(now.reading.spo2):
        yield Text.assemble(
            ("SpO2 ", "dim"), f"{now.reading.spo2:.0f}%", (", an uncalibrated estimate", "dim")
        )
    if now.reading and now.reading.rhythm:
        yield Text.assemble(("Rhythm ", "dim"), now.reading.rhythm, (f". {NO_DIAGNOSIS}", "dim"))
    if now.variability_note:
        yield Text(now.variability_note, "dim")


def _trend(readings: list[Reading], columns: int, rows: int) -> list[Text]:
    """Bars of the rate, newest on the right. An uncertain rate is shaded, and a gap stays empty."""
    newest = readings[-1].time_s // _SECONDS_PER_COLUMN if readings else 0
    bars = {
        column: reading
        for reading in readings
        if (column := columns - 1 - newest + reading.time_s // _SECONDS_PER_COLUMN) >= 0
        and not math.isnan(reading.bpm)
    }
    rates = [reading.bpm for reading in bars.values()] or [70.0]
    low, high = 10 * math.floor(min(rates) / 10 - 0.5), 10 * math.ceil(max(rates) / 10)
    labels = {0: max(low, 0), rows - 1: high}
    lines = []
    for row in reversed(range(rows)):
        line = Text.assemble((f"{labels.get(row, ''):>3} ", "dim"), no_wrap=True)
        for column in range(columns):
            if (bar := bars.get(column)) is None:
                line.append(" ")
                continue
            eighths = round(8 * (rows * (bar.bpm - low) / (high - low) - row))
            shaded = bar.status != "ok" and eighths >= 8
            line.append("░" if shaded else _EIGHTHS[min(max(eighths, 0), 8)], _STYLES[bar.status])
        lines.append(line)
    ago = f"{columns * _SECONDS_PER_COLUMN} s ago"
    return [*lines, Text(f"    {ago}{'now'.rjust(columns - len(ago))}", "dim", no_wrap=True)]
