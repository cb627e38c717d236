"""Boards on the bench that say only what the firmware of release 0.1.0 said."""

from steadybeat.device.protocol import ble as profile
from steadybeat.device.protocol import usb

# The release's info, settings and reading, by their types.
_LENGTHS = {0x81: 20, 0x82: 4, 0x86: 20}
# Added to a request that the release does not know, so that today's firmware does not either.
_UNKNOWN = 0x40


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

    board.tamper = without_extras
    board.tamper_request = lambda data: b"".join(
        map(_refused_if_new, filter(None, data.split(b"\0")))
    )
    return board


def _as_released(piece):
    frame = usb._unstuff(piece)
    kind, sequence, payload = frame[1], int.from_bytes(frame[2:4], "little"), frame[4:-4]
    if kind == 0x85:
        payload = bytes([payload[0] & ~_UNKNOWN]) + payload[1:]
    return usb.encode_frame(kind, payload[: _LENGTHS.get(kind)], sequence=sequence)


def _refused_if_new(piece):
    """A request that the release would refuse, as one that today's firmware refuses too."""
    frame = usb._unstuff(piece)
    kind, payload = frame[1], frame[4:-4]
    if kind > usb.Request.SET_RAW:
        return usb.encode_frame(kind | _UNKNOWN, payload)
    is_new = (kind == usb.Request.SET_RAW and payload[0] & usb.Raw.RED_GAPS) or (
        kind == usb.Request.SET_SETTINGS and len(payload) != _LENGTHS[0x82]
    )
    return usb.encode_frame(kind, b"\xff" if is_new else payload)
