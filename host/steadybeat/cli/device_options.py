"""The flags of every command that talks to a device."""

import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from steadybeat.cli.file_options import FileOptions, read_recording
from steadybeat.cli.flag_groups import flag_group
from steadybeat.cli.terminal import tell
from steadybeat.errors import SteadybeatError

if TYPE_CHECKING:
    from steadybeat.device.link.ble import Bluetooth
    from steadybeat.device.link.following import Link
    from steadybeat.signals.recording import Recording

_DEMO = Path("demo")


def _flag(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel="Which device")


PortFlag = Annotated[str | None, _flag("--port", "P", "A USB serial port.")]
SimulateFlag = Annotated[
    Path | None,
    _flag("--simulate", "FILE", "The simulator, on a recording or on `demo`, a synthetic workout."),
]


@dataclass(frozen=True)
class DeviceOptions:
    port: PortFlag = None
    address: Annotated[str | None, _flag("--address", "A", "A Bluetooth address or name.")] = None
    simulate: SimulateFlag = None
    speed: Annotated[
        float | None, _flag("--speed", "X", "Of the simulation: 1 is real time, 0 is flat out.")
    ] = None

    def __post_init__(self) -> None:
        if sum(choice is not None for choice in (self.port, self.address, self.simulate)) > 1:
            raise SteadybeatError("Give only one of --port, --address and --simulate.")
        if "" in (self.port, self.address):
            raise SteadybeatError("The port or address is empty. List them with: steadybeat scan")
        if self.speed is not None and self.simulate is None:
            raise SteadybeatError("--speed is for a simulation. Add --simulate, or leave it out.")
        if self.speed and not (0.01 <= self.speed < math.inf):
            raise SteadybeatError(f"--speed {self.speed:g} is no use. Give 0, or 0.01 and up.")

    def simulated_recording(self, file_options: FileOptions) -> "Recording | None":
        if self.simulate is None:
            if file_options != FileOptions():
                raise SteadybeatError("The flags for reading a file need --simulate FILE.")
            return None
        if self.simulate == _DEMO and not _DEMO.is_file():
            from steadybeat.signals.synthetic import workout

            tell("Simulating a synthetic workout. It is nobody's real pulse.")
            return workout(slipping=True)
        from steadybeat.signals.recording import has_red_and_infrared

        recording = read_recording(self.simulate, file_options)
        if recording.ppg and not has_red_and_infrared(recording.ppg):
            tell(
                "It lacks red or infrared, so the simulator makes red up. Its oxygen means nothing."
            )
        return recording

    async def link(
        self, bluetooth: "Bluetooth", recording: "Recording | None", **simulation: Any
    ) -> "Link":
        """`simulation` goes to the Simulator, if there is a recording for it."""
        if recording is None:
            from steadybeat.device.link.finding import find_link

            if not self.port and sys.stderr.isatty():
                tell("Looking for the device ...")
            return await find_link(bluetooth, self.port, self.address)
        from steadybeat.device.link.simulated import SimulatedLink
        from steadybeat.device.simulator import Simulator

        speed = 1 if self.speed is None else self.speed
        return SimulatedLink(Simulator(recording, **simulation), speed)


with_device_options = flag_group("device", DeviceOptions)
