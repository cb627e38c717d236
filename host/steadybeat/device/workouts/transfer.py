"""Reading and clearing a device's log over USB."""

from steadybeat.device.link.events import LinkError
from steadybeat.device.link.serial_session import SerialSession
from steadybeat.device.protocol import usb
from steadybeat.device.protocol.log import LogBatch, LogState, SealedRecord
from steadybeat.errors import SteadybeatError
from steadybeat.progress import Progress

_TRIES = 10
_POLL_S = 0.2
# A full log is cleared in under two minutes, even with a Bluetooth peer.
_LONGEST_BUSY_S = 300


class DeviceLog:
    """`records` holds all that have been fetched, by number. `state` is from before the fetch, so
    they include every record up to its `last_number`."""

    def __init__(self, session: SerialSession, progress: Progress) -> None:
        self._session = session
        self._progress = progress
        self.records: dict[int, SealedRecord] = {}
        self.state = LogState(0, 0, False, 0, 0)

    async def fetch(self) -> None:
        """Those that are new since the last fetch."""
        state = await self._settled_state()
        slot = 0
        while slot < state.slots:
            self._progress("Reading the device's log", slot, state.slots)
            slot = await self._fetch_batch(self.state.last_number, slot)
        self.state = state

    async def clear(self) -> bool:
        """False if the device has stored more since the last fetch. It then clears nothing."""
        cleared = self.state.last_number
        state = await self._session.ask(usb.clear_log(cleared), LogState)
        if not state.pages_to_clear:
            return False
        await self._settled_state()
        self.records, self.state = {}, LogState(0, 0, False, 0, 0)
        await self.fetch()
        if any(number <= cleared for number in self.records):
            raise SteadybeatError(
                "The workouts are copied, but a part of the device's flash would not erase, and "
                "still holds some. Try again; if that fails too, the flash is worn."
            )
        return True

    async def _settled_state(self) -> LogState:
        waited_s, pages = 0.0, 0
        while waited_s < _LONGEST_BUSY_S:
            state = await self._session.ask(usb.get_log_state(), LogState)
            if not (state.is_writing or state.pages_to_clear):
                return state
            if state.pages_to_clear:
                pages = max(pages, state.pages_to_clear)
                self._progress("Erasing", pages - state.pages_to_clear, pages)
            waited_s += await self._session.wait(_POLL_S)
        raise SteadybeatError("The device never finishes with its flash. Reset it, and try again.")

    async def _fetch_batch(self, above_number: int, slot: int) -> int:
        """Returns the slot to go on from."""

        def is_answer(batch: LogBatch) -> bool:
            return (batch.above_number, batch.first_slot) == (above_number, slot)

        for _ in range(_TRIES):
            batch = await self._session.ask(usb.read_log(above_number, slot), LogBatch, is_answer)
            self.records |= {each.number: each for each in self._session.take(SealedRecord)}
            if self.records.keys() >= set(batch.numbers):
                return batch.next_slot
        raise LinkError("The device's records keep arriving damaged. Try another cable or port.")
