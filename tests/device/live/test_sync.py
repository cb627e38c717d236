import csv
import json
import os
import shutil
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from garmin_fit_sdk import Decoder, Stream

from steadybeat.device.protocol import usb
from steadybeat.device.simulator import simulate
from steadybeat.device.workouts import folder as workout_folder
from steadybeat.recordings.saved_origin import read_origin
from steadybeat.recordings.saved_readings import read_readings
from steadybeat.recordings.writer import write
from steadybeat.signals.readings import CSV_HEADER
from support.bench import wait_until
from support.device import resting
from support.older_firmware import older_usb_board

# Taken off, a wearer's rate outlasts the pulse by a moment.
ABOUT = {"abs": 3}


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "workouts"


@pytest.fixture
def board(bench):
    return bench.usb_board(resting(), step_s=0.05, loop=True)


@pytest.fixture
def live(bench, board):
    """Lets time pass with no host: `live(worn_s, off_s, worn_s, ...)`."""

    def live(*spans_s):
        wait_until(lambda: not board.is_open)
        for index, seconds in enumerate(spans_s):
            bench.call(board.simulator.inject, "off_skin", index % 2)
            bench.call(board.simulator.advance, seconds)

    return live


@pytest.fixture
def sync(cli, board, folder):
    def sync(*flags, into=folder):
        wait_until(lambda: not board.is_open)
        return cli("sync", "--port", board.port, "-o", into, *flags)

    return sync


