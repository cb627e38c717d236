"""The whole firmware on a simulated board, worn by whoever made a recording."""

import math
import warnings
from collections.abc import Mapping

import steadybeat._core as _core
from steadybeat.device.protocol import ble
from steadybeat.device.protocol.payloads import BOARDS, RADIO_STATES, Settings, encode_settings
from steadybeat.device.protocol.usb import Decoder
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.models.bundle import Models
from steadybeat.pipeline.samples import to_samples
from steadybeat.progress import Progress, silent
from steadybeat.signals.readings import Reading, Readings
from steadybeat.signals.recording import Recording

# The lowest and highest amount of each fault. docs/simulator.md explains them.
FAULTS: Mapping[str, tuple[float, float]] = _core.fault_ranges()

_BOARDS = BOARDS[1:]
_CHARACTERISTICS = [uuid for service in ble.SERVICES.values() for uuid in service]
# The device's microsecond counter wraps ten seconds into every run.
_COUNTER_START_US = 2**32 - 10_000_000
# By this long after its second, a reading has left on both links.
_READING_DELAY_S = 0.2


class SerialPort:
    """The host's end of the USB cable. A reset of the device closes it."""

    def __init__(self, core: _core.Simulator) -> None:
        self._core = core

    @property
    def is_open(self) -> bool:
        return bool(self._core.probe("serial_open"))

    def open(self) -> None:
        self._core.serial_open(True)

    def close(self) -> None:
        self._core.serial_open(False)

    def write(self, data: bytes) -> None:
        self._core.serial_write(bytes(data))

    def read(self) -> bytes:
        """All that the device has sent since the last call."""
        return self._core.serial_read()


class Radio:
    """A Bluetooth peer. The device advertises a tenth of a second after it starts."""

    def __init__(self, core: _core.Simulator) -> None:
        self._core = core

    @property
    def name(self) -> str:
        return self._core.radio_name().decode()

    @property
    def advertising(self) -> bool:
        return self._state() == "advertising"

    @property
    def connected(self) -> bool:
        return self._state() == "connected"

    def connect(self) -> bool:
        """Returns whether the device was there to connect to."""
        self._core.radio_connect(True)
        return self.connected

    def disconnect(self) -> None:
        self._core.radio_connect(False)

    def subscribe(self, uuid: str) -> None:
        """Lasts until the link drops."""
        self._core.radio_subscribe(_index(uuid, notifying=True), True)

    def unsubscribe(self, uuid: str) -> None:
        self._core.radio_subscribe(_index(uuid, notifying=True), False)

    def read(self, uuid: str) -> bytes:
        return self._core.radio_read(_index(uuid, notifying=False))

    def notifications(self) -> list[tuple[str, bytes]]:
        """The UUID and the bytes of each that has arrived since the last call."""
        data = self._core.radio_notifications()
        found = []
        start = 0
        while start < len(data):
            end = start + 2 + data[start + 1]
            found.append((_CHARACTERISTICS[data[start]], data[start + 2 : end]))
            start = end
        return found

    def _state(self) -> str:
        return RADIO_STATES[int(self._core.probe("radio_state"))]


def _index(uuid: str, *, notifying: bool) -> int:
    if uuid not in _CHARACTERISTICS or (uuid in ble.NOTIFYING) != notifying:
        use = "subscribe to" if notifying else "read"
        raise SteadybeatError(f"The device has no characteristic {uuid} that one can {use}.")
    return _CHARACTERISTICS.index(uuid)


