"""The simulated firmware as a device, reached through its serial port."""

import asyncio
import contextlib
import math
import time
from collections.abc import Iterator

from steadybeat.device.link.events import LinkError
from steadybeat.device.link.following import Subscriptions
from steadybeat.device.link.receiver import Receiver
from steadybeat.device.link.serial_session import SerialSession
from steadybeat.device.simulator import Simulator
from steadybeat.progress import Progress

_TICK_S = 0.05  # of real time
_LONGEST_STEP_S = 0.5  # of simulated time


class SimulatedLink:
    """`speed` is simulated seconds in a real one, or 0 for as fast as it can. The link ends with
    the recording, unless it `outlasts` that."""

    place = "the simulator"

    def __init__(self, simulator: Simulator, speed: float = 1, *, outlasts: bool = False) -> None:
        self.simulator = simulator
        self._speed = speed
        self._outlasts = outlasts
        self._step_s = min(_TICK_S * speed, _LONGEST_STEP_S) or _LONGEST_STEP_S
        self._due_s = 0.0

    @contextlib.contextmanager
    def session(self) -> Iterator[SerialSession]:
        self.simulator.serial.open()
        try:
            yield SerialSession(self)
        except EOFError:
            raise LinkError("The simulated recording is too short. Give a longer one.") from None
        finally:
            self.simulator.serial.close()

    async def listen(self, receiver: Receiver, subscriptions: Subscriptions) -> None:
        with self.session() as session:
            try:
                await session.listen(receiver, subscriptions, "Simulator")
            except EOFError:
                if not receiver.has_connected:
                    raise

    def read(self) -> bytes:
        return self.simulator.serial.read()

    def write(self, data: bytes) -> None:
        self.simulator.serial.write(data)

    async def pause(self) -> float:
        if self.simulator.finished and not self._outlasts:
            raise EOFError
        if not self.simulator.serial.is_open:
            raise LinkError("The simulated device has reset.")
        return await self._step()

    async def wear(self, progress: Progress) -> None:
        """Through the whole recording, with no host."""
        total_s = int(self.simulator.remaining_s)
        while not self.simulator.finished:
            progress("Wearing the simulated device", int(self.simulator.time_s), total_s)
            await self._step()

    async def _step(self) -> float:
        now_s = time.monotonic()
        if self._speed:  # after a hold-up, it carries on from where it was
            self._due_s = max(self._due_s + self._step_s / self._speed, now_s - _TICK_S)
        await asyncio.sleep(self._due_s - now_s)
        left_s = math.inf if self.simulator.finished else self.simulator.remaining_s
        self.simulator.advance(min(self._step_s, left_s))
        return self._step_s
