"""The simulator as a user has it: in the Python package, and as a program of its own."""

import subprocess
from dataclasses import replace

import numpy as np
import pytest

from steadybeat import _core
from steadybeat.device.protocol import ble, usb
from steadybeat.device.protocol.payloads import Settings
from steadybeat.device.simulator import Simulator, simulate
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.models.activity import load_activity_model
from steadybeat.models.bundle import load_models
from steadybeat.pipeline.replay import replay, replay_with
from steadybeat.signals.recording import Series
from steadybeat.signals.scoring import score
from steadybeat.signals.synthetic import workout
from support.device import BOARDS, RESTING_BPM, resting


def with_ppg(change):
    ppg = resting(40).ppg
    return replace(resting(40), ppg=Series(ppg.time_s, change(ppg.time_s, ppg.values[:, 0])))


@pytest.mark.parametrize("board", BOARDS)
def test_the_workout_reads_as_it_does_in_replay(board):
    recording = workout()
    simulated, replayed = simulate(recording, board=board), replay(recording)
    assert list(simulated.time_s) == list(replayed.time_s)
    assert np.mean(simulated.activity == replayed.activity) > 0.95
    errors = [score(each, recording.reference_bpm).mae for each in (simulated, replayed)]
    assert errors[0] == pytest.approx(errors[1], abs=0.3)


def test_the_package_and_the_sanitized_build_agree(switch_on):
    assert simulate(workout()).to_csv() == switch_on(workout()).run().to_csv()


def test_a_users_models_take_the_place_of_the_shipped_ones():
    own = simulate(workout(), models=load_models(policy="fft"))
    assert own.to_csv() == simulate(workout(), settings=Settings(policy="fft")).to_csv()
    assert own.to_csv() != simulate(workout()).to_csv()


@pytest.mark.parametrize("board", BOARDS)
def test_a_nine_axis_model_gets_its_sensors(board):
    shipped = load_activity_model()
    count = _core.activity_features(np.zeros((1, 9, 50), np.float32), _core.FeatureSet.PAPER).size
    first, *rest = shipped.layers
    blind = replace(first, weights=np.zeros((len(first.bias), count), np.int8))
    scaling = np.zeros(count, np.float32)
    nine_axes = replace(
        shipped,
        features=_core.FeatureSet.PAPER,
        gain=scaling,
        offset=scaling,
        layers=(blind, *rest),
    )
    models = replace(load_models(policy="fft"), activity=nine_axes)
    simulator = Simulator(resting(40), models=models, board=board)
    activity = simulator.run().activity
    assert simulator.probe("gyroscope_on") == simulator.probe("magnetometer_on") == 1
    assert activity[-1] == replay_with(resting(40), "auto", models).activity[-1] != ""
    with pytest.raises(SteadybeatError, match="gyroscope"):
        Simulator(workout(), models=models)


@pytest.mark.parametrize(
    "change",
    [
        lambda _, ppg: ppg - ppg.mean(),
        lambda _, ppg: -ppg,
        lambda _, ppg: 1e-12 * ppg,
        lambda _, ppg: ppg - ppg.min(),
        lambda time_s, ppg: ppg - ppg.mean() + 100 * (time_s - 20),
    ],
)
def test_a_ppg_in_any_unit_and_of_any_level_becomes_light(switch_on, change):
    switch_on(with_ppg(change)).assert_recovers(within_s=15)


@pytest.mark.parametrize(
    ("value", "status"), [(np.nan, "sensor_fault"), (500, "no_contact"), (0, "no_contact")]
)
def test_a_recordings_gaps_and_darkness_reach_the_driver(switch_on, value, status):
    recording = with_ppg(lambda time_s, ppg: np.where(time_s < 25, value, ppg))
    statuses = switch_on(recording).run().status
    assert set(statuses[1:24]) == {status}
    assert statuses[-1] == "ok"


