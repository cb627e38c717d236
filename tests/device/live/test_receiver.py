"""Order, counting and staleness, on a clock that the test sets."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat.device.link.events import Connected
from steadybeat.device.link.receiver import Receiver
from steadybeat.device.live.state import HISTORY_S, LiveState
from steadybeat.device.protocol.ble import HeartRate
from steadybeat.device.protocol.payloads import SAMPLE_SEQUENCE_MODULUS, SAMPLE_TIME_WRAP_S, Samples
from steadybeat.signals.readings import Reading

DEVICE = Connected("device", "USB", None)


class Host:
    def __init__(self):
        self.now_s, self.events = 100.0, []
        self.receiver = Receiver(self.events.append, clock=lambda: self.now_s)
        self.state = LiveState(self.receiver.health, lambda: self.now_s)
        self.receiver.listeners.append(self.state.take)
        self.receiver.connected(DEVICE)

    def take(self, *messages):
        for message in messages:
            self.receiver.take(message)

    def seen(self, kind):
        return [event for event in self.events if isinstance(event, kind)]


def reading(time_s, bpm=70.0):
    return Reading(time_s, bpm, 0.9, "ok", "sit", "peaks")


def samples(sequence, time_s):
    return Samples(sequence % SAMPLE_SEQUENCE_MODULUS, "ppg", np.array([time_s]), np.ones((1, 1)))


@given(st.lists(st.integers(0, 3), max_size=150))
def test_each_packet_is_passed_on_once_and_every_gap_is_counted(copies):
    host, copies = Host(), [1, *copies, 1]
    for second, count in enumerate(copies, 1):
        host.take(*[samples(8150 + second, second - 0.5)] * count, *[reading(second)] * count)
    arrived = [second for second, count in enumerate(copies, 1) if count]
    assert [each.time_s for each in host.seen(Reading)] == arrived
    assert [each.time_s[0] + 0.5 for each in host.seen(Samples)] == arrived
    assert host.receiver.health.lost == 2 * copies.count(0)
    assert host.receiver.health.doubled == 2 * (sum(copies) - len(arrived))


@pytest.mark.parametrize("reconnects", [True, False])
def test_after_a_restart_time_carries_on_with_the_real_gap(reconnects):
    host = Host()
    host.take(reading(500), samples(900, 500.5))
    host.now_s += 20
    if reconnects:
        host.receiver.lost("gone")
        host.receiver.connected(DEVICE)
    host.take(samples(0, 1.5), reading(2), samples(1, 2.5))
    assert [each.time_s for each in host.seen(Reading)] == [500, 520]
    assert [each.time_s[0] for each in host.seen(Samples)] == [500.5, 519.5, 520.5]
    assert (host.receiver.health.restarts, host.receiver.health.lost) == (1, 0)


def test_samples_of_a_device_that_has_run_for_a_week_get_its_time():
    host, week_s = Host(), 7 * 86400
    wrapped_s = week_s - SAMPLE_TIME_WRAP_S
    host.take(samples(0, wrapped_s - 0.5), reading(week_s), samples(1, wrapped_s + 0.5))
    assert [each.time_s[0] - week_s for each in host.seen(Samples)] == pytest.approx([-0.5, 0.5])


@pytest.mark.parametrize("period_s", [0.25, 0.5, 0.98, 1.0, 1.02])
def test_a_strap_gives_one_reading_a_second_and_keeps_every_interval(period_s):
    host, count = Host(), round(300 / period_s)
    for number, jitter_s in enumerate(np.random.default_rng(0).uniform(0, 0.2, count)):
        host.now_s = number * period_s + jitter_s
        host.take(HeartRate(60, None, (float(number),)))
    readings = host.seen(Reading)
    steps_s = [b.time_s - a.time_s for a, b in pairwise(readings)]
    assert min(steps_s) == 1 and abs(readings[-1].time_s - 300) <= 2
    assert len(readings) >= min(count, 300) - 1
    intervals = [interval for each in readings for interval in each.rr_ms]
    assert intervals == list(range(len(intervals))) and len(intervals) >= count - 4


@pytest.mark.parametrize(
    ("rate", "status"),
    [(HeartRate(0, None, ()), "warming_up"), (HeartRate(72, False, ()), "no_contact")],
)
def test_a_strap_without_a_pulse_gives_no_number(rate, status):
    host = Host()
    host.take(rate)
    (only,) = host.seen(Reading)
    assert only.status == status and math.isnan(only.bpm)


def test_a_reading_goes_stale_with_age_or_with_the_link():
    host = Host()
    assert host.state.now().status == "waiting"
    host.take(reading(1))
    host.now_s += 2.5
    assert host.state.now().reading.bpm == 70
    host.now_s += 1.5
    stale = host.state.now()
    assert (stale.status, stale.reading) == ("stale", None) and "4 s ago" in stale.advice
    host.take(reading(5))
    assert host.state.now().status == "ok"
    host.receiver.lost("gone")
    assert (host.state.now().status, host.state.link) == ("stale", "Reconnecting")


def test_only_the_last_hour_is_remembered():
    host = Host()
    host.take(*map(reading, range(1, HISTORY_S + 11)))
    assert host.state.readings.since(0)[0].time_s == 11
    assert [each.time_s for each in host.state.readings.since(HISTORY_S + 9)] == [HISTORY_S + 10]
