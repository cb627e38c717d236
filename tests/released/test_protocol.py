"""Protocol version 1, both ways: a released device with today's host, and the reverse."""

import json
import math
from dataclasses import asdict

import numpy as np
import pytest

import steadybeat
from steadybeat.device.protocol import ble, payloads, usb
from support import version_1_host as old_host
from support.released import RELEASE

STORED = json.loads((RELEASE / "protocol.json").read_text())
REQUESTS = {entry["name"]: entry for entry in STORED["usb_requests"]}


def as_stored(value, stored):
    """The part of today's message that version 1 had, in the form of protocol.json."""
    if isinstance(value, usb.Raw):
        return {"raw": int(value)}
    if isinstance(stored, dict):
        fields = value if isinstance(value, dict) else asdict(value)
        return {name: as_stored(fields[name], each) for name, each in stored.items()}
    if isinstance(stored, list):
        return np.round(value, 6).tolist()
    return None if isinstance(value, float) and math.isnan(value) else value


@pytest.mark.parametrize("entry", [*STORED["usb_requests"], *STORED["usb_unasked"]])
def test_a_released_usb_frame_means_what_it_meant(entry):
    data, means = bytes.fromhex(entry["frame"]), entry["means"]
    (frame,) = usb.Decoder().feed(data)
    assert as_stored(frame.message, means) == means
    assert [message for _, message in old_host.messages(data)] == [means]


@pytest.mark.parametrize("entry", STORED["bluetooth_notifications"])
def test_a_released_notification_means_what_it_meant(entry):
    uuid, data, means = entry["uuid"], bytes.fromhex(entry["value"]), entry["means"]
    decode = {
        ble.HEART_RATE: ble.decode_heart_rate,
        ble.READINGS: payloads.decode_reading,
        ble.SAMPLES: payloads.decode_samples,
    }[uuid]
    assert as_stored(decode(data), means) == old_host.NOTIFICATIONS[uuid](data) == means


def test_todays_requests_are_those_that_a_released_device_knows():
    every_sensor = usb.Raw.RED | usb.Raw.GYROSCOPE | usb.Raw.MAGNETOMETER
    requests = {
        "get info": usb.get_info(),
        "get settings": usb.get_settings(),
        "get diagnostics": usb.get_diagnostics(),
        "choose all samples": usb.set_raw(every_sensor),
        "choose no samples": usb.set_raw(usb.Raw.OFF),
        "set settings": usb.set_settings(steadybeat.Settings(**REQUESTS["set settings"]["means"])),
        "restore the defaults": usb.restore_defaults(),
    }
    for name, request in requests.items():
        assert request.hex() == REQUESTS[name]["request"], name


@pytest.fixture
def device():
    """Today's firmware, 20 s into the recording, with nothing unread."""
    device = steadybeat.Simulator(steadybeat.read(RELEASE / "recording.csv"))
    device.serial.open()
    device.advance(20.5)
    device.serial.read()
    return device


def ask(device, name):
    device.serial.write(bytes.fromhex(REQUESTS[name]["request"]))
    device.advance(0.25)
    received = old_host.messages(device.serial.read())
    (answer,) = (message for kind, message in received if kind not in old_host.UNASKED)
    return answer


def test_todays_device_answers_the_released_requests(device):
    for name, entry in REQUESTS.items():
        answer, then = ask(device, name), entry["means"]
        if name == "get info":
            answer["firmware_version"] = then["firmware_version"]
        if name != "get diagnostics":
            assert answer == then, name


def test_a_released_program_leaves_a_newer_setting_alone(device):
    device.serial.write(usb.set_settings(steadybeat.Settings(hold_rate=False)))
    device.advance(0.25)
    device.serial.read()
    assert ask(device, "set settings") == REQUESTS["set settings"]["means"]
    assert device.radio.connect()
    assert payloads.decode_info(device.radio.read(ble.INFO)).settings.hold_rate is False


def test_todays_diagnostics_are_where_they_were(device):
    answer = ask(device, "get diagnostics")
    assert (answer["uptime_s"], answer["radio"], answer["usb_bad_frames"]) == (20, "advertising", 0)
    for sensor in (answer["pulse"], answer["motion"]):
        assert (sensor["state"], sensor["lost_samples"], sensor["outages"]) == ("running", 0, 0)
        assert sensor["samples"] == pytest.approx(20.5 * sensor["rate_hz"], rel=0.05)
    assert 0.4 <= answer["led_current_ma"] <= 40
    assert 0.2 < answer["light_level"] / 2**18 < 0.87
    assert 0 < answer["longest_gap_ms"] < 230


def assert_is_the_sitter(readings, packets, sensors):
    """Seconds 21 to 23 of the recording."""
    assert [reading["time_s"] for reading in readings] == [21, 22, 23]
    for reading in readings:
        assert (reading["status"], reading["activity"]) == ("ok", "sit")
        assert reading["bpm"] == pytest.approx(66, abs=2) and reading["confidence"] >= 0.8
        assert reading["rr_ms"] == pytest.approx([900] * len(reading["rr_ms"]), abs=100)
    assert any(reading["rr_ms"] for reading in readings)
    assert {(packet["sensor"], len(packet["values"][0])) for packet in packets} == sensors
    assert all(20 < time_s < 24 for packet in packets for time_s in packet["time_s"])
    acc_g = [row for packet in packets if packet["sensor"] == "acc_g" for row in packet["values"]]
    assert np.mean(acc_g, axis=0) == pytest.approx([0.1, -0.3, 0.95], abs=0.01)


def test_a_released_program_reads_todays_device_over_usb(device):
    ask(device, "choose all samples")
    device.advance(2.5)
    received = list(old_host.messages(device.serial.read()))
    readings, packets = ([m for kind, m in received if kind == each] for each in old_host.UNASKED)
    assert_is_the_sitter(readings, packets, {("ppg", 2), ("acc_g", 3), ("gyro_dps", 3), ("mag", 3)})


def test_a_released_program_reads_todays_device_over_bluetooth(device):
    assert device.radio.name == "Steadybeat 51A1" and device.radio.connect()
    then = {entry["uuid"]: bytes.fromhex(entry["value"]) for entry in STORED["bluetooth_reads"]}
    info_then = old_host.info(then.pop(old_host.INFO))
    info = old_host.info(device.radio.read(old_host.INFO))
    assert info == info_then | {"firmware_version": info["firmware_version"]}
    then["00002a26-0000-1000-8000-00805f9b34fb"] = info["firmware_version"].encode()
    assert {uuid: device.radio.read(uuid) for uuid in then} == then

    received = {uuid: [] for uuid in old_host.NOTIFICATIONS}
    for uuid in received:
        device.radio.subscribe(uuid)
    device.advance(3)
    for uuid, packet in device.radio.notifications():
        assert len(packet) <= 20
        received[uuid].append(old_host.NOTIFICATIONS[uuid](packet))
    readings, packets = received[old_host.READINGS], received[old_host.SAMPLES]
    assert_is_the_sitter(readings, packets, {("ppg", 1), ("acc_g", 3)})
    rates = [measurement["bpm"] for measurement in received[old_host.HEART_RATE]]
    assert rates == pytest.approx([reading["bpm"] for reading in readings], abs=0.6)
