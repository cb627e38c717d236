"""The drivers against the simulated chips, while nothing fails."""

from dataclasses import replace

import numpy as np
import pytest

from steadybeat.device.protocol import usb
from steadybeat.device.protocol.payloads import FULL_SCALE_COUNTS, PLACEMENTS, Settings
from steadybeat.signals.recording import Series
from support.device import BOARDS, GRAVITY, RESTING_BPM, resting, series_of

EVERY_SENSOR = usb.Raw.RED | usb.Raw.GYROSCOPE | usb.Raw.MAGNETOMETER
IMU_RATES_HZ = dict(zip(BOARDS, (119, 100), strict=True))


@pytest.mark.parametrize("board", BOARDS)
def test_a_device_warms_up_and_then_reads_the_pulse(switch_on, board):
    device = switch_on(board=board)
    readings = device.readings(20.5)
    assert list(readings.time_s) == list(range(1, 21))
    assert readings.status[0] == "warming_up"
    assert set(readings.status) <= {"warming_up", "uncertain", "ok"}
    assert set(readings.status[9:]) == {"ok"}
    assert np.abs(readings.bpm[9:] - RESTING_BPM).max() < 1
    health = device.diagnostics()
    for sensor in (health.pulse, health.motion):
        assert (sensor.state, sensor.lost_samples, sensor.bus_errors) == ("running", 0, 0)


@pytest.mark.parametrize("placement", PLACEMENTS)
@pytest.mark.parametrize("board", BOARDS)
def test_motion_comes_out_in_the_body_frame_and_in_its_units(switch_on, board, placement):
    device = switch_on(board=board, settings=Settings(placement=placement))
    device.listen(2)
    device.ask(usb.set_raw(EVERY_SENSOR))
    messages = device.listen(2)
    expected = {"acc_g": GRAVITY, "gyro_dps": (10, -200, 30), "mag": (15, 25, -40)}
    for sensor, xyz in expected.items():
        values = series_of(sensor, messages).values
        assert len(values) > 15
        assert np.allclose(values, xyz, rtol=0.005)


def test_the_placement_setting_turns_the_axes(device):
    device.ask(usb.set_settings(Settings(placement="finger")))
    device.ask(usb.set_raw(usb.Raw.ON))
    acc_g = series_of("acc_g", device.listen(1)).values
    assert np.allclose(acc_g, np.multiply(GRAVITY, (1, -1, -1)), atol=0.001)


@pytest.mark.parametrize("board", BOARDS)
def test_costly_sensors_run_only_while_a_recording_needs_them(switch_on, board):
    device = switch_on(board=board)

    def running():
        return device.probe("gyroscope_on"), device.probe("magnetometer_on")

    device.listen(12)
    assert running() == (0, 0)
    device.ask(usb.set_raw(usb.Raw.GYROSCOPE))
    assert running() == (1, 0)
    device.ask(usb.set_raw(usb.Raw.MAGNETOMETER))
    assert running() == (0, 1)
    assert set(device.readings(3).status) == {"ok"}
    device.serial.close()
    device.advance(0.2)
    assert running() == (0, 0)


@pytest.mark.parametrize("error", [-0.015, 0.0004, 0.015])
@pytest.mark.parametrize("board", BOARDS)
def test_samples_are_timed_by_the_microcontroller_whatever_the_chips_clocks(
    switch_on, board, error
):
    time_s = resting().ppg.time_s
    ramp = Series(time_s, np.outer(time_s, (0.05, 0, 0)))  # each sample tells when it was made
    device = switch_on(
        replace(resting(), ppg=Series(time_s, 100_000 + 1000 * time_s), acc_g=ramp), board=board
    )
    device.inject("pulse_clock_error", error)
    device.inject("imu_clock_error", -error)
    device.listen(20)
    device.ask(usb.set_raw(usb.Raw.ON))
    messages = device.listen(20)
    acc_g, ppg = series_of("acc_g", messages), series_of("ppg", messages)
    assert np.abs(np.mean(acc_g.values[:, 0] / 0.05 - acc_g.time_s)) < 0.003
    line = np.polynomial.Polynomial.fit(ppg.values[:, 0], ppg.time_s, 1)
    assert np.abs(line(ppg.values[:, 0]) - ppg.time_s).max() < 0.003

    health = device.diagnostics()
    assert health.pulse.rate_hz == pytest.approx(100 * (1 + error), rel=2e-4)
    assert health.motion.rate_hz == pytest.approx(IMU_RATES_HZ[board] * (1 - error), rel=2e-4)


