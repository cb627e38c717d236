"""The USB serial protocol: requests as bytes, and the device's bytes as messages.

While its port is open the device sends a Reading each second, unasked. It answers each request
with one message, and any request may be repeated.
"""

import struct
import zlib
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum, IntFlag

from steadybeat.device.protocol import log, payloads
from steadybeat.device.protocol.log import ClockSet, LogBatch, LogState, SealedRecord
from steadybeat.device.protocol.payloads import (
    PROTOCOL_VERSION,
    Diagnostics,
    Extras,
    Info,
    MalformedPacketError,
    ProtocolVersionError,
    Samples,
    Settings,
)
from steadybeat.signals.readings import Reading

REFUSAL_REASONS = ("other_version", "unknown_request", "bad_value", "not_stored")

_HEAD = struct.Struct("<BBH")  # version, type, sequence
_CHECKSUM_BYTES = 4
_LONGEST_STUFFED_FRAME = 254


class Request(IntEnum):
    GET_INFO = 0x01
    GET_SETTINGS = 0x02
    SET_SETTINGS = 0x03
    RESTORE_DEFAULTS = 0x04
    GET_DIAGNOSTICS = 0x05
    SET_RAW = 0x06
    SET_CLOCK = 0x07
    GET_LOG_STATE = 0x08
    READ_LOG = 0x09
    CLEAR_LOG = 0x0A


class _Type(IntEnum):
    INFO = 0x81
    SETTINGS = 0x82
    DIAGNOSTICS = 0x83
    RAW = 0x84
    REFUSAL = 0x85
    READING = 0x86
    SAMPLES = 0x87
    CLOCK = 0x88
    LOG_STATE = 0x89
    LOG_BATCH = 0x8A
    LOG_RECORD = 0x8B


class Raw(IntFlag):
    """Which samples are sent, until the port closes. ON is infrared and acceleration.

    With RED, light is sent only while red is lit and steady. With RED_GAPS too, infrared is sent
    regardless. An older firmware refuses that bit.
    """

    OFF = 0
    ON = 0x01
    RED = 0x02
    GYROSCOPE = 0x04
    MAGNETOMETER = 0x08
    RED_GAPS = 0x10


@dataclass(frozen=True)
class Refusal:
    request: int
    reason: str


_LogMessage = ClockSet | LogState | LogBatch | SealedRecord
Message = Info | Settings | Diagnostics | Raw | Refusal | Reading | Samples | _LogMessage


@dataclass(frozen=True)
class Frame:
    """`sequence` counts every frame that the device made, modulo 65,536, so a jump is a
    loss. `message` is None for a type that a later firmware has added. Only a
    reading has `extras`."""

    sequence: int
    message: Message | None
    extras: Extras | None = None


def encode_frame(
    kind: int, payload: bytes = b"", *, sequence: int = 0, version: int = PROTOCOL_VERSION
) -> bytes:
    body = _HEAD.pack(version, kind, sequence) + payload
    body += zlib.crc32(body).to_bytes(_CHECKSUM_BYTES, "little")
    if len(body) >= _LONGEST_STUFFED_FRAME:
        raise ValueError("the payload is too long for a frame")
    stuffed = b"".join(bytes([len(run) + 1]) + run for run in body.split(b"\0"))
    return b"\0" + stuffed + b"\0"


def get_info() -> bytes:
    return encode_frame(Request.GET_INFO)


def get_settings() -> bytes:
    return encode_frame(Request.GET_SETTINGS)


def set_settings(settings: Settings, before: Settings | None = None) -> bytes:
    """Answered with Settings once they are safe in flash.

    Older firmware refuses the later settings, so the request stops at the last that differs from
    `before`: what the device has now, or else the usual defaults. To turn one back on, give that.
    """
    payload = payloads.encode_settings(settings)
    unchanged = payloads.encode_settings(before or Settings())
    while (
        len(payload) > payloads.FIRST_SETTINGS_BYTES and payload[-1] == unchanged[len(payload) - 1]
    ):
        payload = payload[:-1]
    return encode_frame(Request.SET_SETTINGS, payload)


