"""Reaching a Steadybeat, or any standard heart-rate strap, over Bluetooth."""

import asyncio
import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from bleak import BleakClient, BleakScanner
from bleak.backends.device import BLEDevice
from bleak.backends.scanner import AdvertisementData
from bleak.exc import BleakBluetoothNotAvailableError, BleakDBusError, BleakError

from steadybeat.device.link.events import Connected, LinkError
from steadybeat.device.link.following import SILENCE_S, Subscriptions
from steadybeat.device.link.receiver import Receiver
from steadybeat.device.protocol import ble as profile
from steadybeat.device.protocol import payloads
from steadybeat.device.protocol.usb import Raw
from steadybeat.errors import SteadybeatError
from steadybeat.signals.readings import Reading

SCAN_S = 4.0
SEARCH_S = 10.0
# A device that is connected does not advertise, and BlueZ keeps the link of a killed program.
HIDING = "Check that it is on and near, and that no phone or program is connected to it."

_CONNECT_S = 20
_FIRST_TRIES = 3
_STRAP_SILENCE_S = 30  # some send nothing until they have found a pulse
_NO_ADAPTER = "This computer has no Bluetooth LE adapter. Plug one in, or use USB."
_NO_SERVICE = "The Bluetooth service is not running. Start it: sudo systemctl start bluetooth"
_DENIED = (
    "You have no permission to use Bluetooth. On Linux, join the group `bluetooth` and log in "
    "again. Elsewhere, allow Bluetooth for this terminal in the privacy settings."
)
_UNAVAILABLE = {
    "NO_BLUETOOTH": _NO_ADAPTER,
    "NO_BLE_CENTRAL_ROLE": _NO_ADAPTER,
    "POWERED_OFF": "Bluetooth is off. Turn it on in the system's settings.",
    "DENIED_BY_USER": _DENIED,
    "DENIED_BY_SYSTEM": _DENIED,
    "DENIED_BY_UNKNOWN": _DENIED,
    "org.freedesktop.DBus.Error.AccessDenied": _DENIED,
    "org.bluez.Error.NotAuthorized": _DENIED,
    "org.freedesktop.DBus.Error.ServiceUnknown": _NO_SERVICE,
    "org.freedesktop.DBus.Error.NameHasNoOwner": _NO_SERVICE,
    "org.freedesktop.systemd1.NoSuchUnit": _NO_SERVICE,
}

_Message = Reading | payloads.Extras | payloads.Samples | profile.HeartRate
_Decode = Callable[[bytes], _Message]


class BluetoothUnavailableError(LinkError):
    """The fault is this computer's, and not the device's."""


@dataclass(frozen=True)
class Advertiser:
    device: BLEDevice
    name: str
    rssi_dbm: int

    @classmethod
    def of(cls, device: BLEDevice, data: AdvertisementData) -> "Advertiser":
        return cls(device, data.local_name or device.name or "", data.rssi)

    @property
    def address(self) -> str:
        return self.device.address

    @property
    def is_steadybeat(self) -> bool:
        return self.name.startswith(profile.DEVICE_NAME)


class Bluetooth:
    """The adapter. It runs one scan at a time, since BlueZ refuses a second."""

    def __init__(self) -> None:
        self._scanning = asyncio.Lock()

    async def scan(self, seconds: float | None = None) -> list[Advertiser]:
        """Whatever advertises a heart rate, the strongest signal first."""
        async with self._scanning:
            with _explained():
                seen = await BleakScanner.discover(
                    seconds or SCAN_S, return_adv=True, service_uuids=[profile.HEART_RATE_SERVICE]
                )
        return sorted((Advertiser.of(*pair) for pair in seen.values()), key=lambda a: -a.rssi_dbm)

    async def find(self, address_or_name: str) -> Advertiser:
        async with self._scanning:
            with _explained(), contextlib.suppress(TimeoutError):
                async with (
                    BleakScanner(service_uuids=[profile.HEART_RATE_SERVICE]) as scanner,
                    asyncio.timeout(SEARCH_S),
                ):
                    async for pair in scanner.advertisement_data():
                        found = Advertiser.of(*pair)
                        if address_or_name.lower() in (found.address.lower(), found.name.lower()):
                            return found
        raise LinkError(f"Found no heart-rate device '{address_or_name}'. {HIDING}")