@pytest.mark.parametrize("change", [-0.75, 1.5, 12])
def test_the_led_current_suits_the_skin_from_the_start(switch_on, change):
    device = switch_on()
    device.inject("light_change", change)
    device.assert_recovers(within_s=8)
    assert 0.2 < device.diagnostics().light_level / FULL_SCALE_COUNTS < 0.875


def test_a_change_of_led_current_leaves_no_step_and_upsets_no_reading(switch_on):
    ppg = resting().ppg
    sinking_in = Series(ppg.time_s, ppg.values[:, 0] * 1.014**ppg.time_s)
    device = switch_on(replace(resting(), ppg=sinking_in))
    device.listen(10)
    before_ma = device.diagnostics().led_current_ma
    device.ask(usb.set_raw(usb.Raw.ON))
    first = len(device.frames)
    readings = device.readings(100)
    assert device.diagnostics().led_current_ma < before_ma / 2
    assert set(readings.status) == {"ok"}
    assert np.abs(readings.bpm - RESTING_BPM).max() < 1
    counts = series_of("ppg", [frame.message for frame in device.frames[first:]]).values[:, 0]
    assert np.abs(np.diff(counts) / counts[1:]).max() < 0.001  # the pulse itself is 0.5%


@pytest.mark.parametrize("event", ["start", "brown-out", "more current", "red"])
def test_the_chips_climb_to_its_level_is_never_taken_for_light(switch_on, event):
    ppg = resting().ppg
    fading = Series(ppg.time_s, ppg.values[:, 0] * 0.985**ppg.time_s)
    device = switch_on(replace(resting(), ppg=fading) if event == "more current" else None)
    if event == "red":
        device.listen(2)
    device.ask(usb.set_raw(usb.Raw.RED if event == "red" else usb.Raw.ON))
    device.listen(2)
    before_ma = device.diagnostics().led_current_ma
    if event == "brown-out":
        device.inject("pulse_brown_out")
    device.listen(110 if event == "more current" else 2)
    assert (device.diagnostics().led_current_ma > before_ma) == (event == "more current")
    counts = series_of("ppg", [frame.message for frame in device.frames]).values
    assert np.abs(np.diff(counts, axis=0) / counts[1:]).max() < 0.001


def test_off_the_skin_the_sensor_only_probes_and_then_finds_it_again(device):
    def mean_led_ma(seconds):
        before = device.probe("pulse_led_charge_mc")
        statuses = set(device.readings(seconds).status)
        return (device.probe("pulse_led_charge_mc") - before) / seconds, statuses

    worn_ma, _ = mean_led_ma(5)
    device.inject("off_skin")
    probing_ma, statuses = mean_led_ma(20)
    assert statuses == {"no_contact"}
    assert probing_ma < worn_ma / 10
    device.clear("off_skin")
    assert "sensor_fault" not in device.readings(3).status
    device.assert_recovers(within_s=7)
    assert device.diagnostics().pulse.lost_samples == 0


@pytest.mark.parametrize(
    ("clone", "setting", "right"), [(0, False, True), (1, True, True), (1, False, False)]
)
def test_a_setting_puts_a_clones_swapped_leds_right(switch_on, clone, setting, right):
    device = switch_on(settings=Settings(swap_red_infrared=setting))
    device.inject("swapped_leds", clone)
    device.ask(usb.set_raw(usb.Raw.RED))
    first, second = series_of("ppg", device.listen(3)).values.mean(axis=0)
    assert (first > second) == right  # the simulated skin returns more infrared than red


def test_the_led_shows_the_status(switch_on):
    red, green, blue, white = 1, 2, 4, 7
    device = switch_on()
    for fault, seconds, colour in [
        (None, 1.5, blue),
        (None, 10, green),
        ("off_skin", 2, white),
        ("pulse_unplugged", 2, red),
    ]:
        if fault:
            device.inject(fault)
        device.advance(seconds)
        assert device.probe("led_colour") == colour


def test_with_no_host_it_runs_and_mostly_sleeps(switch_on):
    device = switch_on()
    device.advance(30.5)
    assert device.serial.read() == b""
    assert device.probe("asleep_s") > 0.95 * 30
    assert [(reading.time_s, reading.status) for reading in device.readings(1)] == [(31, "ok")]
