"""Oxygen from the device to the user: over both links, in the view, and in `doctor`."""

import io
import math
from dataclasses import replace

import numpy as np
import pytest
from rich.console import Console

from steadybeat.device.doctor import Examination
from steadybeat.device.link.events import Connected, LinkHealth, Lost
from steadybeat.device.live.running import Finished
from steadybeat.device.live.state import LiveState
from steadybeat.device.live.terminal import live_view
from steadybeat.device.protocol import ble as profile
from steadybeat.device.protocol.payloads import Extras, Info, Samples, Settings
from steadybeat.device.simulator import simulate
from steadybeat.recordings.saved_readings import read_readings
from steadybeat.signals.readings import Reading
from support.doctor import findings
from support.older_firmware import older_radio_board, older_usb_board
from support.watching import watch

FINGER = Settings(placement="finger")
PULSE = Reading(1, 70, 0.9, "ok", "sit", "tracker")


@pytest.fixture(params=["USB", "Bluetooth"])
def reach(request, bench, workout):
    """Makes a board on one link or the other, and gives it with the flags that choose it."""

    def reach(**options):
        if request.param == "USB":
            board = bench.usb_board(workout, **options)
            return board, ("--port", board.port)
        request.getfixturevalue("bluez")
        board = bench.radio_board(workout, **options)
        board.awaits.add(profile.BOTH_LIGHTS)
        return board, ("--address", board.address)

    return reach


def test_saved_readings_hold_the_devices_oxygen(cli, workout, tmp_path):
    saved = tmp_path / "saved.csv"
    cli("monitor", "--simulate", "demo", "--speed", 0, "--placement", "finger", "-o", saved)
    spo2 = read_readings(saved).spo2
    np.testing.assert_array_equal(spo2, simulate(workout, settings=FINGER).spo2)
    assert np.isnan(spo2[0]) and spo2[14] == pytest.approx(98.5, abs=1)


def test_a_reading_outlives_its_extras_and_borrows_no_others(bluez, bench, workout):
    board = bench.radio_board(workout, step_s=0.5, settings=FINGER)
    board.awaits.add(profile.EXTRAS)

    def tamper(uuid, packet):
        faults = {
            profile.EXTRAS: {10: [], 11: [packet[:5]], 12: [packet + b"later"], 14: []},
            profile.READINGS: {13: [], 15: [packet, packet]},
        }
        return faults.get(uuid, {}).get(packet[0], [packet])

    board.device.tamper = tamper
    seen = watch(15, address=board.address)
    expected = simulate(workout, settings=FINGER).spo2[:16]
    assert np.isfinite(expected[8:]).all()
    expected[[9, 10, 13]] = np.nan
    assert seen.times_s == [*range(1, 13), 14, 15, 16]
    np.testing.assert_array_equal([each.spo2 for each in seen.readings], np.delete(expected, 12))
    assert (seen.health.lost, seen.health.doubled, seen.health.damaged) == (1, 1, 1)


def test_the_view_calls_oxygen_an_estimate_and_keeps_no_old_one():
    state = LiveState(LinkHealth(), clock=lambda: 0)
    state.take(Connected("", "USB", None))

    def view_after(event):
        state.take(event)
        console = Console(file=io.StringIO(), width=80, height=40)
        console.print(live_view(state, "", console))
        return console.file.getvalue()

    for withdrawal in (PULSE, Lost("gone")):
        assert "SpO2 97%, an uncalibrated estimate" in view_after(replace(PULSE, spo2=96.7))
        assert "SpO2" not in view_after(withdrawal)


def test_doctor_lights_red_and_waits_for_oxygen(reach, cli):
    outcome = cli("doctor", *reach()[1])
    verdict, text = findings(outcome)["Oxygen"]
    assert (outcome.status, verdict) == (0, "ok")
    assert text in [f"SpO2 {spo2}%, an uncalibrated estimate." for spo2 in (98, 99)]


@pytest.mark.parametrize(
    ("wired_swapped", "set_swapped", "words"),
    [
        (True, False, "steadybeat config --swap-red-infrared"),
        (False, True, "steadybeat config --no-swap-red-infrared"),
        (True, True, "uncalibrated estimate."),
    ],
)
def test_doctor_names_the_flag_for_swapped_leds(
    reach, bench, cli, wired_swapped, set_swapped, words
):
    board, flags = reach(settings=Settings(swap_red_infrared=set_swapped))
    bench.call(board.simulator.inject, "swapped_leds", wired_swapped)
    verdict, text = findings(cli("doctor", *flags))["Oxygen"]
    assert text.endswith(words)
    assert verdict == ("ok" if wired_swapped == set_swapped else "warning")


@pytest.mark.parametrize(("placement", "verdict"), [("wrist", "ok"), ("finger", "warning")])
def test_doctor_takes_a_brief_high_ratio_for_no_swap_and_stops_waiting(placement, verdict):
    info = Info(
        firmware_version="0",
        board="simulator",
        serial_number="0",
        reset_reason="power_on",
        reset_stage="",
        reset_streak=0,
        settings=Settings(placement=placement),
    )
    examination = Examination()
    examination.take(Connected("", "USB", info))
    examination.take(Samples(0, "ppg", np.zeros(1), np.ones((1, 2))))
    with pytest.raises(Finished):
        for second in range(1, 100):
            examination.take(Extras(second, math.nan, 1.8 if second in (7, 8) else math.nan))
            examination.take(replace(PULSE, time_s=second))
    (oxygen,) = (each for each in examination.findings(LinkHealth()) if each.subject == "Oxygen")
    assert (second, oxygen.verdict) == (15, verdict) and oxygen.text.startswith("No estimate")


def test_doctor_warns_of_a_dead_red_led(reach, bench, cli):
    board, flags = reach()
    bench.call(board.simulator.inject, "red_light_change", -1)
    found = findings(cli("doctor", *flags))
    assert (found["Signal"][0], found["Oxygen"][0]) == ("ok", "warning")
    assert "red LED gives no usable light" in found["Oxygen"][1]


@pytest.mark.parametrize("older_board", [older_usb_board, older_radio_board])
def test_doctor_passes_an_older_firmware(bluez, bench, workout, cli, older_board):
    board = older_board(bench, workout)
    outcome = cli("doctor", *(["--port", board.port] if older_board is older_usb_board else []))
    found = findings(outcome)
    assert (outcome.status, found["Signal"][0], found["Link"][0]) == (0, "ok", "ok")
    assert found["Oxygen"][0] == "warning" and "steadybeat flash" in found["Oxygen"][1]
