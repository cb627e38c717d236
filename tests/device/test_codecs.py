"""The host's decoders, on bytes that no sound device would send."""

import contextlib
import math
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat.device.protocol import ble, payloads, usb
from steadybeat.device.protocol.payloads import MalformedPacketError, ProtocolVersionError, Settings
from steadybeat.errors import SteadybeatError

SETTINGS_MESSAGE = 0x82


def test_the_documented_example_is_what_is_sent():
    assert usb.get_info().hex(" ") == "00 03 01 01 01 05 4e d2 3a 98 00"


@pytest.mark.parametrize(
    ("packet", "expected"),
    [
        ("16 48 55 03", ble.HeartRate(72, True, (853 / 1.024,))),
        ("00 48", ble.HeartRate(72, None, ())),
        ("02 48 00 04", ble.HeartRate(72, None, ())),
        ("04 00", ble.HeartRate(0, False, ())),
        ("1f 2c 01 ff ff 00 04 00 02 07", ble.HeartRate(300, True, (1000, 500))),
    ],
)
def test_any_straps_measurement_is_read(packet, expected):
    assert ble.decode_heart_rate(bytes.fromhex(packet)) == expected


@pytest.mark.parametrize("packet", ["", "00", "01 48", "08 48 00"])
def test_a_measurement_that_is_cut_short_is_refused(packet):
    with pytest.raises(MalformedPacketError):
        ble.decode_heart_rate(bytes.fromhex(packet))


@pytest.mark.parametrize(
    "decode",
    [
        ble.decode_heart_rate,
        payloads.decode_diagnostics,
        payloads.decode_extras,
        payloads.decode_info,
        payloads.decode_reading,
        payloads.decode_samples,
        payloads.decode_settings,
    ],
)
@given(packet=st.binary(max_size=24) | st.lists(st.integers(0, 4), min_size=80).map(bytes))
def test_any_packet_decodes_or_raises_our_own_error(decode, packet):
    with contextlib.suppress(SteadybeatError):
        assert decode(packet) is not None


@given(noise=st.lists(st.binary(max_size=300), min_size=1, max_size=5), size=st.integers(1, 40))
def test_frames_are_found_among_noise_however_the_stream_is_cut(noise, size):
    stream = b"".join(
        junk + usb.encode_frame(SETTINGS_MESSAGE, b"\x01\0\0\0\x01\x01", sequence=sequence)
        for sequence, junk in enumerate(noise)
    )
    decoder = usb.Decoder()
    chunks = (stream[start : start + size] for start in range(0, len(stream), size))
    assert [frame for chunk in chunks for frame in decoder.feed(chunk)] == [
        usb.Frame(sequence, Settings(policy="fft")) for sequence in range(len(noise))
    ]


def test_no_flipped_bit_gets_through():
    frame = usb.encode_frame(SETTINGS_MESSAGE, b"\x01\0\0\0")
    for bit in range(8, 8 * len(frame) - 8):
        decoder = usb.Decoder()
        assert decoder.feed((int.from_bytes(frame) ^ 1 << bit).to_bytes(len(frame))) == []
        assert decoder.bad_frames > 0


def test_a_later_firmware_may_add_messages_and_fields():
    stream = usb.encode_frame(0xF0, b"new") + usb.encode_frame(
        SETTINGS_MESSAGE, b"\0\0\0\0\x01\x01new"
    )
    assert [frame.message for frame in usb.Decoder().feed(stream)] == [None, Settings()]


def test_oxygen_follows_a_reading_that_is_whole_without_it():
    released = struct.pack("<IIHHQ", 7, 700, 0, 0, 0)
    assert math.isnan(payloads.decode_reading(released).spo2)
    assert payloads.extras_of_reading(released) is None
    longer = released + struct.pack("<HH", 975, 550) + b"\xff\xff\xfenew"
    assert payloads.decode_reading(longer).spo2 == 97.5
    assert payloads.extras_of_reading(longer) == payloads.Extras(7, 97.5, 0.55)
    with pytest.raises(MalformedPacketError):
        payloads.decode_extras(struct.pack("<IHH", 7, 1001, 550))


@pytest.mark.parametrize(
    ("tail", "rhythm", "doubt"),
    [
        ("", "", ""),  # extras that end after the ratio
        ("02", "irregular", ""),
        ("01 02", "regular", "motion"),
        ("02 05 fe 01", "irregular", "irregular_pulse"),
        ("03 04", "", "stray_light"),
        ("01 06", "regular", ""),
        ("ff ff", "", ""),
    ],
)
def test_a_rhythm_or_doubt_that_is_missing_or_unknown_is_none(tail, rhythm, doubt):
    released = struct.pack("<IIHHQ", 7, 700 | 1 << 22, 0, 0, 0)
    extras = struct.pack("<HH", 975, 550) + bytes.fromhex(tail)
    reading = payloads.decode_reading(released + extras)
    assert (reading.bpm, reading.spo2, reading.rhythm, reading.doubt) == (70, 97.5, rhythm, doubt)
    expected = payloads.Extras(7, 97.5, 0.55, rhythm, doubt)
    assert payloads.decode_extras(released[:4] + extras) == expected


@pytest.mark.parametrize(("version", "age"), [(0, "an older"), (2, "a newer")])
def test_another_version_is_named_on_both_links(version, age):
    with pytest.raises(ProtocolVersionError, match=age):
        usb.Decoder().feed(usb.encode_frame(SETTINGS_MESSAGE, version=version))
    with pytest.raises(ProtocolVersionError, match=age):
        payloads.decode_info(bytes([version]))


def test_sample_times_are_unwrapped_near_the_latest_reading():
    wrap_s = payloads.SAMPLE_TIME_WRAP_S
    late = struct.pack("<HIH", 0, 2**32 - 10_000, 0) + bytes(3)
    early = struct.pack("<HIH", 0, 10_000, 0) + bytes(3)
    assert payloads.decode_samples(late).time_s == pytest.approx([wrap_s - 1])
    assert payloads.decode_samples(late, wrap_s + 1).time_s == pytest.approx([wrap_s - 1])
    assert payloads.decode_samples(early, wrap_s - 1).time_s == pytest.approx([wrap_s + 1])


def test_a_setting_that_the_device_lacks_is_refused_with_the_choices():
    with pytest.raises(SteadybeatError, match=r"no placement 'ear'\. Choose from wrist, finger"):
        Settings(placement="ear")