def files_in(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def lengths(folder):
    return [len(read_readings(path)) for path in sorted(folder.glob("*.csv"))]


def test_a_simulated_workout_comes_back_dated_with_its_report_and_fit(cli, workout, folder):
    result = cli("sync", "--simulate", "demo", "-o", folder, "--report", "--fit")
    assert "Reading the device's log" in result.err and "Copied 1 workout to" in result.err
    (path,) = folder.glob("*.csv")
    assert path.read_text().startswith(f"{CSV_HEADER},started,device,firmware,settings,workout\n")
    assert {len(row) for row in csv.reader(path.read_text().splitlines())} == {16}
    stored, sent = read_readings(path), simulate(workout)
    assert len(stored) == len(sent)
    np.testing.assert_array_equal(stored.bpm, sent.bpm)
    assert (list(stored.status), list(stored.activity)) == (list(sent.status), list(sent.activity))

    origin = read_origin(path)
    ended = origin.start + timedelta(seconds=len(sent))
    assert timedelta(seconds=-2) < datetime.now(UTC) - ended < timedelta(minutes=2)
    assert (origin.device, origin.firmware) == ("Steadybeat 5EADBEA7000051A1 (simulator)", "0.1.0")
    assert origin.device in path.with_suffix(".html").read_text()
    messages, errors = Decoder(Stream.from_file(path.with_suffix(".fit"))).read()
    assert (errors, messages["session_mesgs"][0]["start_time"]) == ([], origin.start)


def test_the_same_simulation_is_skipped_and_another_is_not(cli, folder, tmp_path):
    cli("sync", "--simulate", "demo", "-o", folder)
    before = files_in(folder)
    assert "skipped 1" in cli("sync", "--simulate", "demo", "-o", folder).err
    assert files_in(folder) == before
    write(resting(), tmp_path / "rest.csv")
    cli("sync", "--simulate", tmp_path / "rest.csv", "-o", folder)
    assert sorted(lengths(folder)) == [120, 340] and before.items() < files_in(folder).items()


def test_each_workout_has_a_file_which_may_be_renamed(live, sync, folder):
    live(100, 200, 60, 200)
    assert sync().out.count(" new ") == 2
    assert lengths(folder) == pytest.approx([100, 60], **ABOUT)
    first, second = (read_origin(path).start for path in sorted(folder.iterdir()))
    assert (second - first).total_seconds() == pytest.approx(300, **ABOUT)
    min(folder.iterdir()).rename(folder / "long run.csv")
    before = files_in(folder)
    assert "Copied 0 workouts" in sync().err
    assert files_in(folder) == before


def test_a_workout_that_goes_on_is_updated_with_its_report(live, sync, folder):
    live(50)
    sync("--report")
    before = files_in(folder)
    live(100, 30)
    assert " updated " in sync("--report").out
    after = files_in(folder)
    assert after.keys() == before.keys() and all(after[name] != before[name] for name in after)
    assert all(after[name].startswith(before[name]) for name in after if name.endswith(".csv"))


def test_an_export_that_its_workout_has_outgrown_is_named_and_made_again(live, sync, folder):
    live(50)
    sync("--fit")
    (fit,) = folder.glob("*.fit")
    live(100, 200)
    assert f"{fit} is out of date. Sync again with --fit" in sync().err
    assert " skipped " in sync("--fit").out
    messages, _ = Decoder(Stream.from_file(fit)).read()
    assert [len(messages["record_mesgs"])] == lengths(folder)
    assert "Wrote" not in sync("--fit").err


def test_the_users_own_files_from_a_workout_are_never_changed(live, sync, cli, folder):
    live(50)
    sync()
    (path,) = folder.iterdir()
    cli("replay", path, "--to", 30, "-o", folder / "a part.csv")
    header, *rows = path.read_text().splitlines(keepends=True)
    (folder / "a gap.csv").write_text("".join([header, *rows[:10], *rows[20:]]))
    path.write_text(path.read_text().replace("\n", ",note\n"))
    before = files_in(folder)
    live(100, 200)
    assert " new " in sync().out and " skipped " in sync().out
    assert before.items() < files_in(folder).items()
    assert sorted(lengths(folder)) == pytest.approx([30, 40, 50, 150], **ABOUT)


def test_a_workout_from_before_a_reset_is_undated_and_no_date_is_guessed(
    bench, board, live, sync, cli, folder
):
    live(80, 30)
    bench.call(board.simulator.inject, "power_cut")
    live(0, 5)
    result = sync("--report", "--fit")
    assert "undated" in result.out and "--start" in result.err
    assert [path.suffix for path in sorted(folder.glob("workout-undated-*"))] == [".csv", ".html"]
    (path,) = folder.glob("*.csv")
    cli("replay", path, "--tcx", folder / "guess.tcx").refused("undated", "--start")


@pytest.mark.parametrize("command", ["config", "record", "monitor"])
def test_any_usb_connection_dates_what_follows(
    bench, board, live, sync, start, folder, tmp_path, command
):
    flags = {"config": [], "record": ["--seconds", 1, "-o", tmp_path / "r.csv"], "monitor": []}
    process = start(command, "--port", board.port, *flags[command])
    if command == "monitor":
        process.stdout.readline(), process.stdout.readline()
        process.terminate()
    process.wait()
    live(60, 30)
    bench.call(board.simulator.inject, "power_cut")
    live(0, 5)
    assert "undated" not in sync().out and len(lengths(folder)) == 1


def test_a_pulled_cable_loses_nothing(bench, board, live, sync, folder):
    live(1500, 200)
    passed = 0

    def until_pulled(data):
        nonlocal passed
        passed += len(data)
        if passed > 3000:
            board.at(0, board.unplug)
        return data if passed <= 3000 else b""

    board.tamper = until_pulled
    sync("--erase").refused("cable")
    board.tamper = lambda data: data
    board._actions.clear()
    bench.call(board.plug_in)
    sync()
    assert lengths(folder) == pytest.approx([1500], **ABOUT)


def test_damaged_frames_are_asked_for_again(board, live, sync, folder, tmp_path):
    live(1500, 200)
    rng = np.random.default_rng(0)

    def noisy(data):
        return bytes(byte ^ (rng.random() < 1 / 1500) for byte in data)

    board.tamper = noisy
    sync()
    board.tamper = lambda data: data
    sync(into=tmp_path / "clean")
    assert files_in(folder) == files_in(tmp_path / "clean") != {}


def test_erase_clears_the_device_and_later_workouts_are_new(bench, board, live, sync, folder):
    live(1300, 200)
    assert "The device is erased" in sync("--erase").err
    shutil.move(folder, folder.with_name("kept"))
    assert "holds no workout" in sync().err
    shutil.rmtree(folder)
    shutil.move(folder.with_name("kept"), folder)
    bench.call(board.simulator.inject, "power_cut")
    live(60, 30)
    sync()
    assert sorted(lengths(folder)) == pytest.approx([60, 1300], **ABOUT)


def test_erase_copies_what_was_stored_in_the_meantime_first(bench, board, live, sync, folder):
    live(50)
    clearings = []

    def late(request):
        if any(usb._unstuff(each)[1] == usb.Request.CLEAR_LOG for each in frames(request)):
            clearings.append(board.simulator.time_s)
            if len(clearings) == 1:
                board.simulator.advance(30)
        return request

    board.tamper_request = late
    sync("--erase")
    live(0, 30)
    sync()
    assert len(clearings) == 2 and len(lengths(folder)) == 2
    assert sum(lengths(folder)) == pytest.approx(board.simulator.time_s - 30, **ABOUT)


def frames(data):
    return filter(None, data.split(b"\0"))


@pytest.mark.parametrize("fault", ["full disk", "bad disk"])
def test_nothing_is_erased_unless_the_copies_are_safe(live, sync, folder, monkeypatch, fault):
    live(100, 200)

    def full(*_):
        raise OSError(28, os.strerror(28))

    with monkeypatch.context() as patch:
        if fault == "full disk":
            patch.setattr(os, "fsync", full)
        else:
            patch.setattr(workout_folder, "write_atomically", lambda p, t: p.write_text(t[:900]))
        sync("--erase").refused("No space" if fault == "full disk" else "not erased")
    sync()
    assert lengths(folder) == pytest.approx([100], **ABOUT)


def test_a_damaged_or_edited_copy_is_left_alone_and_made_again(live, sync, folder):
    live(100, 200)
    sync()
    (path,) = folder.iterdir()
    whole = path.read_text()
    for spoilt in (whole.replace("\n50,", "\nfifty,"), whole.replace("\n50,7", "\n50,8")):
        path.write_text(spoilt)
        sync()
        assert sorted(each.read_text() for each in folder.iterdir()) == sorted([whole, spoilt])


def test_storing_is_a_setting(board, live, sync, cli):
    shown = cli("config", "--port", board.port, "--no-store-workouts", "--json").out
    assert json.loads(shown)["store_workouts"] is False
    live(60)
    said = sync().err
    assert "holds no workout" in said and "config --store-workouts" in said


def test_what_cannot_be_synced_gets_one_message(bench, cli, folder, tmp_path):
    cli("sync", "--address", "Steadybeat", "-o", folder).refused("never sent over Bluetooth")
    cli("sync", "-o", folder).refused("No board is on USB")
    cli("sync", "--simulate", "demo", "-o", "-").refused("folder")
    (tmp_path / "file").touch()
    cli("sync", "--simulate", "demo", "-o", tmp_path / "file").refused("is a file")
    older = older_usb_board(bench, resting())
    cli("sync", "--port", older.port, "-o", folder).refused("stores no workouts", "flash")
