import re

import numpy as np
import pytest

from steadybeat.device.protocol import ble, payloads, usb
from steadybeat.files.shipped import ROOT
from steadybeat.signals.readings import Readings
from steadybeat.signals.synthetic import workout
from support.device import RESTING_BPM, connect, series_of
from support.needs import need_module


def received(device, uuid):
    return [packet for source, packet in device.radio.notifications() if source == uuid]


def test_bumble_reads_each_rate_and_none_that_is_not_ok(switch_on):
    service = need_module("bumble.profiles.heart_rate_service", "bumble").HeartRateService
    device = switch_on(workout())
    device.advance(0.5)
    connect(device, ble.HEART_RATE)
    rows = list(device.readings(200))
    for fault in ("off_skin", "pulse_unplugged"):
        device.inject(fault)
        rows += device.readings(3)
    assert {row.status for row in rows} == set(payloads.STATUSES)
    assert sum(len(row.rr_ms) for row in rows) > 40

    for row, packet in zip(rows, received(device, ble.HEART_RATE), strict=True):
        theirs, ours = (
            service.HeartRateMeasurement.from_bytes(packet),
            ble.decode_heart_rate(packet),
        )
        assert theirs.sensor_contact_detected == ours.contact == (row.status == "ok")
        assert theirs.heart_rate == ours.bpm
        assert ours.bpm == (pytest.approx(row.bpm, abs=0.551) if row.status == "ok" else 0)
        assert np.multiply(theirs.rr_intervals or (), 1000) == pytest.approx(ours.rr_ms)
        assert ours.rr_ms == pytest.approx(row.rr_ms, abs=1)
    location = device.radio.read(ble.BODY_LOCATION)
    assert location == bytes([service.BodySensorLocation.WRIST])


def test_the_device_describes_itself(device):
    connect(device)
    info = payloads.decode_info(device.radio.read(ble.INFO))
    assert info == device.info()
    assert device.radio.name == f"{ble.DEVICE_NAME} {info.serial_number[-4:]}"
    texts = [
        device.radio.read(uuid).decode() for uuid in ble.SERVICES[ble.DEVICE_INFORMATION_SERVICE]
    ]
    assert texts == ["Steadybeat", "Simulator", info.serial_number, info.firmware_version]
    assert f'version = "{info.firmware_version}"' in (ROOT / "pyproject.toml").read_text()

    device.ask(usb.set_settings(payloads.Settings(placement="finger")))
    assert payloads.decode_info(device.radio.read(ble.INFO)).settings.placement == "finger"
    assert device.radio.read(ble.BODY_LOCATION) == bytes([3])  # finger


def test_python_and_the_firmware_have_one_profile():
    header = (ROOT / "firmware/app/ble_profile.h").read_text()
    services = dict(re.findall(r'char (k\w+Service)\[\] = "(.+)";', header))

    def full(uuid):
        return uuid if len(uuid) > 4 else f"0000{uuid}-0000-1000-8000-00805f9b34fb"

    assert [
        (full(services[service]), full(uuid), notifies == "true")
        for service, uuid, notifies in re.findall(r'\{(k\w+Service), "(.+)", (\w+)\}', header)
    ] == [
        (service, uuid, uuid in ble.NOTIFYING)
        for service, uuids in ble.SERVICES.items()
        for uuid in uuids
    ]


def test_both_links_carry_the_same_readings_and_samples(device):
    connect(device, ble.READINGS, ble.EXTRAS, ble.SAMPLES)
    device.serial.write(usb.set_raw(usb.Raw.ON))
    first = len(device.frames)
    over_usb = device.readings(20)
    notifications = device.radio.notifications()
    readings = [payloads.decode_reading(p) for uuid, p in notifications if uuid == ble.READINGS]
    extras = [payloads.decode_extras(p) for uuid, p in notifications if uuid == ble.EXTRAS]
    over_radio = Readings.from_rows(e.joined_to(r) for e, r in zip(extras, readings, strict=True))
    assert over_radio.to_csv() == over_usb.to_csv() and "regular" in over_usb.rhythm
    assert list(over_radio.doubt) == list(over_usb.doubt)

    packets = [payloads.decode_samples(p) for uuid, p in notifications if uuid == ble.SAMPLES]
    assert [packet.sequence for packet in packets] == list(range(len(packets)))
    for sensor, rate_hz in (("ppg", 100), ("acc_g", 119)):
        ours = series_of(sensor, packets)
        theirs = series_of(sensor, [frame.message for frame in device.frames[first:]])
        assert len(ours) > 19.8 * rate_hz
        assert (ours.values == theirs.values[: len(ours)]).all()
        assert np.diff(ours.time_s) == pytest.approx(1 / rate_hz, abs=0.001)
    assert device.diagnostics().radio_dropped_packets == 0


def test_each_reading_follows_its_extras_which_are_those_of_usb(device):
    connect(device, ble.READINGS, ble.EXTRAS, ble.BOTH_LIGHTS)
    first = len(device.frames)
    assert 90 < device.readings(12).spo2[-1] <= 100
    packets = [each for each in device.radio.notifications() if each[0] != ble.BOTH_LIGHTS]
    assert [uuid for uuid, _ in packets] == [ble.EXTRAS, ble.READINGS] * 12
    extras = [payloads.decode_extras(packet) for _, packet in packets[::2]]
    assert extras == [frame.extras for frame in device.frames[first:]]
    assert 0.3 < extras[-1].ratio < 0.7


