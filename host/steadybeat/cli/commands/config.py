"""`steadybeat config`."""

import json
from dataclasses import asdict, replace
from typing import Annotated, Any

import typer

from steadybeat.cli import panels
from steadybeat.cli.device_options import DeviceOptions, PortFlag, SimulateFlag
from steadybeat.cli.file_options import FileOptions
from steadybeat.cli.terminal import tell
from steadybeat.signals.names import CORE_METHODS

app = typer.Typer()


@app.command(rich_help_panel=panels.DEVICE)
def config(
    policy: Annotated[
        str | None, typer.Option(metavar="P", help="default, fft, paper-a or paper-b.")
    ] = None,
    method: Annotated[str | None, typer.Option(metavar="M", help=", ".join(CORE_METHODS))] = None,
    placement: Annotated[str | None, typer.Option(metavar="WHERE", help="wrist or finger.")] = None,
    swap_red_infrared: Annotated[
        bool | None, typer.Option(help="For clone sensors whose two LEDs are swapped.")
    ] = None,
    hold_rate: Annotated[
        bool | None, typer.Option(help="Keep sending watches a rate through 20 s of doubt.")
    ] = None,
    store_workouts: Annotated[
        bool | None, typer.Option(help="Keep each worn second in the device's flash, for sync.")
    ] = None,
    reset: Annotated[
        bool, typer.Option("--reset", help="First go back to the settings it was flashed with.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the settings as JSON.")] = False,
    port: PortFlag = None,
    simulate: SimulateFlag = None,
) -> None:
    """Show or change a device's settings over USB. It keeps them when the power is off."""
    import asyncio

    from steadybeat.device.link.finding import find_usb_link
    from steadybeat.device.link.serial_session import SerialSession
    from steadybeat.device.link.simulated import SimulatedLink
    from steadybeat.device.protocol import usb
    from steadybeat.device.protocol.payloads import Settings
    from steadybeat.device.simulator import Simulator

    given = {
        "policy": policy,
        "method": method,
        "placement": placement,
        "swap_red_infrared": swap_red_infrared,
        "hold_rate": hold_rate,
        "store_workouts": store_workouts,
    }
    changes: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    Settings(**changes)  # refuses a bad value before anything changes

    async def change(device: SerialSession) -> tuple[Settings, Settings]:
        before = after = await device.ask(usb.get_settings(), Settings)
        if reset:
            after = await device.ask(usb.restore_defaults(), Settings)
        if changes:
            request = usb.set_settings(replace(after, **changes), before=after)
            after = await device.ask(request, Settings)
        return before, after

    recording = DeviceOptions(port=port, simulate=simulate).simulated_recording(FileOptions())
    link = SimulatedLink(Simulator(recording), 0) if recording else find_usb_link(port)
    with link.session() as device:
        before, after = map(asdict, asyncio.run(change(device)))
    if as_json:
        print(json.dumps(after))
    else:
        for name, value in after.items():
            was = "" if value == before[name] else f"  (was {_word(before[name])})"
            print(f"{name.replace('_', '-'):<18} {_word(value)}{was}")
    if recording and before != after:
        tell("The simulator forgets its settings when this command ends.")


def _word(value: str | bool) -> str:
    return value if isinstance(value, str) else "yes" if value else "no"
