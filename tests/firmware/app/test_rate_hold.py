"""The standard measurement keeps a rate through a short doubt. Ours keeps the true status."""

from dataclasses import replace

import numpy as np
import pytest

import watch
from steadybeat.device.protocol import ble, payloads, usb
from steadybeat.research.datasets import galaxy
from steadybeat.signals.recording import Series
from support.device import RESTING_BPM, connect, resting
from support.manual import stated_row
from support.needs import need_data


def doubtful(from_s, to_s):
    """The pulse is lost in a wandering light for that long."""
    ppg = resting().ppg
    wander = 110_000 + np.cumsum(np.random.default_rng(0).normal(0, 2, len(ppg)))
    lost = (ppg.time_s >= from_s) & (ppg.time_s < to_s)
    return replace(resting(), ppg=Series(ppg.time_s, np.where(lost, wander, ppg.values[:, 0])))


def heard(device, seconds):
    """Each second's reading and standard measurement."""
    device.advance(0.5)
    connect(device, ble.HEART_RATE, ble.READINGS)
    device.advance(seconds)
    packets = device.radio.notifications()
    readings = [payloads.decode_reading(p) for uuid, p in packets if uuid == ble.READINGS]
    standard = [ble.decode_heart_rate(p) for uuid, p in packets if uuid == ble.HEART_RATE]
    return list(zip(readings, standard, strict=True))


@pytest.mark.parametrize(("hold_rate", "held_s"), [(True, 20), (False, 0)])
def test_a_long_doubt_has_a_rate_at_first_and_then_none(switch_on, hold_rate, held_s):
    device = switch_on(doubtful(20, 70), settings=payloads.Settings(hold_rate=hold_rate))
    seconds = heard(device, 100)
    last_ok_s = max(r.time_s for r, _ in seconds if r.status == "ok" and r.time_s < 40)
    assert {r.status for r, _ in seconds if last_ok_s < r.time_s < 70} == {"uncertain"}
    assert seconds[-1][0].status == "ok"
    for reading, sent in seconds:
        has_rate = reading.status == "ok" or 0 < reading.time_s - last_ok_s <= held_s
        assert sent.contact == has_rate
        assert sent.bpm == (pytest.approx(reading.bpm, abs=0.551) if has_rate else 0)
        assert reading.status == "ok" or not sent.rr_ms


@pytest.mark.parametrize("fault", ["off_skin", "pulse_unplugged", "imu_unplugged"])
def test_no_rate_is_held_without_skin_or_sensors_nor_before_the_next_ok(device, fault):
    device.inject(fault)
    seconds = heard(device, 3)[1:]
    device.clear(fault)
    seconds += heard(device, 12)
    assert "uncertain" in {reading.status for reading, _ in seconds}
    assert all(sent.contact == (reading.status == "ok") for reading, sent in seconds)


def test_a_lamps_rate_is_not_held(switch_on):
    ppg = resting().ppg
    lamp = 110_000 - 250 * np.sin(2 * np.pi * RESTING_BPM / 60 * ppg.time_s)
    lit = Series(ppg.time_s, np.where(ppg.time_s < 20, ppg.values[:, 0], lamp))
    device = switch_on(replace(resting(), ppg=lit))
    device.advance(0.5)
    connect(device, ble.HEART_RATE)
    readings = device.readings(50)
    sent = np.array([ble.decode_heart_rate(p).bpm for _, p in device.radio.notifications()])
    stray = readings.doubt == "stray_light"
    assert readings.time_s[stray][0] - readings.time_s[readings.status == "ok"][-1] < 20
    assert not sent[stray].any()


def test_the_setting_changes_with_no_break_in_the_readings(device):
    assert not device.ask(usb.set_settings(payloads.Settings(hold_rate=False))).hold_rate
    assert set(device.readings(5).status) == {"ok"}


def test_a_watch_seldom_loses_the_rate_in_everyday_wear():
    need_data(galaxy.GALAXY)
    losses, sent, wrong = watch.figures([visit.trial for visit in galaxy.load()], hold_rate=True)
    stated = stated_row("docs/protocols.md", "to a watch", "GalaxyPPG, held")
    assert losses <= 15
    assert [losses, 100 * sent, 100 * wrong] == pytest.approx(stated, abs=1)