class Simulator:
    """A device that runs only in `advance`, and that gives the same bytes on every run.

    `settings` are the defaults that its image was built with, and say how it is worn. `models` take
    the places of the shipped ones that those settings choose. At the recording's end the device is
    taken off, unless `loop` starts the recording again.
    """

    def __init__(
        self,
        recording: Recording,
        *,
        settings: Settings | None = None,
        models: Models | None = None,
        board: str = "nano33ble",
        loop: bool = False,
    ) -> None:
        if board not in _BOARDS:
            raise SteadybeatError(f"There is no board '{board}'. Choose from {', '.join(_BOARDS)}.")
        _check_sensors(recording, models)
        self._core = self._build(recording, settings or Settings(), models, board, loop)
        self._end_s = math.inf if loop else math.floor(recording.duration_s + 1e-6)
        self._time_s = 0.0
        self.serial = SerialPort(self._core)
        self.radio = Radio(self._core)

    def _build(
        self,
        recording: Recording,
        settings: Settings,
        models: Models | None,
        board: str,
        loop: bool,
    ) -> _core.Simulator:
        image = _core.Image(encode_settings(settings))
        if models:
            image.use(
                models.policy.to_core(),
                models.activity.to_core(),
                models.parameters.to_core(),
                models.tracker.to_core(),
            )
        has_bmi270 = board == "nano33ble_rev2"
        return _core.Simulator(to_samples(recording), image, has_bmi270, loop, _COUNTER_START_US)

    @property
    def time_s(self) -> float:
        """Since the recording's first sample, when power came on."""
        return self._time_s

    @property
    def remaining_s(self) -> float:
        """Until the reading for the recording's last whole second has been sent."""
        return max(0.0, self._end_s + _READING_DELAY_S - self._time_s)

    @property
    def finished(self) -> bool:
        return self.remaining_s < 1e-6

    def advance(self, seconds: float) -> None:
        if not 0 <= seconds < math.inf:
            raise SteadybeatError(f"A simulator cannot advance by {seconds} seconds.")
        self._time_s += seconds
        self._core.run_until(round(self._time_s * 1e6))

    def inject(self, fault: str, amount: float = 1) -> None:
        if fault not in FAULTS:
            raise SteadybeatError(f"There is no fault '{fault}'. Choose from {', '.join(FAULTS)}.")
        if not self._core.inject(fault, amount):
            lowest, highest = FAULTS[fault]
            raise SteadybeatError(f"The amount of {fault} must be from {lowest:g} to {highest:g}.")

    def clear(self, fault: str) -> None:
        self.inject(fault, 0)

    def probe(self, name: str) -> float:
        """What an instrument on the board would show. docs/simulator.md lists the names."""
        try:
            return self._core.probe(name)
        except KeyError:
            raise SteadybeatError(f"The simulator has no probe '{name}'.") from None

    def run(self, progress: Progress = silent) -> Readings:
        """The readings that come over USB from now to the recording's end."""
        if math.isinf(self._end_s):
            raise SteadybeatError("A recording that loops has no end to run to. Use advance().")
        decoder = Decoder()
        rows = []
        while not self.finished:
            progress("Simulating", int(self._time_s), int(self._end_s))
            self.serial.open()
            self.advance(min(1.0, self.remaining_s))
            messages = (frame.message for frame in decoder.feed(self.serial.read()))
            rows += [message for message in messages if isinstance(message, Reading)]
        return Readings.from_rows(rows)


def _check_sensors(recording: Recording, models: Models | None) -> None:
    if not recording.ppg:
        raise SteadybeatError(f"{recording.name} has no PPG, so there is no pulse to simulate.")
    if models and models.activity.needs_gyro_and_mag and not (recording.gyro_dps and recording.mag):
        raise SteadybeatError(
            f"The activity model reads a gyroscope and a magnetometer, and {recording.name} has "
            "none to simulate. Use a model trained with --axes 3."
        )
    if not recording.acc_g:
        warnings.warn(
            f"{recording.name} has no acceleration, so the simulated device lies still, and "
            "motion can mislead it.",
            SteadybeatWarning,
            stacklevel=3,
        )


def simulate(
    recording: Recording,
    *,
    settings: Settings | None = None,
    models: Models | None = None,
    board: str = "nano33ble",
    progress: Progress = silent,
) -> Readings:
    """Like `replay`, but through the chips, the drivers, the loop and the USB protocol."""
    return Simulator(recording, settings=settings, models=models, board=board).run(progress)