def test_both_lights_are_the_means_of_pairs_in_no_more_packets(device):
    connect(device, ble.BOTH_LIGHTS)
    device.serial.write(usb.set_raw(usb.Raw.RED | usb.Raw.RED_GAPS))
    every = series_of("ppg", device.listen(20))
    packets = [payloads.decode_samples(packet) for packet in received(device, ble.BOTH_LIGHTS)]
    assert [packet.sequence for packet in packets] == list(range(len(packets)))
    assert len(packets) <= 85 * 20
    halved = series_of("ppg", packets)
    assert len(halved) > 19.8 * 50 and np.isnan(halved.values[0, 1])
    paired = slice(2 * len(halved))
    means = every.values[paired].reshape(-1, 2, 2).mean(1)
    np.testing.assert_allclose(halved.values, means, atol=1)
    assert halved.time_s == pytest.approx(every.time_s[paired].reshape(-1, 2).mean(1), abs=0.001)


def test_no_mean_reaches_across_a_gap(device):
    connect(device, ble.BOTH_LIGHTS)
    device.serial.write(usb.set_raw(usb.Raw.RED | usb.Raw.RED_GAPS))
    messages = []
    for turn in range(8):
        device.inject("pulse_unplugged", turn % 2)
        messages += device.listen(1.5 + 0.013 * turn)
    every_s = series_of("ppg", messages).time_s
    packets = map(payloads.decode_samples, received(device, ble.BOTH_LIGHTS))
    halved_s = series_of("ppg", list(packets)).time_s
    assert (np.diff(halved_s) > 0.5).sum() == 3
    assert np.abs(halved_s[:, None] - every_s).min(1).max() < 0.011


def test_infrared_alone_wins_while_both_streams_are_subscribed(device):
    connect(device, ble.BOTH_LIGHTS, ble.SAMPLES)
    for uuid, lights in ((ble.SAMPLES, 1), (ble.BOTH_LIGHTS, 2)):
        device.advance(0.2)
        device.radio.notifications()
        device.advance(2)
        uuids, packets = zip(*device.radio.notifications(), strict=True)
        ppg = series_of("ppg", list(map(payloads.decode_samples, packets)))
        assert set(uuids) == {uuid}
        assert ppg.values.shape == (pytest.approx(200 / lights, abs=5), lights)
        device.radio.unsubscribe(uuid)


def test_readings_keep_their_place_when_the_radio_falls_behind(device):
    connect(device, ble.HEART_RATE, ble.READINGS, ble.EXTRAS, ble.BOTH_LIGHTS)
    device.inject("radio_jam")
    device.advance(5.9)
    device.clear("radio_jam")
    device.advance(1)
    uuids = [uuid for uuid, _ in device.radio.notifications() if uuid != ble.BOTH_LIGHTS]
    assert uuids == [ble.HEART_RATE, ble.EXTRAS, ble.READINGS] * 7
    device.listen(0.1)
    assert device.diagnostics().radio_dropped_packets > 100


@pytest.mark.parametrize("uuids", [(ble.HEART_RATE,), ble.NOTIFYING])
def test_a_radio_that_stops_taking_packets_is_reset_and_no_sample_is_lost(device, uuids):
    connect(device, *uuids)
    device.inject("radio_jam")
    assert list(device.readings(14).status) == ["ok"] * 14
    assert device.radio.advertising
    health = device.diagnostics()
    assert (health.radio_recoveries, health.pulse.lost_samples) == (1, 0)
    assert health.radio_dropped_packets > 0

    connect(device, ble.HEART_RATE)
    assert payloads.decode_info(device.radio.read(ble.INFO)).reset_reason == "power_on"
    device.listen(3)
    assert len(received(device, ble.HEART_RATE)) == 3


def test_a_write_that_blocks_for_ever_is_ended_by_the_watchdog(device):
    connect(device, ble.SAMPLES)
    device.inject("radio_block")
    blocked_s = device.probe("time_s")
    device.advance(1)
    assert device.probe("resets") == 1
    assert device.probe("time_s") - blocked_s == pytest.approx(8.5, abs=0.2)
    device.assert_recovers(within_s=15)
    assert device.radio.advertising
    assert (device.info().reset_reason, device.info().reset_stage) == ("watchdog", "radio")


def test_a_radio_that_cannot_be_reset_restarts_the_board_once_and_usb_goes_on(device):
    connect(device, ble.SAMPLES)
    device.inject("radio_dead")
    device.listen(4)  # with the next 3 s, the longest that a jam may be a fade
    device.assert_recovers(within_s=15)
    assert (device.info().reset_reason, device.info().reset_stage) == ("software", "radio")
    assert (device.diagnostics().radio, device.probe("resets")) == ("off", 1)
    device.clear("radio_dead")
    device.listen(6)
    assert device.radio.advertising


@pytest.mark.parametrize("leak", [0, 1])
def test_a_hundred_reconnections(device, leak):
    device.inject("radio_leak", leak)
    rng = np.random.default_rng(0)
    for _ in range(100):
        connect(device, *ble.NOTIFYING)
        device.advance(rng.uniform(1.6, 2))
        rates = [ble.decode_heart_rate(p).bpm for p in received(device, ble.HEART_RATE)]
        assert set(rates) == {RESTING_BPM}
        device.radio.disconnect()
        device.advance(0.2)
    device.listen(0.1)
    health = device.diagnostics()
    assert (health.radio_recoveries > 0) == leak
    assert (health.pulse.lost_samples, health.motion.lost_samples) == (0, 0)
    assert device.probe("resets") == 0
