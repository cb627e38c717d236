"""Following a device from a test: through the library, or as a user would start the program."""

import asyncio
import sys
from types import SimpleNamespace

from steadybeat.device.link.ble import Bluetooth
from steadybeat.device.link.finding import find_link
from steadybeat.device.link.following import Subscriptions, follow
from steadybeat.device.link.receiver import Receiver
from steadybeat.device.live.running import Finished, until_one_ends
from steadybeat.device.protocol.usb import Raw
from steadybeat.signals.readings import Reading
from support.bench import PATIENCE_S


def watch(count, *, port=None, address=None, raw=Raw.OFF, listener=None):
    """Follows the device for so many readings."""
    seen = SimpleNamespace(events=[], readings=[])

    def take(event):
        seen.events.append(event)
        if listener:
            listener(event)
        if isinstance(event, Reading):
            seen.readings.append(event)
            if len(seen.readings) == count:
                raise Finished

    async def session():
        link = await find_link(Bluetooth(), port and str(port), address)
        await until_one_ends(follow(link, receiver, Subscriptions(raw)))

    receiver = Receiver(take)
    asyncio.run(asyncio.wait_for(session(), PATIENCE_S))
    seen.health = receiver.health
    seen.times_s = [reading.time_s for reading in seen.readings]
    return seen


def command(*arguments):
    return [sys.executable, "-m", "steadybeat", *map(str, arguments)]
