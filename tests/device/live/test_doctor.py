import re

import pytest
import serial

from steadybeat.device import doctor
from steadybeat.device.protocol import ble as profile
from steadybeat.errors import SteadybeatError
from support.doctor import findings


def test_a_sound_device_passes_every_check(bluez, bench, workout, cli, plugged_in, monkeypatch):
    monkeypatch.setattr(doctor, "platformio_command", lambda: ["pio"])
    plugged_in(bench.usb_board(workout).port)
    outcome = cli("doctor")
    subjects = "Toolchain,Serial port,Bluetooth,Device,Firmware,Pulse sensor,Motion sensor,Signal"
    verdicts = {subject: verdict for subject, (verdict, _) in findings(outcome).items()}
    assert (outcome.status, verdicts) == (
        0,
        dict.fromkeys([*subjects.split(","), "Link", "Light", "Oxygen"], "ok"),
    )


@pytest.mark.parametrize(
    ("fault", "subject", "fix"),
    [
        ("pulse_unplugged", "Pulse sensor", "SDA to A4"),
        ("pulse_wrong_chip", "Pulse sensor", "Fit a MAX30102"),
        ("imu_unplugged", "Motion sensor", "--board"),
        ("off_skin", "Signal", "Rest a fingertip"),
        ("sunlight", "Signal", "More sunlight"),
        ("radio_dead", "Radio", "Unplug"),
    ],
)
def test_each_fault_of_the_device_is_named_with_its_fix(bench, workout, cli, fault, subject, fix):
    board = bench.usb_board(workout)
    bench.call(board.simulator.inject, fault)
    outcome = cli("doctor", "--port", board.port)
    failed = {s: text for s, (verdict, text) in findings(outcome).items() if verdict == "failed"}
    assert outcome.status == 1 and fix in failed[subject]
    assert set(failed) <= {subject, "Signal"}


@pytest.mark.parametrize("worn", [True, False])
def test_the_light_is_shown_with_the_current_that_gave_it(bench, workout, cli, worn):
    board = bench.usb_board(workout)
    if not worn:
        bench.call(board.simulator.inject, "off_skin")
    _, text = findings(cli("doctor", "--port", board.port))["Light"]
    counts, current_ma = re.match(r"([\d,]+) of 262,143 counts, at (.+) mA", text.strip()).groups()
    per_step = int(counts.replace(",", "")) / (float(current_ma) / 0.2)
    assert per_step == pytest.approx(4000 if worn else 575, rel=0.2)


def test_sunlight_is_named_over_bluetooth_too(bluez, bench, workout, cli):
    board = bench.radio_board(workout)
    board.awaits.add(profile.BOTH_LIGHTS)
    bench.call(board.simulator.inject, "sunlight")
    assert "More sunlight" in findings(cli("doctor"))["Signal"][1]


def test_sunlight_that_has_passed_is_a_warning(bench, workout, cli):
    board = bench.usb_board(workout)
    board.at(3, lambda: board.simulator.inject("sunlight"))
    board.at(3.2, lambda: board.simulator.clear("sunlight"))
    outcome = cli("doctor", "--port", board.port)
    assert (outcome.status, findings(outcome)["Sunlight"][0]) == (0, "warning")


def test_a_loose_wire_and_a_watchdog_reset_are_warned_of(bench, workout, cli):
    board = bench.usb_board(workout)

    def misbehave():
        for fault, amount, seconds in (("stall", 10, 12), ("pulse_brown_out", 1, 2)):
            board.simulator.advance(1)
            board.simulator.inject(fault, amount)
            board.simulator.advance(seconds)

    bench.call(misbehave)
    found = findings(cli("doctor", "--port", board.port))
    assert found["Reset"][0] == "warning" and "watchdog" in found["Reset"][1]
    assert found["Pulse sensor"][0] == "warning" and "loose wire" in found["Pulse sensor"][1]


def test_a_missing_sensor_is_seen_over_bluetooth_too(bluez, bench, workout, cli):
    board = bench.radio_board(workout)
    board.awaits.add(profile.BOTH_LIGHTS)
    bench.call(board.simulator.inject, "imu_unplugged")
    found = findings(cli("doctor"))
    assert (found["Pulse sensor"][0], found["Motion sensor"][0]) == ("ok", "failed")


def test_the_computers_own_faults_are_named(bench, workout, cli, monkeypatch):
    def missing():
        raise SteadybeatError("Install the flash extra.")

    monkeypatch.setattr(doctor, "platformio_command", missing)
    found = findings(cli("doctor"))
    assert found["Toolchain"] == ("warning", "Install the flash extra.")
    assert "systemctl" in found["Bluetooth"][1] and found["Device"][0] == "failed"
    board = bench.usb_board(workout)
    with serial.Serial(str(board.port), exclusive=True):
        outcome = cli("doctor", "--port", board.port)
    assert outcome.status == 1 and "busy" in findings(outcome)["Serial port"][1]


def test_another_firmware_version_is_a_warning(cli, monkeypatch):
    monkeypatch.setattr(doctor, "version", lambda _: "9.0.0")
    outcome = cli("doctor", "--simulate", "demo")
    verdict, text = findings(outcome)["Firmware"]
    assert (outcome.status, verdict) == (0, "warning") and "steadybeat flash" in text
