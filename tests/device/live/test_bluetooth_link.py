"""The real bleak on a mock BlueZ, with the simulated firmware or a strap behind it."""

import json
import math
import signal

import pytest

from steadybeat.device.link import ble
from steadybeat.device.link.events import Lost
from steadybeat.device.protocol import ble as profile
from steadybeat.device.protocol.payloads import Samples
from steadybeat.device.protocol.usb import Raw
from steadybeat.device.simulator import simulate
from steadybeat.signals.readings import CSV_HEADER
from support.bench import wait_until
from support.watching import watch

AT_72_BPM = bytes([0x16, 72, 0x55, 0x03])
OFF_THE_CHEST = bytes([0x04, 0])
HOSTILE_NAME = "\x1b[2J[bold]=1+1\n<b>"


def test_the_one_steadybeat_is_found_among_straps_and_loses_no_reading(bluez, bench, workout):
    bench.strap("Polar", [AT_72_BPM])
    board = bench.radio_board(workout)
    board.device.failing_connections = 2
    seen = watch(12, raw=Raw.ON)
    expected = list(simulate(workout))[:12]
    assert [r.to_csv_row() for r in seen.readings] == [r.to_csv_row() for r in expected]
    assert {e.sensor for e in seen.events if isinstance(e, Samples)} == {"ppg", "acc_g"}
    assert seen.health.lost == 0
    assert not board.radio.connected


def test_a_reading_that_comes_while_subscribing_is_kept(bluez, bench, workout):
    board = bench.radio_board(workout)
    board.device.on_subscription = lambda: (board.simulator.advance(2), board.device.deliver())
    assert watch(3, address=board.address.lower()).times_s == [1, 2, 3]


def test_lost_doubled_and_cut_packets_are_counted(bluez, bench, workout):
    board = bench.radio_board(workout, step_s=0.5)

    def tamper(uuid, packet):
        faults = {3: [], 5: [packet, packet], 7: [packet[:5]]}
        return faults.get(packet[0], [packet]) if uuid == profile.READINGS else [packet]

    board.device.tamper = tamper
    seen = watch(6, address=board.radio.name)
    assert seen.times_s == [1, 2, 4, 5, 6, 8]
    assert (seen.health.lost, seen.health.doubled, seen.health.damaged) == (2, 1, 1)


def test_it_reconnects_and_counts_what_it_missed(bluez, bench, workout):
    board = bench.radio_board(workout, step_s=0.25)

    def walk_away():
        board.radio.disconnect()
        board.simulator.advance(5)
        board.device.failing_connections = 2

    board.at(3.3, walk_away)
    seen = watch(6, address=board.address)
    assert seen.times_s == [1, 2, 3, 9, 10, 11]
    assert (seen.health.lost, seen.health.reconnections, seen.health.restarts) == (5, 1, 0)


def test_a_link_that_goes_silent_is_made_anew(bluez, bench, workout, monkeypatch):
    monkeypatch.setattr(ble, "SILENCE_S", 0.5)
    board = bench.radio_board(workout, step_s=0.5)
    board.until_s = 0

    def wake(event):
        if isinstance(event, Lost):
            board.until_s = 100

    seen = watch(2, address=board.address, listener=wake)
    assert Lost("The device has gone silent.") in seen.events


def test_a_standard_strap_is_read(bluez, bench):
    bench.strap("Polar", [AT_72_BPM])
    (reading,) = watch(1).readings
    assert (reading.time_s, reading.bpm, reading.status) == (1, 72, "ok")
    assert reading.rr_ms == (pytest.approx(833, abs=0.1),)
    assert math.isnan(reading.confidence)


def test_ctrl_c_disconnects_and_a_name_cannot_steer_the_terminal(bluez, bench, start):
    strap = bench.strap(HOSTILE_NAME, [OFF_THE_CHEST])
    process = start("monitor", "--address", strap.address)
    assert process.stdout.readline() == f"{CSV_HEADER}\n"
    assert process.stdout.readline() == "1,,,no_contact,,,,,,,\n"
    process.send_signal(signal.SIGINT)
    _, err = process.communicate()
    assert process.returncode == 0
    assert r"Connected to \x1b[2J[bold]=1+1\n<b> (Bluetooth)." in err
    wait_until(lambda: not strap.radio.connected)


def test_scan_lists_the_strongest_first_with_names_as_text(bluez, bench, workout, cli):
    assert "Found no device" in cli("scan", "--seconds", 0.1).err
    board, strap = bench.radio_board(workout), bench.strap(HOSTILE_NAME, [AT_72_BPM])
    strap.rssi = -30
    first, second = cli("scan", "--seconds", 1).out.splitlines()
    assert strap.address in first and first.endswith(r"\x1b[2J[bold]=1+1\n<b>")
    assert board.address in second and second.endswith(board.radio.name)
    listed = json.loads(cli("scan", "--seconds", 1, "--json").out)["bluetooth"]
    assert listed[0] == {"address": strap.address, "name": HOSTILE_NAME, "rssi_dbm": -30}


def test_no_device_and_several_each_get_one_message(bluez, bench, workout, cli, monkeypatch):
    monkeypatch.setattr(ble, "SEARCH_S", 0.2)
    cli("monitor").refused("no heart-rate device", "--simulate")
    boards = [bench.radio_board(workout) for _ in range(2)]
    cli("monitor").refused("Several", boards[0].address, boards[1].address, "--address")
    cli("monitor", "--address", "C0:FF:EE:00:00:99").refused("Found no", "on and near")


def test_a_device_that_will_not_connect_or_is_newer_gets_one_message(bluez, bench, workout, cli):
    board = bench.radio_board(workout)
    board.device.failing_connections = 3
    cli("monitor", "--address", board.address).refused("Bluetooth failed", "Move closer")
    board.device.tamper = lambda uuid, packet: [b"\x02" + packet[1:]]
    cli("monitor", "--address", board.address).refused("newer protocol", "Update Steadybeat")
    assert not board.radio.connected


@pytest.mark.parametrize("name", ["scan", "monitor"])
def test_each_fault_of_the_computer_gets_one_message(bluez, bench, cli, name):
    bluez.refusal = "org.freedesktop.DBus.Error.AccessDenied"
    cli(name).refused("no permission", "group")
    bluez.powered = False
    cli(name).refused("Bluetooth is off", "Turn it on")
    bench.call(bluez.remove_adapter)
    cli(name).refused("no Bluetooth LE adapter", "USB")
    bench.stop_bluez()
    cli(name).refused("service is not running", "systemctl")


def test_a_system_without_dbus_gets_one_message(cli):
    cli("scan").refused("service is not running")
