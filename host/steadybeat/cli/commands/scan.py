"""`steadybeat scan`."""

import json
import math
from typing import Annotated

import typer

from steadybeat.cli import panels
from steadybeat.cli.terminal import printable, tell
from steadybeat.errors import SteadybeatError

app = typer.Typer()


@app.command(rich_help_panel=panels.DEVICE)
def scan(
    seconds: Annotated[float, typer.Option(metavar="N", help="How long to listen.")] = 4,
    as_json: Annotated[bool, typer.Option("--json", help="Print the list as JSON.")] = False,
) -> None:
    """List the boards on USB, and the Steadybeats and heart-rate straps on Bluetooth."""
    import asyncio

    from steadybeat.device.link.ble import HIDING, Bluetooth
    from steadybeat.device.link.events import LinkError
    from steadybeat.device.link.usb import usb_boards

    if not 0 < seconds < math.inf:
        raise SteadybeatError(f"--seconds {seconds:g} is no length of time. Give more than 0.")
    boards = usb_boards()
    try:
        heard = asyncio.run(Bluetooth().scan(seconds))
    except LinkError as error:
        if not boards:
            raise SteadybeatError(f"No board is on USB. {error}") from error
        tell(f"Warning: {error}")
        heard = []

    if as_json:
        usb = [{"port": board.port, "name": board.name} for board in boards]
        air = [{"address": a.address, "name": a.name, "rssi_dbm": a.rssi_dbm} for a in heard]
        print(json.dumps({"usb": usb, "bluetooth": air}))
        return
    rows = [(f"--port {board.port}", "USB", board.name) for board in boards]
    rows += [(f"--address {each.address}", f"{each.rssi_dbm} dBm", each.name) for each in heard]
    for flag, signal, name in rows:
        width = max(len(row[0]) for row in rows)
        print(printable(f"{flag:<{width}}  {signal:>8}  {name or '(no name)'}"))
    if not rows:
        tell(f"Found no device. {HIDING}")
