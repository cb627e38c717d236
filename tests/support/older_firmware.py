"""Boards on the bench that say only what the firmware of release 0.1.0 said."""

from steadybeat.device.protocol import ble as profile
from steadybeat.device.protocol import usb

_READING, _READING_BYTES = 0x86, 20


def older_radio_board(bench, recording):
    board = bench.radio_board(recording, lacks=(profile.EXTRAS, profile.BOTH_LIGHTS))
    board.awaits.add(profile.SAMPLES)
    return board


def older_usb_board(bench, recording):
    board = bench.usb_board(recording)
    pending = b""

    def without_extras(data):
        nonlocal pending
        *pieces, pending = (pending + data).split(b"\0")
        return b"".join(map(_as_released, filter(None, pieces)))

    unknown = usb.encode_frame(usb.Request.SET_RAW, b"\xff")
    with_gaps = usb.set_raw(usb.Raw.RED | usb.Raw.RED_GAPS)
    board.tamper = without_extras
    board.tamper_request = lambda data: data.replace(with_gaps, unknown)
    return board


def _as_released(piece):
    frame = usb._unstuff(piece)
    kind, sequence, payload = frame[1], int.from_bytes(frame[2:4], "little"), frame[4:-4]
    payload = payload[:_READING_BYTES] if kind == _READING else payload
    return usb.encode_frame(kind, payload, sequence=sequence)
