"""A user's program: each name, argument, fault and probe that the released manual offers.

It imports nothing private, and it must never need a change.
"""

import math
from pathlib import Path

import numpy as np
import pytest

import steadybeat
from steadybeat import (
    Reading,
    Readings,
    Recording,
    Series,
    Settings,
    Simulator,
    SteadybeatError,
    SteadybeatWarning,
    read,
    replay,
    simulate,
)
from steadybeat.pomdp.problems import load_problem
from steadybeat.pomdp.solver import solve

pytestmark = pytest.mark.usefixtures("in_release")

RED, GREEN = 1, 2
COLUMNS = "time_s,bpm,confidence,status,activity,filter,rr_ms,rmssd_ms,sdnn_ms"
HEART_RATE, MAKER = (f"0000{n}-0000-1000-8000-00805f9b34fb" for n in ("2a37", "2a29"))
GET_INFO = bytes.fromhex("00 03 01 01 01 05 4e d2 3a 98 00")
SET_SETTINGS = bytes.fromhex("00 03 01 03 01 09 01 03 01 01 81 1d 86 4c 00")


def pulse(seconds=30):
    beat = 2 * np.pi * 72 / 60 * np.arange(seconds * 100 + 1) / 100
    return Recording(
        ppg=Series.at_rate(np.sin(beat) + 0.4 * np.sin(2 * beat), 100),
        acc_g=Series.at_rate(values=np.tile([0.0, 0.0, 1.0], (len(beat), 1)), rate_hz=100),
    )


def test_a_star_import_gives_every_name():
    names = "Reading Readings Recording Series Settings Simulator read replay simulate"
    assert set(steadybeat.__all__) >= {*names.split(), "SteadybeatError", "SteadybeatWarning"}


def test_a_recording_from_arrays():
    motion = Series(time_s=np.array([1.0, 2.0, 4.0]), values=np.ones((3, 3)))
    recording = Recording(
        ppg=Series(motion.time_s, np.arange(6).reshape(3, 2)),
        acc_g=motion,
        gyro_dps=motion,
        mag=motion,
        activity=Series(np.array([1.0]), np.array([2])),
        reference_bpm=np.array([70.0]),
        name="mine",
    )
    assert (recording.name, recording.start_s, recording.duration_s) == ("mine", 1, 3)
    assert recording.acc_g is recording.gyro_dps is recording.mag is motion and len(motion) == 3
    assert (recording.activity.values.tolist(), recording.reference_bpm[0]) == ([[2]], 70)
    assert recording.with_ppg_channels(count=1).ppg.values.tolist() == [[0], [2], [4]]
    assert Recording(acc_g=motion).ppg is None


def test_read_with_a_second_file():
    Path("light.txt").write_text("".join(f"7 {1000 + n % 9}\n" for n in range(100)))
    Path("motion.txt").write_text("512 512 768 3\n" * 200)
    recording = read(
        path="light.txt",
        rate_hz=25,
        columns={"ppg": 2, "time": None},
        acc=Path("motion.txt"),
        acc_columns={"acc": "3,2,1"},
        acc_rate_hz=50,
        acc_offset_s=0.5,
        acc_unit=256,
        acc_zero=512,
    )
    assert (recording.ppg.time_s[25], recording.ppg.values[1, 0]) == (1, 1001)
    assert (recording.acc_g.time_s[50], recording.acc_g.values[0].tolist()) == (1.5, [1, 0, 0])


@pytest.mark.parametrize(("time_unit", "step"), [("s", 0.02), ("ms", 20), ("us", 2e4), ("ns", 2e7)])
@pytest.mark.parametrize(("acc_unit", "gravity"), [("g", 1), ("mg", 1000), ("m/s2", 9.80665)])
def test_read_with_units(time_unit, step, acc_unit, gravity):
    rows = "".join(f"{n * step:.2f},{n % 9},0,0,{gravity}\n" for n in range(200))
    Path("log.csv").write_text(f"t,A0,ax,ay,az\n{rows}")
    recording = read("log.csv", columns={"ppg": "A0"}, time_unit=time_unit, acc_unit=acc_unit)
    assert (recording.ppg.time_s[50], recording.acc_g.values[0, 2]) == pytest.approx((1, 1))


def test_read_a_sheet():
    import openpyxl

    book = openpyxl.Workbook()
    for name, level in (("first", 100), ("second", 200)):
        sheet = book.create_sheet(name)
        for row in [("time_s", "ppg"), *((n / 25, level + n % 9) for n in range(100))]:
            sheet.append(row)
    book.save("book.xlsx")
    assert read("book.xlsx", sheet="second").ppg.values[0, 0] == 200


