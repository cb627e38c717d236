"""The red LED's own current control."""

from dataclasses import replace

import numpy as np
import pytest

from steadybeat.device.protocol import usb
from steadybeat.device.protocol.payloads import Settings
from steadybeat.signals.recording import Series
from support.device import lights_of, recorded_lights, resting, series_of

WRIST_MA = 10
TIME_S = resting().ppg.time_s


def drifting(infrared_each_s, red_each_s):
    """Each light changes by its factor every second, under a large swing that they share."""
    shared = 1 + 0.01 * np.sin(2 * np.pi * 2.1 * TIME_S)
    values = np.column_stack([1e5 * infrared_each_s**TIME_S, 7e4 * red_each_s**TIME_S])
    return replace(resting(), ppg=Series(TIME_S, values * shared[:, None], lights=("ir", "red")))


def seconds_until_red(device):
    start_s = device.probe("time_s")
    first = len(device.frames)
    recorded_lights(device, 1)
    ppg = lights_of([frame.message for frame in device.frames[first:]])
    return ppg.time_s[np.isfinite(ppg.values[:, 1])][0] - start_s


@pytest.mark.parametrize(("change", "lowest_ma", "highest_ma"), [(-0.75, 30, 40), (5, 1, 4)])
def test_red_finds_its_own_current(device, change, lowest_ma, highest_ma):
    device.inject("red_light_change", change)
    infrared, red = np.ptp(np.log(recorded_lights(device, 3).values[-100:]), axis=0)
    assert lowest_ma < device.probe("red_led_ma") <= highest_ma
    assert device.diagnostics().led_current_ma == pytest.approx(WRIST_MA)
    assert red / infrared == pytest.approx(0.5, rel=0.03)


def test_red_keeps_its_current_until_the_skin_is_left(device):
    device.inject("red_light_change", 9)
    assert seconds_until_red(device) > 0.25
    found_ma = device.probe("red_led_ma")
    device.ask(usb.set_raw(usb.Raw.ON))
    assert device.probe("red_led_ma") == 0
    assert seconds_until_red(device) < 0.18  # two polls, and the chip's climb
    assert device.probe("red_led_ma") == found_ma

    device.inject("off_skin")
    device.inject("red_light_change", 0)
    device.listen(1)
    assert device.probe("red_led_ma") == 0
    device.clear("off_skin")
    currents_ma = set()
    for _ in range(100):
        device.advance(0.02)
        currents_ma.add(device.probe("red_led_ma"))
    assert currents_ma == {0, WRIST_MA}


@pytest.mark.parametrize("change", [0, -1, -0.7, 100])
def test_nothing_that_red_does_disturbs_infrared(switch_on, change):
    device = switch_on(settings=Settings(placement="finger"))
    device.ask(usb.set_raw(usb.Raw.ON))
    messages = device.listen(2)
    device.inject("red_light_change", change)
    ppg = series_of("ppg", messages + device.listen(4))
    assert np.diff(ppg.time_s).max() < 0.012
    assert np.abs(np.diff(np.log(ppg.values[:, 0]))).max() < 0.001


@pytest.mark.parametrize(
    ("infrared_each_s", "red_each_s"), [(1, 1.02), (1, 0.98), (1.02, 1), (0.98, 0.98)]
)
def test_no_change_of_current_leaves_a_step_between_the_lights(
    switch_on, infrared_each_s, red_each_s
):
    device = switch_on(drifting(infrared_each_s, red_each_s))
    messages, currents_ma = [], set()
    device.ask(usb.set_raw(usb.Raw.RED))
    for _ in range(115):
        messages += device.listen(1)
        currents_ma.add(device.probe("red_led_ma"))
    ppg = lights_of(messages)
    infrared, red = ppg.values[np.isfinite(ppg.values[:, 1])].T
    assert len(currents_ma) > 1
    # The drift alone is 0.0002 a sample. The shared swing moves by up to 0.014 while red settles.
    assert np.abs(np.diff(np.log(red / infrared))).max() < 0.0004


def test_a_dead_red_rests_between_tries_and_comes_back(device):
    recorded_lights(device, 1)
    device.inject("red_light_change", -1)
    before_mc, currents_ma = device.probe("red_led_charge_mc"), []
    for _ in range(200):
        device.listen(0.05)
        currents_ma.append(device.probe("red_led_ma"))
    assert max(currents_ma) == WRIST_MA
    assert device.probe("red_led_charge_mc") - before_mc < 0.15 * WRIST_MA * 118e-6 * 400 * 10
    device.clear("red_light_change")
    device.listen(1.5)
    assert np.isfinite(lights_of(device.listen(1)).values).all()


def test_red_joins_up_across_a_brown_out(device):
    device.inject("red_light_change", -0.75)
    recorded_lights(device, 1)
    device.inject("red_light_change", 0.5)  # the current falls, so red is scaled from now on
    device.listen(2)
    before = device.listen(1)
    device.inject("pulse_brown_out")
    red = lights_of(before + device.listen(2)).values[:, 1]
    assert np.isfinite(red[-50:]).all()
    assert np.nanmax(red) / np.nanmin(red) < 1.02
