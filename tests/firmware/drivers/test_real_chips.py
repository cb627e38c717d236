"""What real MAX30102s, lamps and buses do that their data sheets leave out."""

from dataclasses import replace

import numpy as np
import pytest

from steadybeat.device.protocol import usb
from steadybeat.signals.recording import Series
from support.device import BOARDS, RESTING_BPM, resting, series_of

LAMP_COUNTS = 1000  # twice the resting pulse


@pytest.mark.parametrize(
    ("fault", "amount"),
    [("pulse_false_overflow", 1), ("pulse_false_overflow", 31), ("pulse_fifo_read_only", 1)],
)
def test_a_chip_with_odd_fifo_registers_gives_the_same_samples(switch_on, fault, amount):
    def ppg(amount):
        device = switch_on()
        device.inject(fault, amount)
        device.ask(usb.set_raw(usb.Raw.ON))
        messages = device.listen(15)
        device.inject("stall", 1)
        device.assert_recovers(within_s=5)
        assert device.diagnostics().pulse.lost_samples == pytest.approx(72, abs=2)
        return series_of("ppg", messages)

    odd, sound = ppg(amount), ppg(0)
    assert (odd.time_s == sound.time_s).all() and (odd.values == sound.values).all()


@pytest.mark.parametrize("fault", ["pulse_false_overflow", "pulse_fifo_read_only"])
def test_such_a_chip_sleeps_and_wakes_too(device, fault):
    device.inject(fault)
    device.inject("off_skin")
    assert set(device.readings(10).status) == {"no_contact"}
    device.clear("off_skin")
    device.assert_recovers()


def test_samples_that_a_chip_will_not_rewind_to_are_counted_as_lost(device):
    def uncounted():
        """Those dropped at the start, and those made while the answer was on its way."""
        health = device.diagnostics().pulse
        return device.probe("pulse_samples") - health.samples - health.lost_samples

    before = uncounted()
    device.inject("pulse_fifo_read_only")
    device.inject("short_reads", 0.02)
    device.listen(60)
    device.clear("short_reads")
    assert device.diagnostics().pulse.lost_samples > 30
    assert uncounted() == pytest.approx(before, abs=8)


def test_a_false_overflow_does_not_make_samples_of_an_empty_fifo(switch_on):
    ppg = resting().ppg
    with_gap = Series(ppg.time_s, np.where(abs(ppg.time_s - 6) < 1, np.nan, ppg.values[:, 0]))
    device = switch_on(replace(resting(), ppg=with_gap))
    device.inject("pulse_false_overflow", 5)
    device.ask(usb.set_raw(usb.Raw.ON))
    time_s = series_of("ppg", device.listen(10)).time_s
    assert time_s[-1] > 9 and not (abs(time_s - 6) < 0.9).any()


def test_the_chip_is_reset_at_the_first_start(switch_on):
    device = switch_on()
    device.inject("pulse_latch_up")
    device.assert_recovers(within_s=8)
    assert device.diagnostics().pulse.outages == 0


def test_the_chip_is_reset_after_a_failure(device):
    device.inject("pulse_latch_up")
    device.assert_recovers(within_s=2)
    assert device.diagnostics().pulse.outages == 1


def lamp_in_band_db(switch_on, lamp, clock_error):
    """What reaches 30 to 220 BPM, against the lamp's own flicker."""
    time_s = resting().ppg.time_s
    device = switch_on(replace(resting(), ppg=Series(time_s, 1e5 + time_s)))
    device.inject(lamp, 10 * LAMP_COUNTS)
    device.inject("pulse_clock_error", clock_error)
    device.ask(usb.set_raw(usb.Raw.ON))
    counts = series_of("ppg", device.listen(6)).values[-512:, 0]
    window = np.hanning(512)
    amplitudes = 2 * np.abs(np.fft.rfft((counts - counts.mean()) * window)) / window.sum()
    bpm = 60 * np.fft.rfftfreq(512, 0.01)
    return 20 * np.log10(amplitudes[(bpm > 30) & (bpm < 220)].max() / (10 * LAMP_COUNTS))


@pytest.mark.parametrize("clock_error", [-0.015, 0.015])
@pytest.mark.parametrize("lamp", ["lamp_100hz", "lamp_120hz"])
def test_a_lamp_is_kept_out_of_the_pulses_band(switch_on, lamp, clock_error):
    assert lamp_in_band_db(switch_on, lamp, clock_error) < -34


def test_only_a_lamps_fourth_harmonic_gets_past_a_nearly_true_clock(switch_on):
    assert lamp_in_band_db(switch_on, "lamp_100hz", 0.004) == pytest.approx(-26.4, abs=1.5)


@pytest.mark.parametrize("clock_error", [-0.015, 0.004, 0.015])
@pytest.mark.parametrize("lamp", ["lamp_100hz", "lamp_120hz"])
def test_a_lamp_stronger_than_the_pulse_does_not_move_the_rate(switch_on, lamp, clock_error):
    device = switch_on()
    device.inject(lamp, LAMP_COUNTS)
    device.inject("pulse_clock_error", clock_error)
    readings = device.readings(30)
    assert set(readings.status[10:]) == {"ok"}
    assert np.abs(readings.bpm[10:] - RESTING_BPM).max() < 1.5


@pytest.mark.parametrize("asleep", [False, True])
def test_the_ambient_overflow_flag_comes_with_each_reading_while_the_sun_shines(device, asleep):
    def flags(seconds):
        device.listen(2)
        first = len(device.frames)
        device.listen(seconds)
        return {frame.extras.ambient_overflow for frame in device.frames[first:]}

    device.inject("off_skin", asleep)
    assert flags(3) == {False}
    device.inject("sunlight")
    assert flags(60) == {True}
    device.clear("sunlight")
    assert flags(3) == {False}
    device.clear("off_skin")
    device.assert_recovers()


@pytest.mark.parametrize("line", [1, 2], ids=["data", "clock"])
@pytest.mark.parametrize(
    ("stuck", "other", "sensor"), [("pulse", "motion", "acc_g"), ("imu", "pulse", "ppg")]
)
@pytest.mark.parametrize("board", BOARDS)
def test_one_stuck_sensor_costs_the_other_no_sample(switch_on, board, stuck, other, sensor, line):
    device = switch_on(board=board)
    device.listen(12.5)
    device.ask(usb.set_raw(usb.Raw.ON))
    device.inject(f"{stuck}_bus_held", line)
    first = len(device.frames)
    assert set(device.readings(10).status[1:]) == {"sensor_fault"}
    time_s = series_of(sensor, [frame.message for frame in device.frames[first:]]).time_s
    assert np.ptp(time_s) > 9.7 and np.diff(time_s).max() < 0.015
    device.clear(f"{stuck}_bus_held")
    device.assert_recovers()
    health = device.diagnostics()
    assert (getattr(health, other).lost_samples, getattr(health, other).outages) == (0, 0)
    assert (health.longest_gap_ms > 143) == (line == 2)  # a held data line is seen beforehand
