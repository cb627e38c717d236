"""Each fault ends in recovery, and what it cost is counted."""

import numpy as np
import pytest

from steadybeat.device.protocol import ble, usb
from steadybeat.device.simulator import FAULTS
from steadybeat.signals.synthetic import workout
from support.device import BOARDS, RESTING_BPM, series_of

SENSORS = {"pulse": "pulse", "imu": "motion"}  # as faults and diagnostics name them


def settled(switch_on, board):
    device = switch_on(board=board, loop=True)
    device.listen(15.5)
    return device


def unaccounted_samples(device):
    """For each chip, the samples that it made and that were neither read nor counted as lost."""
    health = device.diagnostics()
    return np.array(
        [
            device.probe(f"{chip}_samples")
            - getattr(health, name).samples
            - getattr(health, name).lost_samples
            for chip, name in SENSORS.items()
        ]
    )


@pytest.mark.parametrize(
    ("stall_s", "fewest_lost", "most_lost"), [(0.03, 0, 0), (0.3, 1, 3), (2, 170, 173)]
)
@pytest.mark.parametrize("board", BOARDS)
def test_a_stall_costs_what_the_fifos_cannot_hold(
    switch_on, board, stall_s, fewest_lost, most_lost
):
    device = settled(switch_on, board)
    before = unaccounted_samples(device)
    device.inject("stall", stall_s)
    readings = device.readings(10)
    assert list(np.diff(readings.time_s)) == [1] * 9
    assert stall_s > 1 or set(readings.status) == {"ok"}
    assert np.abs(readings.bpm[readings.status == "ok"] - RESTING_BPM).max() < 3
    device.assert_recovers(within_s=2)

    health = device.diagnostics()
    assert fewest_lost <= health.pulse.lost_samples <= most_lost
    assert np.abs(unaccounted_samples(device) - before).max() <= 5  # a poll's worth
    assert health.longest_gap_ms == pytest.approx(1000 * stall_s + 37, abs=3)
    assert device.probe("resets") == 0


@pytest.mark.parametrize("fault", ["bus_errors", "short_reads"])
@pytest.mark.parametrize("board", BOARDS)
def test_a_noisy_bus_gives_no_false_sample(switch_on, board, fault):
    device = settled(switch_on, board)
    before = unaccounted_samples(device)
    device.ask(usb.set_raw(usb.Raw.ON))
    device.inject(fault, 0.05)
    first = len(device.frames)
    readings = device.readings(60)
    device.clear(fault)
    assert set(readings.status) == {"ok"}
    assert np.abs(readings.bpm - RESTING_BPM).max() < 1.5

    messages = [frame.message for frame in device.frames[first:]]
    ppg, acc_g = series_of("ppg", messages), series_of("acc_g", messages)
    assert np.ptp(ppg.values) < 0.01 * ppg.values.mean()
    assert np.ptp(acc_g.values, axis=0).max() < 0.001
    health = device.diagnostics()
    assert min(health.pulse.bus_errors, health.motion.bus_errors) > 50
    assert np.abs(unaccounted_samples(device) - before).max() <= 60  # 1% of those made


@pytest.mark.parametrize("board", BOARDS)
def test_a_bus_that_always_fails_is_a_sensor_fault_until_it_works(switch_on, board):
    device = settled(switch_on, board)
    device.inject("bus_errors", 1)
    assert set(device.readings(5).status) == {"sensor_fault"}
    device.clear("bus_errors")
    device.assert_recovers()


@pytest.mark.parametrize("pulses", [1, 9, 40])
def test_a_stuck_bus_is_clocked_free(device, pulses):
    device.inject("stuck_bus", pulses)
    device.assert_recovers(within_s=2)
    health = device.diagnostics()
    assert (health.pulse.bus_clears, health.motion.bus_clears) == (1, 1)


@pytest.mark.parametrize(("fault", "state"), [("unplugged", "missing"), ("wrong_chip",) * 2])
@pytest.mark.parametrize("chip", SENSORS)
@pytest.mark.parametrize("board", BOARDS)
def test_a_sensor_that_is_absent_at_the_start_is_found_later(switch_on, board, chip, fault, state):
    device = switch_on(board=board)
    device.inject(f"{chip}_{fault}")
    readings = device.readings(10.5)
    assert list(readings.status) == ["sensor_fault"] * 10
    assert np.isnan(readings.bpm).all()
    assert getattr(device.diagnostics(), SENSORS[chip]).state == state
    device.clear(f"{chip}_{fault}")
    device.assert_recovers()


