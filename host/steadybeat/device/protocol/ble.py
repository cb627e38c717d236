"""The Bluetooth services: the standard ones of any heart-rate strap, and Steadybeat's own.

INFO is read, and starts with the protocol's version. READINGS, EXTRAS, SAMPLES and BOTH_LIGHTS
notify those who subscribe. Their bytes go to decode_info, decode_reading, decode_extras and
decode_samples in `payloads`. An older firmware has neither EXTRAS nor BOTH_LIGHTS.
"""

from dataclasses import dataclass

from steadybeat.device.protocol.payloads import MalformedPacketError


def _standard(number: int) -> str:
    return f"{number:08x}-0000-1000-8000-00805f9b34fb"


def _own(number: int) -> str:
    return f"7b1e{number:04x}-5d3c-4f6a-9c27-8e41b0a6d2f5"


# A space and the last four digits of the serial number follow.
DEVICE_NAME = "Steadybeat"

HEART_RATE_SERVICE = _standard(0x180D)
HEART_RATE = _standard(0x2A37)
BODY_LOCATION = _standard(0x2A38)
DEVICE_INFORMATION_SERVICE = _standard(0x180A)
MAKER = _standard(0x2A29)
MODEL = _standard(0x2A24)
SERIAL_NUMBER = _standard(0x2A25)
FIRMWARE_VERSION = _standard(0x2A26)
STEADYBEAT_SERVICE = _own(1)
INFO = _own(2)
READINGS = _own(3)
SAMPLES = _own(4)
EXTRAS = _own(5)
BOTH_LIGHTS = _own(6)

# Each service's characteristics, in the order of firmware/app/ble_profile.h.
SERVICES = {
    HEART_RATE_SERVICE: (HEART_RATE, BODY_LOCATION),
    DEVICE_INFORMATION_SERVICE: (MAKER, MODEL, SERIAL_NUMBER, FIRMWARE_VERSION),
    STEADYBEAT_SERVICE: (INFO, READINGS, SAMPLES, EXTRAS, BOTH_LIGHTS),
}
# These cannot be read, and the others can only be read.
NOTIFYING = (HEART_RATE, READINGS, SAMPLES, EXTRAS, BOTH_LIGHTS)

_WIDE_RATE, _CONTACT, _CONTACT_SUPPORTED, _ENERGY, _INTERVALS = 0x01, 0x02, 0x04, 0x08, 0x10


@dataclass(frozen=True)
class HeartRate:
    """A standard measurement. `contact` is None from a sensor that cannot tell."""

    bpm: int
    contact: bool | None
    rr_ms: tuple[float, ...]


def decode_heart_rate(packet: bytes) -> HeartRate:
    flags = packet[0] if packet else 0
    rate_end = 3 if flags & _WIDE_RATE else 2
    intervals_start = rate_end + (2 if flags & _ENERGY else 0)
    if len(packet) < intervals_start:
        raise MalformedPacketError("a heart rate")
    starts = range(intervals_start, len(packet) - 1, 2) if flags & _INTERVALS else ()
    return HeartRate(
        bpm=int.from_bytes(packet[1:rate_end], "little"),
        contact=bool(flags & _CONTACT) if flags & _CONTACT_SUPPORTED else None,
        rr_ms=tuple(int.from_bytes(packet[at : at + 2], "little") / 1.024 for at in starts),
    )