def test_readings_as_arrays_rows_and_text():
    readings = replay(pulse())
    assert isinstance(readings, Readings) and len(readings) == 30
    assert readings.time_s.tolist() == list(range(1, 31))
    assert readings.bpm[readings.status == "ok"].mean() == pytest.approx(72, abs=1)
    first, *_, last = readings
    assert isinstance(first, Reading) and first.status == "warming_up" and math.isnan(first.bpm)
    for name in COLUMNS.split(","):
        assert getattr(last, name) == getattr(readings, name)[-1]
    assert last.confidence >= 0.8 and last.rr_ms[0] == pytest.approx(833, abs=10)
    header, *lines = readings.to_csv().splitlines()
    assert header.startswith(COLUMNS) and lines == [row.to_csv_row() for row in readings]


def test_readings_of_ones_own():
    values = (7, 72.0, 0.9, "ok", "sit", "tracker", (830.0, 840.0), 21.0, 34.0)
    fields = dict(zip(COLUMNS.split(","), values, strict=True))
    row = "7,72.0,0.900,ok,sit,tracker,830 840,21.0,34.0"
    arrays = {name: np.array([value]) for name, value in fields.items()} | {"rr_ms": [values[6]]}
    for readings in (
        Readings.from_rows(rows=[Reading(*values)]),
        Readings.from_rows([Reading(**fields)]),
        Readings(**arrays),
    ):
        assert readings.to_csv().splitlines()[1].startswith(row)
    assert Reading(*values[:6]).rr_ms == ()


@pytest.mark.parametrize(
    "method", ["peaks", "walk", "run", "tracker", "tracker_slow", "ssa", "carma"]
)
def test_replay_by_each_method(method):
    readings = replay(recording=pulse(), method=method)
    assert (readings.filter[-1], readings.bpm[-1]) == (method, pytest.approx(72, abs=2))


@pytest.mark.parametrize("policy", ["default", "fft", "paper-a", "paper-b", "policy-fft.json"])
@pytest.mark.parametrize("parameters", ["table-1", "table-2", Path("parameters.toml")])
def test_replay_with_names_and_files(policy, parameters):
    readings = replay(
        pulse(),
        method="auto",
        policy=policy,
        activity_model=Path("activity.tflite"),
        tracker_model="tracker.json",
        parameters=parameters,
    )
    assert readings.bpm[-1] == pytest.approx(72, abs=2)


def test_errors_and_warnings():
    assert issubclass(SteadybeatError, Exception) and issubclass(SteadybeatWarning, UserWarning)
    for mistake in (
        lambda: read("absent.csv"),
        lambda: replay(pulse(), method="best"),
        lambda: replay(pulse(), policy="best"),
        lambda: Series(np.array([2, 1]), np.zeros(2)),
        lambda: Settings(placement="ear"),
        lambda: Simulator(pulse()).inject("gremlins"),
        lambda: Simulator(pulse()).probe("mood"),
        lambda: load_problem("absent.toml"),
    ):
        with pytest.raises(SteadybeatError):
            mistake()
    with pytest.warns(SteadybeatWarning):
        replay(Recording(ppg=pulse().ppg))


@pytest.mark.parametrize("board", ["nano33ble", "nano33ble_rev2"])
def test_simulate(board):
    settings = Settings(policy="fft", method="peaks", placement="finger", swap_red_infrared=True)
    calls = []
    readings = simulate(
        recording=pulse(),
        settings=settings,
        models=None,
        board=board,
        progress=lambda task, done, total: calls.append((done, total)),
    )
    assert (readings.filter[-1], readings.bpm[-1]) == ("peaks", pytest.approx(72, abs=2))
    assert (29, 30) in calls


def test_the_default_settings():
    settings = Settings()
    assert (settings.policy, settings.method, settings.placement) == ("default", "auto", "wrist")
    assert settings.swap_red_infrared is False


def test_a_simulator_ends_with_its_recording_unless_it_loops():
    once = Simulator(recording=pulse(), settings=None, models=None, board="nano33ble", loop=False)
    once.advance(seconds=10.5)
    assert (once.time_s, once.finished) == (10.5, False)
    assert once.remaining_s == pytest.approx(19.5, abs=1)
    assert once.run(progress=lambda *_: None).time_s.tolist() == list(range(11, 31))
    assert once.finished

    endless = Simulator(pulse(), loop=True)
    endless.advance(45)
    assert not endless.finished and heart_rate(endless) == 72


def heart_rate(device):
    """What a watch shows now: 0 for no rate, and None if it gets nothing."""
    device.radio.connect()
    device.radio.subscribe(uuid=HEART_RATE)
    device.radio.notifications()
    device.advance(1)
    rates = [packet[1] for uuid, packet in device.radio.notifications() if uuid == HEART_RATE]
    return rates[-1] if rates else None


