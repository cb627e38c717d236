"""A board that the release set up keeps its settings when it gets today's firmware."""

import subprocess
from pathlib import Path

from steadybeat.files.shipped import ROOT
from support.needs import need_tool
from support.released import RELEASE

# The board's own storage code, so that the pages' addresses count too.
SOURCES = ("boards/nano33ble/storage", "app/settings_store", "app/settings", "app/bytes")
PAGE_BYTES = 4096
SAVED_FIRST, SAVED_LAST = [3, 1, 0, 0], [1, 3, 1, 1]
LATER = [1, 1]  # the settings that the release lacks have their defaults
RECORD_BYTES = 20  # all that the release reads of a page


def settings_reader(folder, *flags):
    options = [
        "-std=c++14",
        "-D__ARM_FP",
        f"-I{ROOT}/firmware",
        f"-I{ROOT}/tests/firmware/boards/stand_ins",
    ]
    sources = [ROOT / f"firmware/{name}.cpp" for name in SOURCES]
    sources.append(Path(__file__).with_name("settings_reader.cpp"))
    program = folder / "reader"
    subprocess.run([need_tool("g++", "g++"), *options, *flags, *sources, "-o", program], check=True)
    return lambda flash, *saved: list(subprocess.check_output([program, *saved], input=flash))


def test_the_board_starts_with_the_settings_that_were_saved_last(tmp_path):
    settings_from, flash = settings_reader(tmp_path), (RELEASE / "flash-end.bin").read_bytes()
    assert settings_from(flash) == [*SAVED_LAST, *LATER]
    assert settings_from(flash[:PAGE_BYTES] + b"\xff" * PAGE_BYTES) == [*SAVED_FIRST, *LATER]
    assert settings_from(b"") == [0, 0, 0, 0, *LATER]


def test_todays_pages_start_with_the_releases_own_bytes(tmp_path):
    run, released = settings_reader(tmp_path), (RELEASE / "flash-end.bin").read_bytes()
    flash = b"\xff" * len(released)
    for settings in (SAVED_FIRST, SAVED_LAST):
        flash = bytes(run(flash, "".join(map(str, [*settings, 0, 0]))))
    for page in (0, PAGE_BYTES):
        assert flash[page : page + RECORD_BYTES] == released[page : page + RECORD_BYTES]
    assert run(flash) == [*SAVED_LAST, 0, 0]


def test_the_manuals_build_flags_set_the_defaults(tmp_path):
    flags = ("POLICY=kFft", "METHOD=kTracker", "PLACEMENT=kFinger", "SWAP_RED_INFRARED=1")
    settings_from = settings_reader(tmp_path, *(f"-DSTEADYBEAT_{flag}" for flag in flags))
    assert settings_from(b"") == [1, 4, 1, 1, *LATER]
