"""A mock of BlueZ on a private D-Bus, for the real bleak to talk to."""

import asyncio
import contextlib
import subprocess
from typing import Annotated

from dbus_fast import DBusError, PropertyAccess
from dbus_fast.aio import MessageBus
from dbus_fast.annotations import (
    DBusBool,
    DBusBytes,
    DBusDict,
    DBusInt16,
    DBusObjectPath,
    DBusSignature,
    DBusStr,
)
from dbus_fast.service import ServiceInterface, dbus_method, dbus_property

from steadybeat.device.protocol import ble as profile
from support.needs import need_tool

Strings = Annotated[list[str], DBusSignature("as")]
readable = dbus_property(access=PropertyAccess.READ)

_ADAPTER = "/org/bluez/hci0"
_ADVERTISING_S = 0.02
# With no service folders, the bus can start nothing of this machine's.
_BUS_CONFIG = """<busconfig>
  <listen>unix:path={folder}/bus</listen>
  <policy context="default">
    <allow own="*"/> <allow send_destination="*"/> <allow receive_sender="*"/>
  </policy>
</busconfig>"""


@contextlib.contextmanager
def private_bus(folder):
    daemon = need_tool("dbus-daemon", "dbus-daemon")
    (folder / "bus.conf").write_text(_BUS_CONFIG.format(folder=folder))
    command = [daemon, f"--config-file={folder}/bus.conf", "--nofork", "--print-address"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()


class Strap:
    """A standard strap, with the simulator's radio interface. It sends `packets` over and over."""

    def __init__(self, name, packets):
        self.name, self._packets = name, packets
        self.connected = self._subscribed = False
        self._sent = 0

    @property
    def advertising(self):
        return not self.connected

    def connect(self):
        self.connected = True

    def disconnect(self):
        self.connected = self._subscribed = False

    def subscribe(self, uuid):
        self._subscribed = True

    def unsubscribe(self, uuid):
        self._subscribed = False

    def notifications(self):
        if not self._subscribed:
            return []
        self._sent += 1
        return [(profile.HEART_RATE, self._packets[(self._sent - 1) % len(self._packets)])]


class Bluez(ServiceInterface):
    """The adapter. Set `powered`, or `refusal` to the name of a D-Bus error."""

    def __init__(self):
        super().__init__("org.bluez.Adapter1")
        self.powered, self.refusal = True, None
        self.devices = []
        self._bus = self._discovery = None

    async def start(self, bus_address):
        self._bus = await MessageBus(bus_address=bus_address).connect()
        self._bus.export(_ADAPTER, self)
        await self._bus.request_name("org.bluez")

    async def stop(self):
        if self._bus.connected:
            self._bus.disconnect()
            await self._bus.wait_for_disconnect()

    def remove_adapter(self):
        self._bus.unexport(_ADAPTER)

    def add(self, radio, services):
        device = Device(f"C0:FF:EE:00:00:{len(self.devices) + 1:02X}", radio)
        self.devices.append(device)
        self._bus.export(device.path, device)
        for number, (service, uuids) in enumerate(services.items(), 1):
            service_path = f"{device.path}/service{16 * number:04x}"
            self._bus.export(service_path, _Service(service, device.path))
            for handle, uuid in enumerate(uuids, 16 * number + 1):
                device.characteristics[uuid] = _Characteristic(uuid, service_path, device)
                self._bus.export(f"{service_path}/char{handle:04x}", device.characteristics[uuid])
        return device

    @readable
    def Powered(self) -> DBusBool:
        return self.powered

    @readable
    def Roles(self) -> Strings:
        return ["central"]

    @dbus_method()
    def SetDiscoveryFilter(self, filters: DBusDict) -> None:
        if self.refusal:
            raise DBusError(self.refusal, "Refused")

    @dbus_method()
    def StartDiscovery(self) -> None:
        if self._discovery:
            raise DBusError("org.bluez.Error.InProgress", "Operation already in progress")
        self._discovery = asyncio.create_task(self._hear_advertisements())

    @dbus_method()
    def StopDiscovery(self) -> None:
        self._discovery.cancel()
        self._discovery = None

    async def _hear_advertisements(self):
        while True:
            for device in self.devices:
                if device.radio.advertising and device.in_range:
                    device.emit_properties_changed({"RSSI": device.rssi})
            await asyncio.sleep(_ADVERTISING_S)


class Device(ServiceInterface):
    """`tamper(uuid, packet)` gives the packets to deliver in place of one that the radio sent."""

    def __init__(self, address, radio):
        super().__init__("org.bluez.Device1")
        self.address, self.radio = address, radio
        self.path = f"{_ADAPTER}/dev_{address.replace(':', '_')}"
        self.rssi = -50 - int(address[-2:], 16)
        self.characteristics = {}
        self.subscriptions = set()
        self.linked, self.in_range = False, True
        self.failing_connections = 0
        self.tamper = lambda uuid, packet: [packet]
        self.on_subscription = self.deliver  # before the reply, as a quick device does

    def deliver(self):
        for uuid, packet in self.radio.notifications():
            for delivered in self.tamper(uuid, packet):
                self.characteristics[uuid].emit_properties_changed({"Value": delivered})
        if self.linked and not self.radio.connected:
            self._set_linked(False)

    def _set_linked(self, linked):
        self.linked = linked
        self.subscriptions.clear()
        self.emit_properties_changed({"Connected": linked, "ServicesResolved": linked})

    @dbus_method()
    def Connect(self) -> None:
        if self.failing_connections or not self.radio.advertising:
            self.failing_connections = max(0, self.failing_connections - 1)
            raise DBusError("org.bluez.Error.Failed", "Software caused connection abort")
        self.radio.connect()
        self._set_linked(True)

    @dbus_method()
    def Disconnect(self) -> None:
        self.radio.disconnect()
        self._set_linked(False)

    @readable
    def Address(self) -> DBusStr:
        return self.address

    @readable
    def Name(self) -> DBusStr:
        return self.radio.name

    @readable
    def Alias(self) -> DBusStr:
        return self.radio.name

    @readable
    def Adapter(self) -> DBusObjectPath:
        return _ADAPTER

    @readable
    def UUIDs(self) -> Strings:
        return [profile.HEART_RATE_SERVICE]

    @readable
    def RSSI(self) -> DBusInt16:
        return self.rssi

    @readable
    def Connected(self) -> DBusBool:
        return self.linked

    @readable
    def ServicesResolved(self) -> DBusBool:
        return self.linked


class _Service(ServiceInterface):
    def __init__(self, uuid, device_path):
        super().__init__("org.bluez.GattService1")
        self._uuid, self._device_path = uuid, device_path

    @readable
    def UUID(self) -> DBusStr:
        return self._uuid

    @readable
    def Device(self) -> DBusObjectPath:
        return self._device_path


class _Characteristic(ServiceInterface):
    def __init__(self, uuid, service_path, device):
        super().__init__("org.bluez.GattCharacteristic1")
        self._uuid, self._service_path, self._device = uuid, service_path, device

    @readable
    def UUID(self) -> DBusStr:
        return self._uuid

    @readable
    def Service(self) -> DBusObjectPath:
        return self._service_path

    @readable
    def Flags(self) -> Strings:
        return ["notify" if self._uuid in profile.NOTIFYING else "read"]

    @readable
    def Value(self) -> DBusBytes:
        return b""

    @dbus_method()
    def ReadValue(self, options: DBusDict) -> DBusBytes:
        return self._device.tamper(self._uuid, self._device.radio.read(self._uuid))[0]

    @dbus_method()
    def StartNotify(self) -> None:
        self._device.radio.subscribe(self._uuid)
        self._device.subscriptions.add(self._uuid)
        self._device.on_subscription()

    @dbus_method()
    def StopNotify(self) -> None:
        self._device.radio.unsubscribe(self._uuid)
        self._device.subscriptions.discard(self._uuid)
