"""The link with a peer like an iPhone: its parameters, its fades, and the count of its losses."""

import numpy as np
import pytest

from steadybeat.device.protocol import ble, payloads
from support.device import connect

EACH_SECOND = (ble.HEART_RATE, ble.EXTRAS, ble.READINGS)
AT_CONNECTION, FAST, SLOW = (30, 0.72), (30, 6), (150, 6)


def parameters_after(device, seconds):
    device.advance(seconds)
    return device.probe("radio_interval_ms"), device.probe("radio_timeout_s")


def missing_samples(notifications):
    """Packets of samples that were made, up to the last that came, and did not come."""
    numbers = [
        payloads.decode_samples(packet).sequence
        for uuid, packet in notifications
        if uuid in (ble.SAMPLES, ble.BOTH_LIGHTS)
    ]
    assert numbers == sorted(set(numbers))
    return numbers[-1] + 1 - len(numbers)


def assert_has_every_second(notifications, seconds):
    assert [uuid for uuid, _ in notifications if uuid in EACH_SECOND] == [*EACH_SECOND] * seconds


def dropped(device):
    device.listen(0.05)
    return device.diagnostics().radio_dropped_packets


def test_a_watch_is_asked_for_a_slow_link_once_it_has_had_time_to_look_around(device):
    for _ in range(2):
        connect(device, ble.HEART_RATE)
        assert parameters_after(device, 4) == AT_CONNECTION
        assert parameters_after(device, 2) == SLOW
        device.radio.disconnect()


@pytest.mark.parametrize("stream", [ble.SAMPLES, ble.BOTH_LIGHTS])
def test_the_link_is_fast_only_for_samples_and_none_is_lost_as_it_speeds_up(device, stream):
    connect(device, *EACH_SECOND)
    assert parameters_after(device, 8) == SLOW
    device.radio.subscribe(stream)
    assert parameters_after(device, 2) == FAST
    assert parameters_after(device, 40) == FAST
    notifications = device.radio.notifications()
    assert_has_every_second(notifications, 50)
    assert missing_samples(notifications) == dropped(device) == 0
    device.radio.unsubscribe(stream)
    assert parameters_after(device, 6) == SLOW


def test_a_request_does_not_run_into_the_one_before(device):
    connect(device)
    device.advance(5.1)
    device.radio.subscribe(ble.SAMPLES)
    assert parameters_after(device, 4) == FAST
    assert missing_samples(device.radio.notifications()) == 0


def test_a_refusal_that_costs_samples_is_answered_by_asking_again_in_half_a_minute(device):
    connect(device)
    device.advance(8)
    device.inject("peer_refuses")
    device.radio.subscribe(ble.SAMPLES)
    device.advance(1)
    device.clear("peer_refuses")
    assert parameters_after(device, 28) == SLOW
    assert parameters_after(device, 4) == FAST


@pytest.mark.parametrize("stream", [ble.SAMPLES, ble.BOTH_LIGHTS])
@pytest.mark.parametrize(("interval_ms", "packets"), [(15, 2), (30, 3), (45, 6)])
def test_samples_arrive_whole(device, stream, interval_ms, packets):
    device.inject("peer_interval", interval_ms)
    device.inject("peer_packets_per_event", packets)
    connect(device, *EACH_SECOND, stream)
    device.advance(30)
    notifications = device.radio.notifications()
    assert len(notifications) > 30 * 80
    assert_has_every_second(notifications, 30)
    assert missing_samples(notifications) == dropped(device) == 0


@pytest.mark.parametrize(("interval_ms", "packets"), [(30, 2), (50, 1), (200, 1)])
def test_a_slow_peer_gets_every_reading_in_time_and_each_sample_that_it_misses_is_counted(
    device, interval_ms, packets
):
    device.inject("peer_interval", interval_ms)
    device.inject("peer_packets_per_event", packets)
    connect(device, *EACH_SECOND, ble.SAMPLES)
    device.advance(20)
    notifications = device.radio.notifications()
    assert sum(uuid == ble.READINGS for uuid, _ in notifications) >= 18
    device.clear("peer_interval")
    device.clear("peer_packets_per_event")
    device.advance(5)
    notifications += device.radio.notifications()
    assert_has_every_second(notifications, 25)
    assert missing_samples(notifications) == dropped(device) > 100


def test_a_board_that_miscounts_its_buffers_loses_packets_unseen(device):
    device.inject("radio_miscount")
    device.inject("peer_packets_per_event", 2)
    connect(device, ble.SAMPLES)
    device.advance(10)
    assert missing_samples(device.radio.notifications()) > 100
    assert dropped(device) == 0


@pytest.mark.parametrize("uuids", [EACH_SECOND, (*EACH_SECOND, ble.SAMPLES)])
def test_a_fade_within_the_timeout_keeps_the_link_and_its_readings_come_after_it(device, uuids):
    connect(device, *uuids)
    device.advance(7)
    notifications = device.radio.notifications()
    device.inject("radio_fade", 5.7)
    device.advance(5.5)
    assert device.radio.notifications() == []
    device.advance(3.5)
    notifications += device.radio.notifications()
    assert device.radio.connected
    assert_has_every_second(notifications, 16)
    assert dropped(device) == (missing_samples(notifications) if ble.SAMPLES in uuids else 0)


@pytest.mark.parametrize(("refuses", "fade_s"), [(0, 6.3), (1, 0.8)])
def test_a_fade_that_outlasts_the_timeout_drops_the_link(device, refuses, fade_s):
    device.inject("peer_refuses", refuses)
    connect(device, *EACH_SECOND)
    device.advance(7)
    device.inject("radio_fade", fade_s)
    device.advance(fade_s + 0.5)
    assert device.radio.advertising
    assert dropped(device) == len(EACH_SECOND) * (1 if refuses else 6)
    assert device.diagnostics().radio_recoveries == 0


@pytest.mark.parametrize("ending", ["disconnection", "unsubscription"])
def test_what_waits_when_its_subscription_ends_is_counted(device, ending):
    device.inject("peer_packets_per_event", 2)
    connect(device, ble.SAMPLES)
    device.advance(2)
    device.clear("peer_packets_per_event")
    if ending == "disconnection":
        device.radio.disconnect()
    else:
        device.radio.unsubscribe(ble.SAMPLES)
    device.advance(0.5)
    connect(device, ble.SAMPLES)
    device.advance(1)
    assert missing_samples(device.radio.notifications()) == dropped(device) > 10


def test_the_probes_count_events_and_notifications(device):
    def in_21_s():
        before = [device.probe(name) for name in ("radio_events", "radio_packets")]
        device.advance(21)
        return np.subtract([device.probe("radio_events"), device.probe("radio_packets")], before)

    assert in_21_s() == pytest.approx([200, 0], abs=1)
    assert parameters_after(device, 0) == (0, 0)
    connect(device, *EACH_SECOND)
    device.advance(6)
    assert in_21_s() == pytest.approx([140, 63], abs=1)
    assert device.probe("radio_packets") == len(device.radio.notifications())
