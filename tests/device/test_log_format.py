import contextlib
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from steadybeat.device.protocol import log
from steadybeat.device.workouts.assembly import workouts_in
from steadybeat.errors import SteadybeatError

# Format 1, field by field from the manual. Devices hold such records, so this never changes.
FIELDS = "01 03 0700 2a000000 64000000 67000000 706e096a e4 000100 01040100 8200 0280 dc75"
BODY = bytes.fromhex(FIELDS).ljust(76, b"\0")
RECORD = BODY + zlib.crc32(BODY).to_bytes(4, "little")


def opened(data):
    return log.open_record(log.decode_sealed(data))


def test_a_record_of_format_1_opens_whole():
    (workout,) = workouts_in([opened(RECORD)], "a device")
    assert workout.origin.cells == (
        "2026-05-17T00:31:31-07:00",
        "a device",
        "0.1.0",
        "policy fft / method tracker / placement finger / LEDs as marked",
        "b7-s100",
    )
    assert [row.to_csv_row() for row in workout.rows] == [
        "4,13.0,,ok,sit,,,,,,",
        "5,,,warming_up,,,,,,,",
        "6,150.0,,uncertain,run,,,,,,",
    ]


def test_a_later_format_asks_for_an_upgrade():
    with pytest.raises(SteadybeatError, match=r"format 2.*Upgrade"):
        opened(b"\2" + RECORD[1:])


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.integers(0, 80), st.binary(max_size=6), st.integers(0, 80))
def test_a_changed_or_cut_payload_is_decoded_or_refused(at, changed, length):
    data = (RECORD[:at] + changed + RECORD[at + len(changed) :])[: max(length, 80 * (length % 2))]
    for decode in (log.decode_state, log.decode_batch):
        with contextlib.suppress(SteadybeatError):
            decode(data)
    with contextlib.suppress(SteadybeatError):
        for workout in workouts_in([opened(data)], ""):
            assert 0 < len(workout.rows) <= 24 and workout.rows[0].time_s >= 1