def restore_defaults() -> bytes:
    """Answered with the Settings that the firmware was built with."""
    return encode_frame(Request.RESTORE_DEFAULTS)


def get_diagnostics() -> bytes:
    return encode_frame(Request.GET_DIAGNOSTICS)


def set_raw(raw: Raw) -> bytes:
    """Answered with Raw. Any sensor that is named turns the samples on."""
    return encode_frame(Request.SET_RAW, bytes([raw | Raw.ON if raw else Raw.OFF]))


def set_clock(now: datetime) -> bytes:
    """Answered with ClockSet. `now` has a zone."""
    return encode_frame(Request.SET_CLOCK, log.encode_clock(now))


def get_log_state() -> bytes:
    return encode_frame(Request.GET_LOG_STATE)


def read_log(above_number: int, first_slot: int) -> bytes:
    """Answered with a LogBatch, after a SealedRecord for each number in that."""
    return encode_frame(Request.READ_LOG, struct.pack("<IH", above_number, first_slot))


def clear_log(last_number: int) -> bytes:
    """Answered with LogState. The device clears nothing if it has a later record."""
    return encode_frame(Request.CLEAR_LOG, struct.pack("<I", last_number))


class Decoder:
    """Finds the frames in a stream of bytes that may be cut anywhere or hold noise."""

    def __init__(self) -> None:
        self.bad_frames = 0
        self._pending = b""
        self._reading_time_s = 0

    def feed(self, data: bytes) -> list[Frame]:
        """Raises ProtocolVersionError at a sound frame of another version."""
        *pieces, pending = (self._pending + data).split(b"\0")
        self._pending = pending[: _LONGEST_STUFFED_FRAME + 1]
        frames = []
        for piece in filter(None, pieces):
            try:
                frames.append(self._decode(_unstuff(piece)))
            except MalformedPacketError:
                self.bad_frames += 1
        return frames

    def _decode(self, frame: bytes) -> Frame:
        body, checksum = frame[:-_CHECKSUM_BYTES], frame[-_CHECKSUM_BYTES:]
        if len(body) < _HEAD.size or zlib.crc32(body) != int.from_bytes(checksum, "little"):
            raise MalformedPacketError("a frame")
        version, kind, sequence = _HEAD.unpack_from(body)
        if version != PROTOCOL_VERSION:
            raise ProtocolVersionError(version)
        payload = body[_HEAD.size :]
        extras = payloads.extras_of_reading(payload) if kind == _Type.READING else None
        return Frame(sequence, self._message(kind, payload), extras)

    def _message(self, kind: int, payload: bytes) -> Message | None:
        match kind:
            case _Type.SAMPLES:
                return payloads.decode_samples(payload, self._reading_time_s)
            case _Type.READING:
                reading = payloads.decode_reading(payload)
                self._reading_time_s = reading.time_s
                return reading
            case _Type.INFO:
                return payloads.decode_info(payload)
            case _Type.SETTINGS:
                return payloads.decode_settings(payload)
            case _Type.DIAGNOSTICS:
                return payloads.decode_diagnostics(payload)
            case _Type.CLOCK:
                return ClockSet()
            case _Type.LOG_STATE:
                return log.decode_state(payload)
            case _Type.LOG_BATCH:
                return log.decode_batch(payload)
            case _Type.LOG_RECORD:
                return log.decode_sealed(payload)
            case _Type.RAW if payload:
                return Raw(payload[0])
            case _Type.REFUSAL if len(payload) >= 2 and payload[1] < len(REFUSAL_REASONS):
                return Refusal(payload[0], REFUSAL_REASONS[payload[1]])
            case _Type.RAW | _Type.REFUSAL:
                raise MalformedPacketError("an answer")
        return None


def _unstuff(piece: bytes) -> bytes:
    """Undoes COBS, in which each zero has become the distance to the next."""
    frame = bytearray(piece)
    zero = 0
    while zero < len(frame):
        frame[zero] = 0
        zero += piece[zero]
    if zero != len(frame) or len(frame) > _LONGEST_STUFFED_FRAME:
        raise MalformedPacketError("a frame")
    return bytes(frame[1:])