class BleLink:
    def __init__(self, bluetooth: Bluetooth, advertiser: Advertiser) -> None:
        self._bluetooth = bluetooth
        self._advertiser = advertiser

    async def listen(self, receiver: Receiver, subscriptions: Subscriptions) -> None:
        if subscriptions.raw & (Raw.GYROSCOPE | Raw.MAGNETOMETER):
            raise SteadybeatError("Bluetooth carries only light and acceleration. Use USB.")
        if receiver.has_connected:
            self._advertiser = await self._bluetooth.find(self._advertiser.address)
        for tries_left in reversed(range(_FIRST_TRIES)):  # a first attempt often fails on air
            try:
                with _explained():
                    return await self._connect_and_listen(receiver, subscriptions)
            except LinkError:
                if receiver.has_connected or not tries_left:
                    raise
        return None

    async def _connect_and_listen(self, receiver: Receiver, subscriptions: Subscriptions) -> None:
        # Callbacks only queue, so what comes during set-up is kept, and errors surface here.
        packets: asyncio.Queue[tuple[_Decode, bytes] | None] = asyncio.Queue()

        async def subscribe(characteristic: str, decode: _Decode) -> None:
            await client.start_notify(
                characteristic, lambda _, packet: packets.put_nowait((decode, bytes(packet)))
            )

        client = BleakClient(
            self._advertiser.device, lambda _: packets.put_nowait(None), timeout=_CONNECT_S
        )
        await client.connect()
        try:
            info = None
            carries_red = bool(client.services.get_characteristic(profile.BOTH_LIGHTS))
            async with asyncio.timeout(_CONNECT_S):
                if client.services.get_characteristic(profile.INFO):
                    info = payloads.decode_info(bytes(await client.read_gatt_char(profile.INFO)))
                    await subscribe(profile.READINGS, payloads.decode_reading)
                    if client.services.get_characteristic(profile.EXTRAS):
                        await subscribe(profile.EXTRAS, payloads.decode_extras)
                    if subscriptions.raw:
                        source = _source_of_samples(subscriptions.raw, carries_red)
                        await subscribe(source, payloads.decode_samples)
                else:
                    await subscribe(profile.HEART_RATE, profile.decode_heart_rate)
            name = self._advertiser.name or self._advertiser.address
            receiver.connected(Connected(name, "Bluetooth", info, carries_red))
            await _pass_on(packets, receiver, SILENCE_S if info else _STRAP_SILENCE_S)
        finally:
            with contextlib.suppress(BleakError, OSError, EOFError):
                await client.disconnect()


def _source_of_samples(raw: Raw, carries_red: bool) -> str:
    if Raw.RED in raw and carries_red:
        return profile.BOTH_LIGHTS
    if Raw.RED in raw and Raw.RED_GAPS not in raw:
        raise SteadybeatError(
            "This device's firmware sends no red over Bluetooth. Use USB, or update it with: "
            "steadybeat flash"
        )
    return profile.SAMPLES


async def _pass_on(
    packets: asyncio.Queue[tuple[_Decode, bytes] | None], receiver: Receiver, silence_s: float
) -> None:
    while True:
        try:
            async with asyncio.timeout(silence_s):
                item = await packets.get()
        except TimeoutError:
            raise LinkError("The device has gone silent.") from None
        if item is None:
            raise LinkError("The Bluetooth connection dropped.")
        decode, packet = item
        try:
            message = decode(packet)
        except payloads.MalformedPacketError:
            receiver.health.damaged += 1
        else:
            receiver.take(message)


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (BleakError, OSError, EOFError) as error:
        if cause := _unavailable(error):
            raise BluetoothUnavailableError(cause) from error
        cause = "no answer in time" if isinstance(error, TimeoutError) else str(error)
        raise LinkError(
            f"Bluetooth failed: {cause}. Move closer, or turn Bluetooth off and on."
        ) from error


def _unavailable(error: Exception) -> str | None:
    match error:
        case BleakBluetoothNotAvailableError():
            return _UNAVAILABLE.get(error.reason.name, f"{error.args[0]} Restart Bluetooth.")
        case BleakDBusError():
            return _UNAVAILABLE.get(error.dbus_error)
        case PermissionError():
            return _DENIED
        case FileNotFoundError() | ConnectionRefusedError():  # the system has no D-Bus
            return _NO_SERVICE
    return None
