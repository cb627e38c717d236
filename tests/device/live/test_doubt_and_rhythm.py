"""The reason for doubt and the rhythm: over both links, in the view, and in `doctor`."""

import io
from dataclasses import replace

import pytest
from rich.console import Console

from steadybeat.device.doctor import Examination
from steadybeat.device.link.events import Connected, LinkHealth, Lost
from steadybeat.device.live.state import LiveState
from steadybeat.device.live.terminal import live_view
from steadybeat.device.protocol import ble as profile
from steadybeat.signals.explanations import ADVICE_FOR_DOUBT
from steadybeat.signals.names import DOUBTS
from steadybeat.signals.readings import Reading
from support.older_firmware import older_radio_board, older_usb_board
from support.watching import watch

GOOD = Reading(1, 70, 0.9, "ok", "sit", "tracker")
UNCERTAIN = replace(GOOD, status="uncertain", confidence=0.4)
REASONS = [
    ("warming_up", "warming up", "few seconds"),
    ("motion", "motion", "Keep still"),
    ("weak_signal", "weak signal", "Warm the skin"),
    ("stray_light", "stray light", "shade it"),
    ("irregular_pulse", "irregular pulse", "no diagnosis"),
]


def view_after(*events):
    state = LiveState(LinkHealth(), clock=lambda: 0)
    for event in (Connected("", "USB", None), *events):
        state.take(event)
    console = Console(file=io.StringIO(), width=80, height=40)
    console.print(live_view(state, "", console))
    return console.file.getvalue()


def signal_finding(*doubts):
    examination = Examination()
    examination.take(Connected("", "USB", None))
    for second, doubt in enumerate(doubts, 1):
        examination.take(replace(UNCERTAIN, time_s=second, doubt=doubt))
    (finding,) = (each for each in examination.findings(LinkHealth()) if each.subject == "Signal")
    return finding


def test_over_bluetooth_each_reading_takes_the_words_of_its_own_extras(bluez, bench, workout):
    board = bench.radio_board(workout, step_s=0.5)
    board.awaits.add(profile.EXTRAS)
    tails = {1: b"\2\5", 2: b"", 3: b"\1\2", 4: None, 5: b"\x09\x09"}

    def tamper(uuid, packet):
        if uuid != profile.EXTRAS:
            return [packet]
        tail = tails.get(packet[0])
        return [] if tail is None else [packet[:8] + tail]

    board.device.tamper = tamper
    seen = watch(5, address=board.address)
    assert [(each.rhythm, each.doubt) for each in seen.readings] == [
        ("irregular", "irregular_pulse"),
        ("", ""),
        ("regular", "motion"),
        ("", ""),
        ("", ""),
    ]
    assert seen.health.damaged == 0


@pytest.mark.parametrize("older_board", [older_usb_board, older_radio_board])
def test_an_older_firmware_gives_neither(bluez, bench, workout, older_board):
    board = older_board(bench, workout)
    if older_board is older_usb_board:
        seen = watch(30, port=board.port)
    else:
        board.awaits.discard(profile.SAMPLES)
        seen = watch(30, address=board.address)
    assert {each.status for each in seen.readings} >= {"warming_up", "ok"}
    assert {(each.rhythm, each.doubt) for each in seen.readings} == {("", "")}


def test_every_reason_has_advice():
    assert ["", *ADVICE_FOR_DOUBT] == list(DOUBTS)


@pytest.mark.parametrize(("doubt", "name", "advice"), REASONS)
def test_the_view_names_the_reason_and_what_to_do_on_a_line_each(doubt, name, advice):
    view = view_after(replace(UNCERTAIN, doubt=doubt))
    assert f"70 BPM  Uncertain: {name}  confidence 40%" in view and advice in view
    assert view.count("\n") == view_after(GOOD).count("\n")


def test_the_view_guesses_no_reason():
    view = view_after(UNCERTAIN).lower()
    assert "uncertain  confidence 40%" in view
    assert not any(word in view for word in ("warm", "motion", "weak", "light", "irregular"))


@pytest.mark.parametrize("doubt", ["warming_up", ""])
@pytest.mark.parametrize("confidence", [0.796, 0.8, 0.98])
def test_no_high_confidence_stands_beside_uncertain(doubt, confidence):
    view = view_after(replace(UNCERTAIN, confidence=confidence, doubt=doubt))
    assert "70 BPM  Uncertain" in view and "%" not in view
    assert f"Good  confidence {confidence:.0%}" in view_after(replace(GOOD, confidence=confidence))


@pytest.mark.parametrize("rhythm", ["regular", "irregular"])
def test_the_view_calls_the_rhythm_no_diagnosis_and_keeps_no_old_one(rhythm):
    reading = replace(GOOD, rhythm=rhythm)
    view = view_after(reading)
    assert f"Rhythm {rhythm}. It describes the pulse, and is no diagnosis." in view
    assert ("RMSSD and SDNN are withheld" in view) == (rhythm == "irregular")
    for withdrawal in (GOOD, Lost("gone")):
        assert not {"Rhythm", "RMSSD"} & set(view_after(reading, withdrawal).split())


@pytest.mark.parametrize(("doubt", "name", "advice"), REASONS)
def test_doctor_gives_the_reason_and_blames_the_sensor_only_for_a_weak_signal(doubt, name, advice):
    finding = signal_finding(*[doubt] * 5)
    assert finding.text.startswith(f"No steady pulse in 5 s: {name}. ") and advice in finding.text
    assert ("--swap-red-infrared" in finding.text) == (doubt == "weak_signal")
    assert finding.verdict == ("warning" if doubt == "irregular_pulse" else "failed")


def test_doctor_takes_the_commonest_recent_reason_that_is_not_warming_up():
    doubts = ["motion"] * 12 + ["stray_light"] * 3 + ["weak_signal"] + ["warming_up"] * 6
    assert ": stray light." in signal_finding(*doubts).text
    assert signal_finding("", "").text.startswith("No steady pulse in 2 s. Keep still")
