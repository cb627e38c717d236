"""What the simulated MAX30102 makes of a recording's lights."""

from dataclasses import replace

import numpy as np
import pytest

from steadybeat import load_models, simulate
from steadybeat.device.protocol import usb
from steadybeat.device.protocol.payloads import Settings
from steadybeat.pipeline.replay import replay
from steadybeat.signals.recording import Recording, Series
from steadybeat.signals.synthetic import workout
from support.device import GRAVITY, recorded_lights, resting
from support.released import RELEASE

TIME_S = np.arange(4001) / 100
PULSE_HZ, MOTION_HZ = 1.3, 2.1
PULSE, MOTION = 0.0002, 0.003  # of the level, as on a wrist that skips rope
POLICIES = ("default", RELEASE / "policy-default.json")  # the second never lights red
FINGER = Settings(placement="finger")


def wave(rate_hz, time_s=TIME_S):
    return np.sin(2 * np.pi * rate_hz * time_s)


INFRARED = 105_000 * (1 + PULSE * wave(PULSE_HZ) + MOTION * wave(MOTION_HZ))
RED = 63_000 * (1 + 0.4 * PULSE * wave(PULSE_HZ) + 1.1 * MOTION * wave(MOTION_HZ))
GREEN = 6_000 * (1 + 0.002 * wave(PULSE_HZ))


def moving(channels, lights):
    # The light follows the acceleration by 50 ms.
    acc_g = GRAVITY + np.outer(wave(MOTION_HZ, TIME_S + 0.05), (0.8, 0.3, 0))
    ppg = Series(TIME_S, np.column_stack(channels), lights=lights)
    return Recording(ppg=ppg, acc_g=Series(TIME_S, acc_g))


def swings(ppg, rate_hz):
    """The complex amplitude of each light's logarithm, over the last 20 s."""
    time_s, logs = ppg.time_s[-2000:], np.log(ppg.values[-2000:])
    return 2 * np.exp(-2j * np.pi * rate_hz * time_s) @ (logs - logs.mean(0)) / len(time_s)


@pytest.mark.parametrize(
    ("channels", "lights"),
    [((INFRARED, RED), ("ir", "red")), ((GREEN, RED, INFRARED), ("green", "red", "ir"))],
)
def test_each_light_keeps_its_swings_and_its_level(switch_on, channels, lights):
    ppg = recorded_lights(switch_on(moving(channels, lights)), 25)
    motion, pulse = swings(ppg, MOTION_HZ), swings(ppg, PULSE_HZ)
    assert abs(motion[0]) == pytest.approx(MOTION, rel=0.003)
    assert motion[1] / motion[0] == pytest.approx(1.1, abs=0.001)
    assert np.abs(pulse) == pytest.approx([PULSE, 0.4 * PULSE], rel=0.02)
    assert ppg.values[-1, 1] / ppg.values[-1, 0] == pytest.approx(0.6, rel=0.01)


def test_lights_with_no_level_keep_their_proportion(switch_on):
    channels = INFRARED - INFRARED.mean(), RED - RED.mean()
    motion = swings(recorded_lights(switch_on(moving(channels, ("ir", "red"))), 25), MOTION_HZ)
    assert motion[1] / motion[0] == pytest.approx(1.1 * 0.6, rel=0.01)


@pytest.mark.parametrize("lights", [(), ("red",)])
def test_a_derived_red_has_half_of_every_swing(switch_on, lights):
    ppg = recorded_lights(switch_on(moving([INFRARED], lights)), 35)
    motion, pulse = swings(ppg, MOTION_HZ), swings(ppg, PULSE_HZ)
    assert motion[1] / motion[0] == pytest.approx(0.5, abs=0.01)
    assert pulse[1] / pulse[0] == pytest.approx(0.5, abs=0.03)


def test_a_derived_red_leaves_the_rates_as_they_are():
    recording = workout(slipping=True).with_ppg_channels(1)
    lit, dark = (simulate(recording, models=load_models(policy=each)) for each in POLICIES)
    assert lit.bpm[75:280] == pytest.approx(dark.bpm[75:280], abs=1)


def test_a_derived_red_reads_as_a_healthy_finger(switch_on):
    ppg = recorded_lights(switch_on(settings=FINGER), 40)
    recording = Recording(ppg=replace(ppg, lights=("ir", "red")), acc_g=resting(40).acc_g)
    spo2 = replay(recording).spo2[20:]
    assert ((spo2 >= 95) & (spo2 <= 100)).all()


@pytest.mark.parametrize("absent", [np.nan, 0])
def test_a_red_that_is_mostly_absent_plays_where_it_is_there(switch_on, absent):
    red = np.where((TIME_S < 0.1) | (np.abs(TIME_S - 21.5) < 1.5) | (TIME_S > 39.9), RED, absent)
    ppg = recorded_lights(switch_on(moving((INFRARED, red), ("ir", "red"))), 30)
    lit = np.isfinite(ppg.values[:, 1])
    assert 20 < ppg.time_s[lit][0] < 21.3
    assert ppg.time_s[lit][-1] == pytest.approx(23, abs=0.05)
    assert np.std(np.log(ppg.values[lit, 1])) == pytest.approx(1.1 * MOTION / 2**0.5, rel=0.05)


@pytest.mark.parametrize("value", [70_000, 2**18 - 1])
def test_a_stuck_or_clipped_red_is_flat(switch_on, value):
    recording = moving((INFRARED, np.full_like(RED, value)), ("ir", "red"))
    infrared, red = np.ptp(recorded_lights(switch_on(recording), 5).values[-300:], axis=0)
    assert red == 0 < infrared


@pytest.mark.parametrize("value", [np.nan, 0, 12])
def test_a_dead_red_gives_no_light_and_infrared_reads_on(switch_on, value):
    ppg = resting(40).ppg
    dead = np.column_stack([ppg.values[:, 0], np.full(len(ppg), value)])
    recording = replace(resting(40), ppg=Series(ppg.time_s, dead, lights=("ir", "red")))
    readings = switch_on(recording, settings=FINGER).run()
    assert set(readings.status[15:]) == {"ok"}
    assert np.isnan(readings.spo2).all()


@pytest.mark.parametrize(("clone", "setting"), [(0, False), (1, True), (1, False)])
def test_the_probes_follow_the_led_that_is_truly_red(switch_on, clone, setting):
    device = switch_on(settings=Settings(swap_red_infrared=setting))
    device.inject("swapped_leds", clone)
    device.listen(20)
    assert device.probe("red_led_ma") == pytest.approx(0 if clone == setting else 10)
    device.ask(usb.set_raw(usb.Raw.RED))
    before_mc = device.probe("red_led_charge_mc")
    device.listen(5)
    assert device.probe("red_led_ma") == pytest.approx(10)
    mean_ma = (device.probe("red_led_charge_mc") - before_mc) / 5
    assert mean_ma == pytest.approx(10 * 118e-6 * 400, rel=0.02)
