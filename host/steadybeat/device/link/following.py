"""Staying with a device through lost connections."""

import asyncio
from dataclasses import dataclass
from typing import Protocol

from steadybeat.device.link.events import LinkError
from steadybeat.device.link.receiver import Receiver
from steadybeat.device.protocol.usb import Raw

# A device sends a reading each second, so this much silence means that the link is dead.
SILENCE_S = 6
_RETRY_S = 0.5


@dataclass(frozen=True)
class Subscriptions:
    """What to ask a device for, beside its readings. Bluetooth has no diagnostics.

    Raw.RED alone insists on red. With Raw.RED_GAPS, an older firmware sends what it can.
    """

    raw: Raw = Raw.OFF
    diagnostics: bool = False


class Link(Protocol):
    async def listen(self, receiver: Receiver, subscriptions: Subscriptions) -> None:
        """One connection. Raises LinkError when it fails, and returns if the device has no more."""


async def follow(link: Link, receiver: Receiver, subscriptions: Subscriptions) -> None:
    """A device that was never reached is an error. One that was is waited for without end."""
    while True:
        try:
            return await link.listen(receiver, subscriptions)
        except LinkError as error:
            if not receiver.has_connected:
                raise
            receiver.lost(str(error))
        await asyncio.sleep(_RETRY_S)
