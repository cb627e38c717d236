"""A device's description of itself, in the words that files keep."""

from datetime import datetime

from steadybeat.device.link.events import Connected
from steadybeat.device.protocol.ble import DEVICE_NAME
from steadybeat.device.protocol.payloads import Info, Settings
from steadybeat.signals.origin import Origin, choice_words


def origin_of(device: Connected, start: datetime) -> Origin:
    if device.info is None:
        return Origin(start=start, device=device.name)
    return Origin(
        start=start,
        device=device_words(device.info),
        firmware=device.info.firmware_version,
        settings=settings_words(device.info.settings),
    )


def device_words(info: Info) -> str:
    return f"{DEVICE_NAME} {info.serial_number} ({info.board})"


def settings_words(settings: Settings) -> str:
    """Those that bear on what is measured."""
    leds = "swapped" if settings.swap_red_infrared else "as marked"
    choice = choice_words(settings.policy, settings.method)
    return f"{choice} / placement {settings.placement} / LEDs {leds}"
