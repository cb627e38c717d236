"""Speaking the USB protocol over a serial port, real or simulated."""

from collections import deque
from collections.abc import Callable
from datetime import datetime
from typing import Protocol, TypeVar

from steadybeat.device.link.events import Connected, LinkError
from steadybeat.device.link.following import SILENCE_S, Subscriptions
from steadybeat.device.link.receiver import Receiver
from steadybeat.device.protocol import usb
from steadybeat.device.protocol.ble import DEVICE_NAME
from steadybeat.device.protocol.log import ClockSet
from steadybeat.device.protocol.payloads import Diagnostics, Extras, Info, Samples
from steadybeat.device.protocol.usb import Message, Raw, Refusal
from steadybeat.errors import SteadybeatError
from steadybeat.signals.readings import Reading

ANSWER_WAIT_S = 1
_TRIES = 5
_UNKNOWN_RAW = Refusal(usb.Request.SET_RAW, "bad_value")
_NO_LOG = Refusal(usb.Request.GET_LOG_STATE, "unknown_request")
_REFUSALS = {
    "not_stored": "The device could not store its settings. Reset it, and try again.",
    "bad_value": "The device's firmware lacks that setting. Update it with: steadybeat flash",
}

Answer = TypeVar("Answer")


class Wire(Protocol):
    """Reading and writing never wait, and raise LinkError when the port has gone."""

    place: str

    def read(self) -> bytes: ...

    def write(self, data: bytes) -> None: ...

    async def pause(self) -> float:
        """Lets the device run, and says for how many seconds. EOFError if it never will again."""


class SerialSession:
    """Each sets the device's clock, which dates the workouts that it stores."""

    def __init__(self, wire: Wire) -> None:
        self._wire = wire
        self._decoder = usb.Decoder()
        self._unread: deque[Message | Extras] = deque()
        self._raw = Raw.OFF
        self._asked_for_gaps = False
        self._owes_time = True

    async def ask(
        self, request: bytes, kind: type[Answer], fits: Callable[[Answer], bool] = lambda _: True
    ) -> Answer:
        """What else comes meanwhile is kept for `listen` and `take`."""
        for _ in range(_TRIES):
            self._tell_time()
            self._wire.write(request)
            waited_s = 0.0
            while waited_s < ANSWER_WAIT_S:
                waited_s += await self._wire.pause()
                self._read()
                for index, message in enumerate(self._unread):
                    if isinstance(message, Refusal):
                        raise _refused(message)
                    if isinstance(message, kind) and fits(message):
                        del self._unread[index]
                        return message
        raise LinkError(
            f"Nothing on {self._wire.place} answers as a Steadybeat. Check the port with "
            "steadybeat scan, or put the firmware on the board with: steadybeat flash"
        )

    async def set_clock(self) -> None:
        """Waits until the device has the time, which otherwise only goes with each request."""
        for _ in range(_TRIES):
            if not self._owes_time:
                return
            await self.ask(usb.get_info(), Info)
        raise LinkError(f"The device on {self._wire.place} does not take the time. Try again.")

    def take(self, kind: type[Answer]) -> list[Answer]:
        """The messages of that kind that have come unasked. All others are dropped."""
        found: list[Answer] = [message for message in self._unread if isinstance(message, kind)]
        self._unread.clear()
        return found

    async def wait(self, seconds: float) -> float:
        """For at least that long. Returns how long it was."""
        waited_s = 0.0
        while waited_s < seconds:
            waited_s += await self._wire.pause()
        return waited_s

    async def listen(
        self, receiver: Receiver, subscriptions: Subscriptions, transport: str
    ) -> None:
        """Passes on all that the device says, until the wire raises an error."""
        self._raw = subscriptions.raw
        self._asked_for_gaps = Raw.RED_GAPS in self._raw
        self._request(subscriptions)
        info = await self.ask(usb.get_info(), Info)
        receiver.connected(Connected(f"{DEVICE_NAME} {info.serial_number[-4:]}", transport, info))
        self._decoder.bad_frames = 0  # the port may have opened in the middle of one
        silent_s, sampling = 0.0, False
        while silent_s < SILENCE_S:
            while self._unread:
                silent_s, message = 0.0, self._unread.popleft()
                if isinstance(message, Refusal):
                    raise _refused(message)
                if isinstance(message, Reading | Extras | Samples | Diagnostics):
                    receiver.take(message)
                if isinstance(message, Samples):
                    sampling = True
                elif isinstance(message, Reading):
                    self._tell_time()
                    self._request(subscriptions, sampling)
                    sampling = False
            silent_s += await self._wire.pause()
            self._read()
            receiver.health.damaged += self._decoder.bad_frames
            self._decoder.bad_frames = 0
        raise LinkError(f"The device on {self._wire.place} has gone silent.")

    def _tell_time(self) -> None:
        if self._owes_time:
            self._wire.write(usb.set_clock(datetime.now().astimezone()))

    def _request(self, subscriptions: Subscriptions, sampling: bool = False) -> None:
        if self._raw and not sampling:  # a restart makes the device forget
            self._wire.write(usb.set_raw(self._raw))
        if subscriptions.diagnostics:
            self._wire.write(usb.get_diagnostics())

    def _read(self) -> None:
        for frame in self._decoder.feed(self._wire.read()):
            if frame.message == _UNKNOWN_RAW and self._asked_for_gaps:
                self._do_without_gaps()
            elif _answers_clock(frame.message):
                self._owes_time = False
            else:
                parts = (frame.extras, frame.message)
                self._unread.extend(part for part in parts if part is not None)

    def _do_without_gaps(self) -> None:
        """An older firmware still sends both lights, but neither while red settles."""
        if Raw.RED_GAPS in self._raw:
            self._raw &= ~Raw.RED_GAPS
            self._wire.write(usb.set_raw(self._raw))


def _answers_clock(message: Message | None) -> bool:
    """Older firmware has no clock, and refuses."""
    refused = isinstance(message, Refusal) and message.request == usb.Request.SET_CLOCK
    return refused or isinstance(message, ClockSet)


def _refused(refusal: Refusal) -> SteadybeatError:
    if refusal == _NO_LOG:
        return SteadybeatError(
            "The device's firmware stores no workouts. Update it with: steadybeat flash"
        )
    usual = "The device's firmware does not know this request. Update it with: steadybeat flash"
    return SteadybeatError(_REFUSALS.get(refusal.reason, usual))
