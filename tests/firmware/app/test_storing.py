"""The workout log inside the whole firmware."""

from datetime import UTC, datetime

import numpy as np
import pytest

from steadybeat.device.protocol import ble, usb
from steadybeat.device.protocol.log import LogBatch, SealedRecord, open_record
from steadybeat.device.protocol.payloads import Settings
from steadybeat.device.workouts.assembly import workouts_in
from steadybeat.signals.readings import Reading
from support.device import BOARDS, connect, of_type


def stored(device):
    """As after plugging it in."""
    device.ask(usb.set_clock(datetime.now(UTC)))
    device.listen(2)
    slot, records, slots = 0, [], device.ask(usb.get_log_state()).slots
    while slot < slots:
        device.serial.write(usb.read_log(0, slot))
        messages = device.listen(0.1)
        records += of_type(SealedRecord, messages)
        slot = of_type(LogBatch, messages)[0].next_slot
    return workouts_in(map(open_record, records), "")


def facts(rows):
    return [(f"{row.bpm:.1f}", row.status, row.activity) for row in rows]


def test_what_is_stored_is_what_was_sent(switch_on):
    device = switch_on()
    sent = list(device.readings(70.5))
    (workout,) = stored(device)
    assert facts(workout.rows) == facts(sent)


@pytest.mark.parametrize("board", BOARDS)
def test_writing_and_erasing_cost_no_sample_and_no_link(switch_on, board):
    device = switch_on(loop=True, board=board)
    device.advance(2)
    connect(device, ble.READINGS, ble.SAMPLES)
    device.listen(30)
    device.ask(usb.clear_log(device.ask(usb.get_log_state()).last_number))
    device.listen(30)
    assert device.probe("log_erasures") == 3
    assert 3 <= device.probe("longest_stall_ms") < 4
    assert device.radio.connected
    health = device.diagnostics()
    assert (health.pulse.lost_samples, health.motion.lost_samples) == (0, 0)
    assert (health.radio_dropped_packets, health.usb_dropped_frames) == (0, 0)
    sent = [data for uuid, data in device.radio.notifications() if uuid == ble.READINGS]
    assert set(np.diff([int.from_bytes(data[:4], "little") for data in sent])) == {1}


def test_erasing_faster_with_no_peer_costs_no_sample(switch_on):
    device = switch_on()
    device.ask(usb.set_raw(usb.Raw.RED | usb.Raw.GYROSCOPE))
    device.listen(30)
    health = device.diagnostics()
    assert (device.probe("log_erasures"), device.probe("longest_stall_ms")) == (1, 15)
    assert (health.pulse.lost_samples, health.motion.lost_samples) == (0, 0)


@pytest.mark.parametrize("cut_at", [1, 40, 79])
def test_a_power_cut_in_a_write_costs_the_last_seconds_and_the_date(switch_on, cut_at):
    device = switch_on(loop=True)
    sent = list(device.readings(50.5))
    device.inject("power_cut_in_write", cut_at)
    device.listen(40)
    before, after = stored(device)
    assert (device.probe("resets"), facts(before.rows)) == (1, facts(sent[:48]))
    assert (before.origin.start, bool(after.origin.start)) == (None, True)


def test_storing_can_be_turned_off_and_on(device):
    off = Settings(store_workouts=False)
    assert device.ask(usb.set_settings(off)) == off
    device.listen(60)
    assert [len(workout.rows) for workout in stored(device)] == [15]
    device.ask(usb.set_settings(Settings(), before=off))
    seconds = len(of_type(Reading, device.listen(30)))
    assert [len(workout.rows) for workout in stored(device)] == [15, pytest.approx(seconds, abs=1)]


def test_a_workout_has_one_set_of_settings(device):
    device.ask(usb.set_settings(Settings(policy="fft")))
    device.listen(20)
    policies = [workout.origin.settings.split()[1] for workout in stored(device)]
    assert policies == ["default", "fft"]


@pytest.mark.parametrize("fault", ["off_skin", "on_desk", "pulse_unplugged"])
def test_a_device_that_nobody_wears_stores_no_workout(switch_on, fault):
    device = switch_on(loop=True)
    device.inject(fault)
    device.advance(240)
    assert [workout for workout in stored(device) if workout.was_worn] == []


def test_bluetooth_is_the_same_whatever_the_log_holds(switch_on):
    heard = []
    for store_workouts in (True, False):
        device = switch_on(settings=Settings(store_workouts=store_workouts))
        device.advance(30.5)
        connect(device, ble.HEART_RATE, ble.READINGS, ble.EXTRAS)
        device.advance(10)
        uuids = [uuid for service in ble.SERVICES.values() for uuid in service]
        values = [device.radio.read(uuid)[:21] for uuid in uuids if uuid not in ble.NOTIFYING]
        heard.append((values, [(uuid, len(data)) for uuid, data in device.radio.notifications()]))
    assert heard[0] == heard[1] and len(heard[0][1]) == 30