@pytest.mark.parametrize(("value", "status"), [(np.nan, "sensor_fault"), (0, "no_contact")])
def test_a_recording_with_no_signal_gives_no_rate(switch_on, value, status):
    readings = switch_on(with_ppg(lambda _, ppg: np.full_like(ppg, value))).run()
    assert set(readings.status[3:]) == {status}


def test_at_the_end_the_device_is_taken_off_unless_it_loops(switch_on):
    assert switch_on(resting(10)).readings(30).status[-1] == "no_contact"
    looping = switch_on(resting(10), loop=True)
    looping.assert_recovers(within_s=30)
    assert not looping.finished


def test_without_acceleration_it_lies_still_and_says_so():
    with pytest.warns(SteadybeatWarning, match="no acceleration"):
        readings = simulate(replace(resting(40), acc_g=None))
    assert readings.bpm[-1] == pytest.approx(RESTING_BPM, abs=1)


def test_the_size_of_the_steps_changes_nothing():
    def sent(steps):
        simulator = Simulator(resting(40))
        simulator.serial.open()
        simulator.serial.write(usb.set_raw(usb.Raw.ON))
        for _ in range(steps):
            simulator.advance(10 / steps)
        return simulator.serial.read()

    assert sent(1) == sent(1000) != b""


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda _: Simulator(resting(40), board="uno"), "nano33ble_rev2"),
        (lambda _: Simulator(replace(resting(40), ppg=None)), "no PPG"),
        (lambda _: Simulator(resting(40), loop=True).run(), "no end"),
        (lambda simulator: simulator.inject("gremlins"), "off_skin"),
        (lambda simulator: simulator.inject("bus_errors", 2), "from 0 to 1"),
        (lambda simulator: simulator.inject("stall", np.nan), "from 0 to"),
        (lambda simulator: simulator.probe("mood"), "no probe"),
        (lambda simulator: simulator.advance(-1), "cannot advance"),
        (lambda simulator: simulator.radio.read(ble.HEART_RATE), "read"),
        (lambda simulator: simulator.radio.subscribe(ble.INFO), "subscribe"),
    ],
)
def test_misuse_is_explained(misuse, words):
    with pytest.raises(SteadybeatError, match=words):
        misuse(Simulator(resting(40)))


def native(sanitized, *arguments):
    return subprocess.run([sanitized / "native", *arguments], capture_output=True, text=True)


def test_the_program_prints_the_readings_of_a_plain_recording(sanitized, tmp_path):
    recording = resting(40)
    table = np.column_stack(
        [recording.ppg.time_s + 100, recording.ppg.values, recording.acc_g.values]
    )
    path = tmp_path / "rest.csv"
    np.savetxt(path, table, delimiter=",", header="time_s,ppg,acc_x,acc_y,acc_z", comments="")
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n,,,,\r\n"))
    expected = [",".join(row.split(",")[:6]) for row in simulate(recording).to_csv().splitlines()]
    assert native(sanitized, path).stdout.splitlines() == expected
    time_s, bpm, _, status, *_ = native(sanitized).stdout.splitlines()[-1].split(",")
    assert (time_s, status, round(float(bpm))) == ("30", "ok", 72)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("t,ppg\n0,1\n", "does not start with"),
        ("time_s,ppg,acc_x,acc_y,acc_z\n", "no PPG"),
        ("time_s,ppg,acc_x,acc_y,acc_z\n0,1,0,0\n", "line 2"),
        ("time_s,ppg,acc_x,acc_y,acc_z\n1,1,0,0,1\n0,1,0,0,1\n", "line 3"),
        ("time_s,ppg,acc_x,acc_y,acc_z\n0,1,0,0,1\n1e300,1,0,0,1\n", "line 3"),
    ],
)
def test_the_program_refuses_other_files(sanitized, tmp_path, text, words):
    (tmp_path / "bad.csv").write_text(text)
    outcome = native(sanitized, tmp_path / "bad.csv")
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert words in outcome.stderr