@pytest.mark.parametrize("chip", SENSORS)
@pytest.mark.parametrize("board", BOARDS)
def test_an_unplugged_sensor_is_set_up_again_when_it_returns(switch_on, board, chip):
    device = settled(switch_on, board)
    device.inject(f"{chip}_unplugged")
    assert list(device.readings(5).status) == ["sensor_fault"] * 5
    device.clear(f"{chip}_unplugged")
    assert set(device.readings(2).status) <= {"sensor_fault", "warming_up"}
    device.assert_recovers(within_s=7)
    health = getattr(device.diagnostics(), SENSORS[chip])
    assert (health.state, health.outages) == ("running", 1)
    assert 5 < health.lost_samples / health.rate_hz < 6.7


@pytest.mark.parametrize("chip", SENSORS)
@pytest.mark.parametrize("board", BOARDS)
def test_a_brown_out_is_noticed_and_mended(switch_on, board, chip):
    device = settled(switch_on, board)
    device.inject(f"{chip}_brown_out")
    readings = device.readings(8)
    assert np.abs(readings.bpm[readings.status == "ok"] - RESTING_BPM).max() < 3
    device.assert_recovers(within_s=2)
    health = getattr(device.diagnostics(), SENSORS[chip])
    assert health.outages == 1
    assert 0 < health.lost_samples < 140


def test_a_hung_loop_is_reset_by_the_watchdog_which_says_where(device):
    device.inject("stall", 60)
    device.assert_recovers(within_s=8 + 10)
    info = device.info()
    assert (info.reset_reason, info.reset_stage, info.reset_streak) == ("watchdog", "sleep", 1)
    device.inject("power_cut")
    device.listen(1)
    info = device.info()
    assert (info.reset_reason, info.reset_stage, info.reset_streak) == ("power_on", "", 0)


def test_a_radio_that_resets_the_board_again_and_again_leaves_usb_a_minute(switch_on):
    device = switch_on(loop=True)
    device.inject("radio_hangs_at_start")
    device.listen(3 * 8.5)
    device.assert_recovers()
    assert (device.info().reset_stage, device.info().reset_streak) == ("radio", 3)
    assert device.diagnostics().radio == "off"
    device.clear("radio_hangs_at_start")
    device.listen(45)
    assert device.radio.advertising
    assert device.probe("resets") == 3


def test_the_counter_wraps_with_no_effect(switch_on):
    """Only microseconds are counted, so there is no millisecond counter to wrap."""

    def sent(counter_start_us):
        device = switch_on(workout(), counter_start_us=counter_start_us)
        device.serial.open()
        device.serial.write(usb.set_raw(usb.Raw.ON))
        device.advance(30)
        return device.serial.read()

    unwrapped = sent(0)
    assert len(unwrapped) > 50_000
    for start_us in (2**31 - 12_345_678, 2**32 - 12_345_678, 2**32 - 1):
        assert sent(start_us) == unwrapped


@pytest.mark.parametrize("seed", range(6))
def test_any_storm_of_faults_passes(switch_on, seed):
    rng = np.random.default_rng(seed)
    device = switch_on(board=BOARDS[seed % 2], loop=True)
    for _ in range(150):
        fault = rng.choice(list(FAULTS))
        lowest, highest = FAULTS[fault]
        device.inject(fault, rng.uniform(lowest, min(highest, 10)))
        for other in rng.choice(list(FAULTS), 6):
            device.clear(other)
        if device.radio.connect():
            device.radio.subscribe(rng.choice(ble.NOTIFYING))
        device.serial.write(usb.set_raw(usb.Raw(int(rng.integers(16)))))
        device.listen(rng.exponential(1))
    for fault in FAULTS:
        device.clear(fault)
    device.assert_recovers(within_s=25)
    device.listen(60)
    assert device.radio.connect()