@pytest.fixture
def device():
    device = Simulator(pulse(), loop=True)
    device.advance(15.5)
    return device


def test_the_serial_port(device):
    device.serial.open()
    assert device.serial.is_open
    device.serial.write(data=GET_INFO)
    device.advance(0.25)
    assert b"\x01\x81" in device.serial.read()
    device.serial.close()
    assert not device.serial.is_open


def test_the_radio(device):
    radio = device.radio
    assert radio.name.startswith("Steadybeat ") and radio.advertising
    assert radio.connect() and radio.connected
    assert radio.read(uuid=MAKER) == b"Steadybeat"
    assert heart_rate(device) == 72
    radio.unsubscribe(uuid=HEART_RATE)
    device.advance(2)
    assert radio.notifications() == []
    radio.disconnect()
    assert not radio.connected


# Each with an amount that the manual allows.
FAULTS = {
    "pulse_unplugged": 1,
    "imu_unplugged": 1,
    "pulse_wrong_chip": 1,
    "imu_wrong_chip": 1,
    "pulse_brown_out": 1,
    "imu_brown_out": 1,
    "pulse_clock_error": 0.015,
    "imu_clock_error": -0.015,
    "swapped_leds": 1,
    "off_skin": 1,
    "light_change": -0.5,
    "bus_errors": 0.1,
    "short_reads": 0.1,
    "stuck_bus": 9,
    "stall": 0.5,
    "radio_jam": 1,
    "radio_block": 1,
    "radio_dead": 1,
    "radio_hangs_at_start": 1,
    "usb_unread": 1,
    "flash_worn": 1,
    "power_cut": 1,
    "power_cut_in_write": 5,
}
PROBES = (
    "time_s asleep_s resets led_colour pulse_samples pulse_led_charge_mc imu_samples gyroscope_on "
    "magnetometer_on flash_erasures serial_open radio_state"
)


def observed(device):
    """All that shows of 12 s in which it is asked to save settings."""
    device.advance(2)
    rate = heart_rate(device)
    device.serial.open()
    device.serial.write(SET_SETTINGS)
    device.advance(9)
    return (
        rate,
        device.radio.notifications(),
        device.serial.read(),
        *map(device.probe, PROBES.split()),
    )


@pytest.mark.parametrize(("fault", "amount"), FAULTS.items())
def test_each_fault_shows_and_can_be_cleared(fault, amount):
    sound, faulty = (Simulator(pulse(), loop=True) for _ in range(2))
    for device in (sound, faulty):
        device.advance(0 if fault.endswith(("wrong_chip", "dead", "at_start")) else 10)
    faulty.inject(fault=fault, amount=amount)
    assert repr(observed(faulty)) != repr(observed(sound))
    faulty.clear(fault=fault)
    faulty.advance(90)
    assert heart_rate(faulty) == pytest.approx(72, abs=2)


def test_each_probe(device):
    device.inject("power_cut")
    device.advance(1)
    device.serial.open()
    device.serial.write(SET_SETTINGS)
    device.advance(13.5)
    probe = {name: device.probe(name=name) for name in PROBES.split()}
    assert probe["time_s"] == pytest.approx(30, abs=0.1) and 15 < probe["asleep_s"] < 30
    assert probe["pulse_samples"] > 2500 and probe["imu_samples"] > 2500
    assert probe["pulse_led_charge_mc"] > 0 and probe["flash_erasures"] >= 1
    assert (probe["resets"], probe["serial_open"], probe["radio_state"]) == (1, 1, 1)
    assert (probe["gyroscope_on"], probe["magnetometer_on"]) == (0, 0)
    device.inject("pulse_unplugged")
    device.advance(5)
    assert (probe["led_colour"], device.probe("led_colour")) == (GREEN, RED)


@pytest.mark.parametrize(
    ("source", "value"),
    [("paper-a", 3.134), ("paper-b", 48.764), (Path("device-plant.toml"), 16.22)],
)
def test_solve(source, value):
    solution = solve(*load_problem(source))
    assert solution.value == pytest.approx(value, rel=1e-3)
    assert solution.upper_bound >= solution.value


def test_solve_by_keywords():
    pomdp, settings = load_problem(name_or_path="fft")
    assert pomdp.states == ("sit", "stand", "walk", "run")
    tasks = []
    solution = solve(pomdp=pomdp, settings=settings, progress=lambda task, *_: tasks.append(task))
    assert solution.policy.vectors.shape[1] == 4 and tasks
    assert load_problem("plant.pomdp")[1].seconds == 10
