import itertools

import numpy as np
import pytest

from steadybeat.device.protocol import usb
from steadybeat.device.protocol.payloads import PLACEMENTS, POLICIES, Samples, Settings
from steadybeat.signals.names import ESTIMATORS
from steadybeat.signals.readings import Reading
from support.device import of_type, series_of

OLD = Settings(policy="fft", placement="finger")
NEW = Settings(
    policy="paper-b",
    method="tracker",
    swap_red_infrared=True,
    hold_rate=False,
    store_workouts=False,
)


def settings_after_power_cut(device):
    device.inject("power_cut")
    device.listen(1)
    return device.ask(usb.get_settings())


def test_settings_outlast_a_loss_of_power_and_can_be_restored(switch_on):
    device = switch_on(settings=OLD)
    assert device.ask(usb.get_settings()) == OLD
    for policy, placement in itertools.product(POLICIES, PLACEMENTS):
        settings = Settings(policy=policy, placement=placement)
        assert device.ask(usb.set_settings(settings)) == settings
        assert settings_after_power_cut(device) == settings
    assert device.ask(usb.restore_defaults()) == OLD
    assert settings_after_power_cut(device) == OLD


@pytest.mark.parametrize("earlier_saves", [0, 1, 2])
def test_a_write_cut_at_any_byte_leaves_the_old_settings_or_the_new(switch_on, earlier_saves):
    device = switch_on(loop=True)
    old = device.ask(usb.get_settings())
    for old in [Settings(method="run"), OLD][:earlier_saves]:
        device.ask(usb.set_settings(old))
    erased_and_written = 32 + 28 + 20
    for cut_at in range(1, erased_and_written + 1):
        device.inject("power_cut_in_write", cut_at)
        device.serial.write(usb.set_settings(NEW))
        assert of_type(Settings, device.listen(1)) == []
        assert device.probe("resets") == cut_at
        found = device.ask(usb.get_settings())
        assert found == old or (found, cut_at) == (NEW, erased_and_written)
    assert device.ask(usb.set_settings(NEW)) == settings_after_power_cut(device) == NEW


def test_worn_flash_is_reported_and_changes_nothing(device):
    device.ask(usb.set_settings(OLD))
    device.inject("flash_worn")
    assert device.ask(usb.set_settings(NEW)) == usb.Refusal(usb.Request.SET_SETTINGS, "not_stored")
    assert device.ask(usb.get_settings()) == settings_after_power_cut(device) == OLD


def test_saving_the_same_settings_wears_no_flash_and_keeps_the_reading(device):
    assert device.ask(usb.set_settings(Settings())) == Settings()
    assert device.probe("flash_erasures") == 0
    assert set(device.readings(5).status) == {"ok"}


def test_every_method_is_in_the_image_and_time_runs_on_through_a_change(device):
    for method in ESTIMATORS:
        device.ask(usb.set_settings(Settings(method=method)))
        readings = device.readings(20)
        assert set(readings.filter[1:]) == {method}
        assert readings.status[1] == "warming_up"
        assert readings.bpm[-1] == pytest.approx(72, abs=3)
    times_s = [row.time_s for row in of_type(Reading, [frame.message for frame in device.frames])]
    assert times_s == list(range(1, len(times_s) + 1))
    assert device.diagnostics().pulse.lost_samples == 0


@pytest.mark.parametrize(
    ("kind", "payload", "version", "reason"),
    [
        (usb.Request.SET_SETTINGS, b"\x01\0\0\0", 2, "other_version"),
        (0x7F, b"", 1, "unknown_request"),
        (0, b"", 1, "unknown_request"),
        (usb.Request.SET_SETTINGS, b"\x04\0\0\0", 1, "bad_value"),
        (usb.Request.SET_SETTINGS, b"\0\x06\0\0", 1, "bad_value"),
        (usb.Request.SET_SETTINGS, b"\0\0\x02\0", 1, "bad_value"),
        (usb.Request.SET_SETTINGS, b"\0\0\0\x02", 1, "bad_value"),
        (usb.Request.SET_SETTINGS, b"\0\0\0\0\x02", 1, "bad_value"),
        (usb.Request.SET_SETTINGS, b"\0\0\0\0\0\x02", 1, "bad_value"),
        (usb.Request.SET_SETTINGS, b"\0\0\0\0\0\0\0", 1, "bad_value"),
        (usb.Request.SET_CLOCK, b"\0\0\0\x70", 1, "bad_value"),
        (usb.Request.SET_CLOCK, b"\0\0\0\0\0", 1, "bad_value"),
        (usb.Request.SET_CLOCK, b"\0\0\0\x70\x49", 1, "bad_value"),
        (usb.Request.SET_CLOCK, b"\0\0\0\x70\xb7", 1, "bad_value"),
        (usb.Request.READ_LOG, b"\0\0\0\0", 1, "bad_value"),
        (usb.Request.READ_LOG, b"\0\0\0\0\x88\x11", 1, "bad_value"),
        (usb.Request.CLEAR_LOG, b"", 1, "bad_value"),
        (usb.Request.SET_SETTINGS, b"\x01", 1, "bad_value"),
        (usb.Request.SET_RAW, b"", 1, "bad_value"),
        (usb.Request.SET_RAW, b"\x02", 1, "bad_value"),
        (usb.Request.SET_RAW, b"\x11", 1, "bad_value"),
        (usb.Request.SET_RAW, b"\x12", 1, "bad_value"),
        (usb.Request.SET_RAW, b"\x23", 1, "bad_value"),
    ],
)
def test_a_bad_request_is_refused(switch_on, kind, payload, version, reason):
    device = switch_on()
    assert device.ask(usb.encode_frame(kind, payload, version=version)) == usb.Refusal(kind, reason)
    assert device.ask(usb.get_settings()) == Settings()


