"""The device's workout log, from its bytes. docs/protocols.md has the layouts."""

import struct
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone

from steadybeat.device.protocol.payloads import (
    FIRST_SETTINGS_BYTES,
    MalformedPacketError,
    Settings,
    decode_settings,
    named,
    unpack,
)
from steadybeat.errors import SteadybeatError
from steadybeat.signals.names import ACTIVITIES, STATUSES

LOG_FORMAT = 1

_ZONE_STEP = timedelta(minutes=15)
_WIDEST_ZONE_STEPS = 72
_RECORD_HEAD = f"BBHIIIIb3B{FIRST_SETTINGS_BYTES}s"
_LEAST_TENTHS = 8  # anything lower is a status


@dataclass(frozen=True)
class ClockSet:
    """The device has taken the time."""


@dataclass(frozen=True)
class LogState:
    """No record has a number above `last_number`. `lost_records` are those since the last reset
    that the flash would not take."""

    last_number: int
    slots: int
    is_writing: bool
    pages_to_clear: int
    lost_records: int


@dataclass(frozen=True)
class LogBatch:
    """The numbers of the records that were just sent, from `first_slot` up to `next_slot`."""

    above_number: int
    first_slot: int
    next_slot: int
    numbers: tuple[int, ...]


@dataclass(frozen=True)
class SealedRecord:
    """A record of any format, of which only the number is known."""

    number: int
    data: bytes


@dataclass(frozen=True)
class Second:
    tenths_of_bpm: int  # 0 for none
    status: str
    activity: str


@dataclass(frozen=True, kw_only=True)
class LogRecord:
    """Times are seconds since the device started, which `boot` counts. `device_start` is that
    moment, if the device knew it then. Of the settings, only the first four are stored."""

    number: int
    boot: int
    workout_s: int
    first_s: int
    device_start: datetime | None
    firmware_version: str
    settings: Settings
    seconds: tuple[Second, ...]


def encode_clock(now: datetime) -> bytes:
    """A time that the device cannot hold becomes zero, which it refuses."""
    unix_s = round(now.timestamp())
    zone = round((now.utcoffset() or timedelta()) / _ZONE_STEP)
    return struct.pack("<Ib", unix_s if 0 < unix_s < 2**32 else 0, zone)


def decode_state(payload: bytes) -> LogState:
    last_number, slots, flags, pages, lost = unpack("IHBBI", payload, "a report on its log")
    return LogState(last_number, slots, bool(flags & 1), pages, lost)


def decode_batch(payload: bytes) -> LogBatch:
    what = "a list of records"
    above_number, first_slot, next_slot, count = unpack("IHHB", payload, what)
    if next_slot <= first_slot:
        raise MalformedPacketError(what)
    return LogBatch(above_number, first_slot, next_slot, unpack(f"9x{count}I", payload, what))


def decode_sealed(payload: bytes) -> SealedRecord:
    return SealedRecord(unpack("4xI", payload, "a record")[0], payload)


def open_record(sealed: SealedRecord) -> LogRecord:
    what = "a stored record"
    if sealed.data[0] > LOG_FORMAT:
        raise SteadybeatError(
            f"The device's log has format {sealed.data[0]}, and this Steadybeat reads up to "
            f"format {LOG_FORMAT}. Upgrade Steadybeat. The log is untouched."
        )
    version, count, boot, number, workout_s, first_s, unix_s, zone, *release, settings = unpack(
        _RECORD_HEAD, sealed.data, what
    )
    if version < 1 or abs(zone) > _WIDEST_ZONE_STEPS or (count and not 0 < workout_s <= first_s):
        raise MalformedPacketError(what)
    words = unpack(f"{struct.calcsize('<' + _RECORD_HEAD)}x{count}H4x", sealed.data, what)
    start = datetime.fromtimestamp(0, UTC) + timedelta(seconds=unix_s)
    return LogRecord(
        number=number,
        boot=boot,
        workout_s=workout_s,
        first_s=first_s,
        device_start=start.astimezone(timezone(zone * _ZONE_STEP)) if unix_s else None,
        firmware_version=".".join(map(str, release)),
        settings=decode_settings(settings),
        seconds=tuple(_second(word, what) for word in words),
    )


def _second(word: int, what: str) -> Second:
    tenths, activity = word & 0xFFF, named((*ACTIVITIES, ""), word >> 13, what)
    if tenths >= _LEAST_TENTHS:
        return Second(tenths, STATUSES[word >> 12 & 1], activity)
    status = named(STATUSES, tenths, what)
    if status in ("ok", "uncertain"):
        raise MalformedPacketError(what)
    return Second(0, status, activity)
