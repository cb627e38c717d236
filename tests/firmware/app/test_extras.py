"""Every rhythm and reason for doubt, from the firmware's encoders to old and new hosts."""

import itertools
import math
import subprocess
from collections import namedtuple
from pathlib import Path

import pytest

from steadybeat.device.link.receiver import Receiver
from steadybeat.device.protocol import payloads, usb
from steadybeat.files.shipped import ROOT
from support import version_1_host as old_host
from support.needs import need_tool

READING_MESSAGE = 0x86
RHYTHMS = ["", "regular", "irregular"]
DOUBTS = ["", "warming_up", "motion", "weak_signal", "stray_light", "irregular_pulse"]
Packets = namedtuple("Packets", "usb extras reading heart_rate")


@pytest.fixture(scope="module")
def sent(tmp_path_factory):
    """The packets of a reading with no oxygen, by its rhythm and doubt."""
    sources = [ROOT / f"firmware/app/{name}.cpp" for name in ("payloads", "bytes", "settings")]
    sources.append(Path(__file__).with_name("encode_readings.cpp"))
    program = tmp_path_factory.mktemp("encoders") / "encode"
    options = ["-std=c++14", f"-I{ROOT}/firmware", "-o", program]
    subprocess.run([need_tool("g++", "g++"), *sources, *options], check=True)
    lines = subprocess.check_output(program, text=True).splitlines()
    packets = (Packets(*map(bytes.fromhex, line.split())) for line in lines)
    return dict(zip(itertools.product(RHYTHMS, DOUBTS), packets, strict=True))


def test_each_arrives_over_both_links_with_no_oxygen(sent):
    for words, packets in sent.items():
        (frame,) = usb.Decoder().feed(usb.encode_frame(READING_MESSAGE, packets.usb))
        events = []
        receiver = Receiver(events.append)
        receiver.take(payloads.decode_extras(packets.extras))
        receiver.take(payloads.decode_reading(packets.reading))
        for reading in (frame.message, events[-1]):
            assert (reading.rhythm, reading.doubt) == words
            assert reading.bpm == 70 and math.isnan(reading.spo2)


def test_they_change_no_byte_that_an_older_host_reads(sent):
    plain = sent["", ""]
    (meant,) = old_host.messages(usb.encode_frame(READING_MESSAGE, plain.reading))
    for (rhythm, doubt), packets in sent.items():
        codes = bytes([RHYTHMS.index(rhythm), DOUBTS.index(doubt), 0])
        assert packets.usb == plain.reading + bytes(4) + codes
        assert packets.extras == plain.reading[:4] + bytes(4) + codes
        assert (packets.reading, packets.heart_rate) == (plain.reading, plain.heart_rate)
        assert list(old_host.messages(usb.encode_frame(READING_MESSAGE, packets.usb))) == [meant]