def test_random_bytes_do_no_harm(device):
    rng = np.random.default_rng(0)
    request = usb.set_settings(NEW)
    device.serial.write(rng.bytes(200_000))
    device.serial.write(rng.integers(0, 4, 50_000, np.uint8).tobytes() + b"\xff" * 10_000)
    for bit in range(8, 8 * len(request) - 8):
        device.serial.write((int.from_bytes(request) ^ 1 << bit).to_bytes(len(request)))
    device.serial.write(request[:-3])
    messages = device.listen(10)
    assert [message.status for message in messages] == ["ok"] * 10
    health = device.diagnostics()
    assert health.usb_bad_frames > 1000
    assert (health.pulse.lost_samples, device.probe("flash_erasures")) == (0, 0)


def test_a_flood_of_sound_frames_with_random_contents_does_no_harm(device):
    rng = np.random.default_rng(1)
    for _ in range(3000):
        payload = rng.integers(0, 3, rng.choice([0, 1, 4, 5, 6, 80, 81, 200]), np.uint8).tobytes()
        device.serial.write(usb.encode_frame(rng.choice([*range(12), 0x81, 0xFF]), payload))
    assert list(np.diff(device.readings(30).time_s)) == [1] * 29
    device.ask(usb.restore_defaults())
    device.assert_recovers()
    assert (device.diagnostics().pulse.lost_samples, device.decoder.bad_frames) == (0, 0)


def test_a_terminal_that_echoes_gets_no_answers(device):
    device.advance(3)
    device.serial.write(device.serial.read())
    assert all(isinstance(message, Reading) for message in device.listen(2))


def test_samples_flow_from_when_they_are_asked_for_until_the_port_closes(device):
    assert device.ask(usb.set_raw(usb.Raw.RED)) == usb.Raw.ON | usb.Raw.RED
    ppg = series_of("ppg", device.listen(5))
    assert ppg.values.shape == (pytest.approx(500, abs=5), 2)
    assert ppg.time_s[-1] == pytest.approx(device.time_s, abs=0.07)
    assert device.ask(usb.set_raw(usb.Raw.OFF)) == usb.Raw.OFF
    assert of_type(Samples, device.listen(1)) == []

    device.ask(usb.set_raw(usb.Raw.ON))
    device.serial.close()
    device.advance(0.1)
    assert of_type(Samples, device.listen(1)) == []


@pytest.mark.parametrize("gaps", [usb.Raw.OFF, usb.Raw.RED_GAPS])
def test_infrared_goes_on_while_red_settles_only_for_a_host_that_asks(device, gaps):
    asked_s = device.time_s
    device.serial.write(usb.set_raw(usb.Raw.RED | gaps))
    ppg = series_of("ppg", device.listen(2))
    assert np.isfinite(ppg.values[:, 0]).all() and np.isfinite(ppg.values[50:]).all()
    assert np.isnan(ppg.values[:, 1]).any() == (ppg.time_s[0] < asked_s + 0.05) == bool(gaps)


def test_a_host_that_stops_reading_loses_whole_frames_and_can_count_them(device):
    device.ask(usb.set_raw(usb.Raw.ON))
    device.inject("usb_unread")
    assert device.listen(5) == []
    device.clear("usb_unread")
    assert list(device.readings(1).status) == ["ok"] * 6  # samples go first
    health = device.diagnostics()
    missing = device.frames[-1].sequence + 1 - len(device.frames)
    assert missing == health.usb_dropped_frames > 300
    assert (device.decoder.bad_frames, health.pulse.lost_samples) == (0, 0)
