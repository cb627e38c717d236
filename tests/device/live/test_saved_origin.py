"""What `record` and `monitor -o` say of when, and by what, their files were made."""

import os
import shutil
from datetime import UTC, datetime, timedelta

import pytest

from steadybeat.device.protocol.payloads import Settings
from steadybeat.recordings.saved_origin import read_origin
from support.bench import wait_until
from support.csv_text import rows_of

SLACK = timedelta(seconds=2)


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "saved.csv"


def test_a_recording_keeps_its_start_and_zone_through_a_copy(
    bench, workout, start, cli, saved, tmp_path, monkeypatch
):
    monkeypatch.setenv("TZ", "NPT-5:45")
    board = bench.usb_board(workout, settings=Settings(placement="finger"))
    before = datetime.now(UTC)
    assert start("record", "--port", board.port, "--seconds", 15, "-o", saved).wait() == 0
    origin = read_origin(saved)
    assert before - SLACK < origin.start < datetime.now(UTC)
    assert origin.start.utcoffset() == timedelta(hours=5, minutes=45)
    assert (origin.device, origin.firmware) == ("Steadybeat 5EADBEA7000051A1 (simulator)", "0.1.0")
    assert origin.settings == "policy default / method auto / placement finger / LEDs as marked"
    assert sum(bool(row["started"]) for row in rows_of(saved.read_text())) == 1

    copy, tcx = shutil.copy(saved, tmp_path / "copy.csv"), tmp_path / "copy.tcx"
    os.utime(copy, (0, 0))
    assert "guess" not in cli("replay", copy, "--tcx", tcx).err
    assert f"<Id>{origin.start.astimezone(UTC):%Y-%m-%dT%H:%M:%S}" in tcx.read_text()


def test_saved_readings_start_when_the_device_did(bench, workout, start, saved):
    board = bench.usb_board(workout)
    board.until_s = 103.5
    bench.call(board.simulator.advance, 100)
    before = datetime.now(UTC)
    process = start("monitor", "--port", board.port, "-o", saved)
    wait_until(lambda: saved.exists() and "\n103," in saved.read_text())
    process.terminate()
    process.wait()
    first = read_origin(saved).start + timedelta(
        seconds=int(rows_of(saved.read_text())[0]["time_s"])
    )
    assert before - SLACK < first < datetime.now(UTC) + SLACK
