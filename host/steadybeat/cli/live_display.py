"""Showing a live session: a view on a terminal, and plain lines anywhere else."""

import asyncio
import io
import os
import sys
from collections.abc import Callable, Sequence

from rich.console import Console
from rich.live import Live
from rich.text import Text

from steadybeat.cli.terminal import printable, tell
from steadybeat.device.link.events import Connected, Event, Lost, Restarted
from steadybeat.device.live.running import Finished
from steadybeat.device.live.state import LiveState
from steadybeat.device.live.terminal import live_view
from steadybeat.errors import SteadybeatError
from steadybeat.signals.readings import CSV_HEADER, Reading

_REFRESH_S = 0.25


def has_screen() -> bool:
    return sys.stdout.isatty() and os.environ.get("TERM") != "dumb"


async def show_view(state: LiveState, notes: Callable[[], Sequence[Text]]) -> None:
    """Runs until it is cancelled, and leaves its last picture on the screen."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    console = Console()
    with Live(console=console, auto_refresh=False, vertical_overflow="crop") as live:

        def draw() -> None:
            name = printable(state.device.name) if state.device else ""
            live.update(live_view(state, name, console, notes()), refresh=True)

        try:
            while True:
                draw()
                await asyncio.sleep(_REFRESH_S)
        finally:
            draw()


def tell_of_link(event: Event) -> None:
    match event:
        case Connected():
            tell(f"Connected to {event.name} ({event.transport}).")
        case Lost():
            tell(f"{event.reason} Reconnecting ...")
        case Restarted():
            tell("The device has restarted.")


class PrintedReadings:
    """The readings CSV on standard output. The session ends when the reader goes."""

    def __init__(self) -> None:
        self._header = f"{CSV_HEADER}\n"

    def take(self, event: Event) -> None:
        if not isinstance(event, Reading):
            return
        try:
            print(self._header + event.to_csv_row(), flush=True)
        except OSError as error:
            # Python would try again at exit, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):
                raise Finished from None
            raise SteadybeatError(
                f"Cannot write the readings: {error.strerror}. Send them elsewhere."
            ) from error
        self._header = ""
