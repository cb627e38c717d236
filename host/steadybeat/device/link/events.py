"""What a link reports, whichever way the device is reached."""

from collections.abc import Callable
from dataclasses import dataclass

from steadybeat.device.protocol.payloads import Diagnostics, Extras, Info, Samples
from steadybeat.errors import SteadybeatError
from steadybeat.signals.readings import Reading


class LinkError(SteadybeatError):
    """The device cannot be reached now, and may be later."""


@dataclass(frozen=True)
class Connected:
    """`name` is the device's own word, and may hold anything. A standard strap has no `info`.

    `carries_red` is false for an older firmware over Bluetooth.
    """

    name: str
    transport: str
    info: Info | None
    carries_red: bool = True

    @property
    def is_strap(self) -> bool:
        return self.info is None


@dataclass(frozen=True)
class Lost:
    reason: str


@dataclass(frozen=True)
class Restarted:
    """The device's clock began again. Later times carry on from the earlier ones."""


Event = Connected | Lost | Restarted | Reading | Extras | Samples | Diagnostics
Listener = Callable[[Event], None]


@dataclass
class LinkHealth:
    """Counts of packets, and of interruptions."""

    received: int = 0
    lost: int = 0
    doubled: int = 0
    damaged: int = 0
    reconnections: int = 0
    restarts: int = 0

    def __str__(self) -> str:
        rare = {
            "damaged": self.damaged,
            "reconnection" + "s" * (self.reconnections > 1): self.reconnections,
            "restart" + "s" * (self.restarts > 1): self.restarts,
        }
        usual = f"{self.received} packets, {self.lost} lost, {self.doubled} doubled"
        return usual + "".join(f", {count} {what}" for what, count in rare.items() if count)
