"""`steadybeat doctor`."""

from dataclasses import replace
from typing import TYPE_CHECKING

import typer

from steadybeat.cli import panels
from steadybeat.cli.device_options import DeviceOptions, with_device_options
from steadybeat.cli.file_options import FileOptions
from steadybeat.cli.terminal import printable, tell
from steadybeat.errors import SteadybeatError

if TYPE_CHECKING:
    from steadybeat.device.doctor import Finding

app = typer.Typer()

_COLOURS = {"ok": "green", "warning": "yellow", "failed": "red"}


@app.command(rich_help_panel=panels.DEVICE)
@with_device_options
def doctor(*, device: DeviceOptions) -> None:
    """Check the toolchain, the ports, Bluetooth, the firmware, the sensors, the signal and oxygen.

    Wear the device or rest a fingertip on it, and keep still. Exits with 1 if a check fails.
    """
    import asyncio

    from steadybeat.device import doctor as checks
    from steadybeat.device.link.ble import Bluetooth
    from steadybeat.device.link.following import Subscriptions, follow
    from steadybeat.device.link.receiver import Receiver
    from steadybeat.device.live.running import until_one_ends
    from steadybeat.device.protocol.usb import Raw

    if device.simulate and device.speed is None:
        device = replace(device, speed=0)
    recording = device.simulated_recording(FileOptions())
    verdicts = set()

    def report(*findings: "Finding") -> None:
        for finding in findings:
            verdicts.add(finding.verdict)
            verdict = typer.style(f"{finding.verdict:<8}", fg=_COLOURS[finding.verdict])
            typer.echo(f"{verdict}{finding.subject:<15}{printable(finding.text)}")

    async def examine() -> None:
        bluetooth = Bluetooth()
        report(checks.check_toolchain(), *checks.check_ports(device.port))
        report(await checks.check_bluetooth(bluetooth))
        if "failed" in verdicts and not (device.address or recording):
            return
        examination = checks.Examination()
        receiver = Receiver(examination.take)
        try:
            link = await device.link(bluetooth, recording)
            tell(f"Watching the signal for up to {checks.LONGEST_WATCH_S} s. Keep still ...")
            # Asking for red lights it, which oxygen needs.
            wanted = Subscriptions(Raw.ON | Raw.RED | Raw.RED_GAPS, diagnostics=True)
            await until_one_ends(follow(link, receiver, wanted))
        except SteadybeatError as error:
            report(checks.Finding("failed", "Device", str(error)))
        else:
            report(*examination.findings(receiver.health))

    asyncio.run(examine())
    if "failed" in verdicts:
        raise typer.Exit(1)
