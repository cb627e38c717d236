"""What the board's own radio and crash files do, over the fakes in fake_stack.cpp."""

import struct
import subprocess
from pathlib import Path

import pytest

from steadybeat.files.shipped import FIRMWARE
from support.needs import need_tool

HERE = Path(__file__).parent
PARTS = ("radio", "radio_controller", "radio_gap", "radio_thread", "crash_site")
ADVERTISES = "flags=6 service=180d"


@pytest.fixture(scope="module")
def after(tmp_path_factory):
    program = tmp_path_factory.mktemp("radio") / "fake_stack"
    sources = [HERE / "fake_stack.cpp", FIRMWARE / "app/bytes.cpp"]
    sources += [FIRMWARE / f"boards/nano33ble/{part}.cpp" for part in PARTS]
    flags = ["-std=gnu++14", "-D__ARM_FP", f"-I{FIRMWARE}", f"-I{HERE / 'stand_ins'}"]
    subprocess.run([need_tool("g++", "g++"), *flags, *sources, "-o", program], check=True)
    return lambda steps: subprocess.check_output([program, *steps.split()], text=True).strip()


def test_a_start_after_a_failed_one_advertises_as_the_first_would(after):
    assert after("fail start") == after("start") == ADVERTISES


def test_each_packet_that_leaves_makes_room_for_one_more(after):
    assert after("start fill" + " acknowledge fill" * 9) == f"{ADVERTISES} took=6" + " took=1" * 9


def test_two_answers_never_wait_for_a_buffer(after):
    assert after("start fill answer answer") == f"{ADVERTISES} took=6"


def test_a_link_that_drops_within_one_poll_shows_and_frees_and_counts_its_packets(after):
    assert after("start fill acknowledge reconnect poll poll fill") == (
        f"{ADVERTISES} took=6 connected=0 lost=5 connected=1 lost=5 took=6"
    )


def test_requests_have_the_standards_units_and_are_never_numbered_zero(after):
    packets = after("start" + " request acknowledge" * 256).split()[2:]
    assert [struct.unpack("<BB5H", bytes.fromhex(packet)) for packet in packets] == [
        (0x12, number, 8, 96, 120, 0, 600) for number in (*range(1, 256), 1)
    ]


@pytest.mark.parametrize(
    ("steps", "outcome"),
    [
        ("radio_thread wait", "sleeps=50"),
        ("radio_thread signal_in_sleep signal_in_sleep wait", "sleeps=50 woken"),
        ("radio_thread work wait", ""),
        ("radio_thread usb_interrupt wait", "spins"),
        ("other_thread wait", "spins"),
        ("wait", "spins"),
    ],
)
def test_only_the_radios_thread_sleeps_and_only_until_there_is_work(after, steps, outcome):
    assert after(steps) == outcome


@pytest.mark.parametrize("step", ["erase", "write"])
def test_flash_waits_until_the_radios_event_is_over_but_not_for_ever(after, step):
    assert after(f"{step} event {step} event {step}") == "waited=0 waited=4 waited=4"
    assert after(f"endless_event {step}") == "waited=30 in_event"


@pytest.mark.parametrize("ending", ["assertion", "fault"])
@pytest.mark.parametrize(
    ("steps", "site"),
    [
        ("", "loop"),
        ("radio_thread", "radio"),
        ("radio_interrupt", "radio"),
        ("other_thread scheduler_interrupt", "radio"),
        ("radio_thread usb_interrupt", "usb"),
        ("radio_thread clock_interrupt", "elsewhere"),
        ("other_thread", "elsewhere"),
    ],
)
def test_a_crash_belongs_to_the_interrupt_or_else_to_the_thread(after, steps, ending, site):
    assert after(f"{steps} {ending}") == site
