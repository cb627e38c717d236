"""Readings as a FIT activity, the format that training apps prefer."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

from fit_tool.definition_message import DefinitionMessage
from fit_tool.fit_file_header import FitFileHeader, ProtocolVersion
from fit_tool.profile import profile_type as profile
from fit_tool.profile.messages.activity_message import ActivityMessage
from fit_tool.profile.messages.device_info_message import DeviceInfoMessage
from fit_tool.profile.messages.event_message import EventMessage
from fit_tool.profile.messages.file_id_message import FileIdMessage
from fit_tool.profile.messages.lap_message import LapMessage
from fit_tool.profile.messages.record_message import RecordMessage
from fit_tool.profile.messages.session_message import SessionMessage
from fit_tool.record import Record
from fit_tool.utils.crc import crc16

from steadybeat.errors import SteadybeatError
from steadybeat.review.run import Run
from steadybeat.review.training_activity import TrainingActivity, training_activity

_EPOCH = datetime(1989, 12, 31, tzinfo=UTC)
# FIT's 32-bit times are dates only from 2**28 s, in mid-1998, until early 2126.
_YEARS = range(1999, 2126)
_NO_RATE = 255
_CREATOR = 0  # the index of the device that made the file
# Together they keep a message within the 255 bytes that small decoders allow.
_NAME_BYTES = 60
_NOTES_BYTES = 170
# "development" is the number for a maker that has none of its own.
_PRODUCT = {"manufacturer": profile.Manufacturer.DEVELOPMENT.value, "product": 1}


def fit(run: Run, start: datetime) -> bytes:
    """FIT has no way to mark doubt, so only readings that are ok give their record a rate.

    `start` is the moment at which `time_s` is 0. With no time zone, it is in this computer's.
    """
    activity = training_activity(run, start, "FIT")
    if any(activity.at(time_s).year not in _YEARS for time_s in (run.from_s, run.to_s)):
        raise SteadybeatError(
            f"{run.name} cannot start at {start}: FIT holds the years {_YEARS[0]} to "
            f"{_YEARS[-1]}. Give --start TIME."
        )
    body = b"".join([*_opening(run, activity), *_records(run, activity), *_closing(run, activity)])
    data: bytes = FitFileHeader(len(body), ProtocolVersion(2, 0), gen_crc=True).to_bytes() + body
    return data + int(crc16(data)).to_bytes(2, "little")


def _opening(run: Run, activity: TrainingActivity) -> Iterator[bytes]:
    began_ms = _unix_ms(activity.at(run.from_s))
    product = {**_PRODUCT, "serial_number": activity.serial}
    yield _defined(
        FileIdMessage(),
        type=profile.FileType.ACTIVITY,
        time_created=began_ms,
        product_name="Steadybeat",
        **product,
    )
    version = activity.version
    yield _defined(
        DeviceInfoMessage(),
        timestamp=began_ms,
        device_index=_CREATOR,
        product_name=_cut(activity.device or "Steadybeat", _NAME_BYTES),
        software_version=version[0] + version[1] / 100 if version else None,
        descriptor=_cut(activity.notes, _NOTES_BYTES),
        **product,
    )
    yield _timer(began_ms, profile.EventType.START)


def _records(run: Run, activity: TrainingActivity) -> Iterator[bytes]:
    """One message is filled again and again. The library's builder would keep 37 kB for each."""
    message = RecordMessage()
    zero_ms = _unix_ms(activity.start)
    yield _definition(message, timestamp=zero_ms + 1000 * run.from_s, heart_rate=_NO_RATE)
    record = Record.from_message(message)
    columns = (run.readings.time_s.tolist(), run.readings.bpm.tolist(), run.ok.tolist())
    for time_s, bpm, ok in zip(*columns, strict=True):
        message.timestamp = zero_ms + 1000 * time_s
        message.heart_rate = _rate(bpm) if ok else _NO_RATE
        yield record.to_bytes()


def _closing(run: Run, activity: TrainingActivity) -> Iterator[bytes]:
    ended = activity.at(run.to_s)
    ending = {
        "timestamp": _unix_ms(ended),
        "total_timer_time": run.duration_s,
        "event_type": profile.EventType.STOP,
    }
    totals = {
        **ending,
        "message_index": 0,
        "start_time": _unix_ms(activity.at(run.from_s)),
        "total_elapsed_time": run.duration_s,
        "sport": profile.Sport.RUNNING if activity.is_running else profile.Sport.GENERIC,
        "sub_sport": profile.SubSport.GENERIC,
        "min_heart_rate": _rate(run.ok_bpm.min()),
        "avg_heart_rate": _rate(run.ok_bpm.mean()),
        "max_heart_rate": _rate(run.ok_bpm.max()),
    }
    yield _timer(_unix_ms(ended), profile.EventType.STOP_ALL)
    yield _defined(LapMessage(), event=profile.Event.LAP, **totals)
    yield _defined(
        SessionMessage(), event=profile.Event.SESSION, first_lap_index=0, num_laps=1, **totals
    )
    yield _defined(
        ActivityMessage(),
        event=profile.Event.ACTIVITY,
        type=profile.Activity.MANUAL,
        num_sessions=1,
        # The library converts every other time from Unix milliseconds, but not this one.
        local_timestamp=(ended - _EPOCH + activity.zone_offset) // timedelta(seconds=1),
        **ending,
    )


def _timer(moment_ms: int, event_type: Any) -> bytes:
    return _defined(
        EventMessage(), timestamp=moment_ms, event=profile.Event.TIMER, event_type=event_type
    )


def _defined(message: Any, **fields: object) -> bytes:
    """A message, after the definition that a decoder needs to read it."""
    return _definition(message, **fields) + bytes(Record.from_message(message).to_bytes())


def _definition(message: Any, **fields: object) -> bytes:
    for name, value in fields.items():
        setattr(message, name, value)
    definition = DefinitionMessage.from_data_message(message)
    message.set_definition_message(definition)
    return bytes(Record.from_message(definition).to_bytes())


def _unix_ms(moment: datetime) -> int:
    return 1000 * round(moment.timestamp())


def _rate(bpm: float) -> int:
    return min(round(bpm), _NO_RATE - 1)


def _cut(text: str, most_bytes: int) -> str:
    return text.encode()[:most_bytes].decode(errors="ignore")
