"""Copying a device's workouts into a folder, and only then clearing the device."""

from dataclasses import dataclass, replace
from pathlib import Path

from steadybeat.device.link.serial_session import SerialSession
from steadybeat.device.origin import device_words
from steadybeat.device.protocol import usb
from steadybeat.device.protocol.log import open_record
from steadybeat.device.protocol.payloads import Info
from steadybeat.device.workouts.assembly import workouts_in
from steadybeat.device.workouts.folder import Copy, WorkoutFolder
from steadybeat.device.workouts.transfer import DeviceLog
from steadybeat.errors import SteadybeatError
from steadybeat.progress import Progress

_TRIES_TO_CLEAR = 5


@dataclass
class Synced:
    """`unworn` counts the short stretches with no pulse, which are not copied."""

    copies: list[Copy]
    info: Info
    unworn: int = 0
    lost_records: int = 0
    erased: bool = False


async def sync_workouts(
    session: SerialSession, folder: WorkoutFolder, *, erase: bool, progress: Progress
) -> Synced:
    await session.set_clock()
    info = await session.ask(usb.get_info(), Info)
    log = DeviceLog(session, progress)
    copies: dict[Path, Copy] = {}
    for _ in range(_TRIES_TO_CLEAR):
        await log.fetch()
        records = [open_record(sealed) for sealed in log.records.values()]
        workouts = workouts_in(records, device_words(info))
        worn = [workout for workout in workouts if workout.was_worn]
        for copy in map(folder.keep, worn):
            earlier = copies.get(copy.path, copy).outcome
            copies[copy.path] = copy if earlier == "known" else replace(copy, outcome=earlier)
        synced = Synced(
            list(copies.values()), info, len(workouts) - len(worn), log.state.lost_records
        )
        if not (erase and workouts):
            return synced
        for copy in synced.copies:
            folder.confirm(copy)
        if await log.clear():
            synced.erased = True
            return synced
    raise SteadybeatError(
        "The workouts are copied, but the device was not erased, because it kept storing more. "
        "Take it off, and sync again."
    )
