"""Off the skin the pulse sensor sleeps, and on it, it does not."""

from dataclasses import replace

import numpy as np
import pytest

from finger_sets import MIMIC_AF, load_mimic
from max30102_logs import LOGS, RATE_HZ, recordings
from steadybeat.device.protocol import usb
from steadybeat.device.protocol.payloads import PLACEMENTS, Settings
from steadybeat.device.simulator import Simulator
from steadybeat.signals.recording import Recording, Series
from support.device import GRAVITY, RESTING_BPM, resting, series_of
from support.needs import need_data

# A real unworn sensor under a lamp showed a flicker of 8 counts. docs/status.md says how much more
# can pass for a pulse.
PLACES = {
    "in the air": {"off_skin": 1},
    "on a white desk": {"on_desk": 1},
    "on a dark desk": {"on_desk": 0.25},
    "under a lamp": {"off_skin": 1, "lamp_100hz": 8, "pulse_clock_error": 0.005},
    "under another lamp": {"on_desk": 1, "lamp_120hz": 2000},
    "in the sun": {"off_skin": 1, "sunlight": 1},
}
TIME_S = np.arange(90_001) / 100


def put(device, place, there=True):
    for fault, amount in PLACES[place].items():
        device.inject(fault, amount * there)


def led_ma(device, spans, span_s=30):
    """The mean in each of these spans of time."""
    charges_mc = [device.probe("pulse_led_charge_mc")]
    for _ in range(spans):
        device.advance(span_s)
        charges_mc.append(device.probe("pulse_led_charge_mc"))
    return np.diff(charges_mc) / span_s


def wearer(has_pulse, moves=None):
    """Skin's slow changes throughout, with a pulse and a swinging arm at those times."""
    beat = 2 * np.pi * RESTING_BPM / 60 * TIME_S
    rng = np.random.default_rng(0)
    skin = 110_000 + np.cumsum(rng.normal(0, 2, len(TIME_S))) + rng.normal(0, 5, len(TIME_S))
    pulse = 250 * has_pulse * (np.sin(beat) + 0.45 * np.sin(2 * beat - 0.9))
    swing = 0 * TIME_S if moves is None else 0.3 * moves * np.sin(2 * np.pi * 1.7 * TIME_S)
    return Recording(
        ppg=Series(TIME_S, skin - pulse), acc_g=Series(TIME_S, np.add(GRAVITY, swing[:, None]))
    )


def first_ok_s(readings):
    return readings.time_s[readings.status == "ok"][0]


@pytest.mark.parametrize("worn_first_s", [0, 20])
@pytest.mark.parametrize("placement", PLACEMENTS)
@pytest.mark.parametrize("place", PLACES)
def test_after_a_minute_off_the_skin_the_leds_take_under_a_tenth_of_a_milliampere(
    place, placement, worn_first_s
):
    device = Simulator(resting(), settings=Settings(placement=placement), loop=True)
    device.advance(worn_first_s)
    put(device, place)
    device.advance(60)
    assert led_ma(device, 20).max() < 0.1


@pytest.mark.parametrize("place", PLACES)
def test_it_says_no_contact_throughout_its_tries(switch_on, place):
    device = switch_on(loop=True)
    put(device, place)
    assert "ok" not in device.readings(50).status
    sampling_s = device.probe("pulse_sampling_s")
    readings = device.readings(120)
    assert set(readings.status) == {"no_contact"} and np.isnan(readings.bpm).all()
    assert 12 < device.probe("pulse_sampling_s") - sampling_s < 40


@pytest.mark.parametrize("place", ["in the air", "on a white desk", "in the sun"])
def test_it_is_ok_within_15_s_of_being_put_on_at_any_moment(place):
    # It falls asleep, and begins and ends its tries, just after a whole second.
    for off_s in np.add.outer(np.arange(90), [0.02, 0.06]).ravel():
        device = Simulator(resting())
        put(device, place)
        device.advance(off_s)
        put(device, place, there=False)
        assert first_ok_s(device.run()) - off_s <= 15, off_s


@pytest.mark.parametrize("away_s", np.arange(0.05, 0.7, 0.04))
def test_a_sensor_that_lifts_for_a_moment_is_soon_back(device, away_s):
    device.inject("off_skin")
    device.advance(away_s)
    device.clear("off_skin")
    device.assert_recovers(within_s=0 if away_s < 0.2 else 10)


@pytest.mark.parametrize("fault", ["bus_errors", "short_reads"])
def test_a_noisy_bus_does_not_wake_it(fault):
    device = Simulator(wearer(has_pulse=False))
    device.inject("off_skin")
    device.advance(60)
    device.inject(fault, 0.02)
    before_mc = device.probe("pulse_led_charge_mc")
    assert set(device.run().status) == {"no_contact"}
    assert (device.probe("pulse_led_charge_mc") - before_mc) / 840 < 0.05


@pytest.mark.parametrize("change", [-0.8, -0.83, -0.85, -0.87, -0.9, 0.4])
@pytest.mark.parametrize("place", ["in the air", "on a white desk", "in the sun"])
def test_skin_of_any_brightness_is_found_when_a_hand_puts_it_on(place, change):
    for on_s in (100, 110, 150, 172):  # asleep, and in a try
        device = Simulator(wearer(has_pulse=True, moves=abs(TIME_S - on_s) < 1))
        put(device, place)
        device.advance(on_s)
        put(device, place, there=False)
        device.inject("light_change", change)
        assert first_ok_s(device.run()) - on_s <= 15, on_s


def test_bright_skin_is_told_from_sunlight_with_no_motion():
    device = Simulator(resting())
    put(device, "in the sun")
    device.advance(70)
    put(device, "in the sun", there=False)
    device.inject("light_change", 1)
    assert first_ok_s(device.run()) <= 85


def test_a_strap_that_slips_onto_dim_skin_is_tried_at_once():
    device = Simulator(wearer(has_pulse=True, moves=abs(TIME_S - 30) < 3))
    device.advance(30)
    device.inject("light_change", -0.82)
    assert set(device.run().status[15:]) == {"ok"}


@pytest.mark.parametrize("share", [0.14, 0.15, 0.16])
def test_at_the_edge_of_looking_uncovered_it_does_not_wake_and_sleep_by_turns(share):
    device = Simulator(wearer(has_pulse=False, moves=True))
    device.inject("on_desk", share)
    device.advance(60)
    assert led_ma(device, 10).max() < 0.1


def test_carried_through_the_air_it_sleeps_too():
    device = Simulator(wearer(has_pulse=True, moves=True))
    device.inject("off_skin")
    device.advance(60)
    assert led_ma(device, 10).max() < 0.1


@pytest.mark.parametrize("pulse_from_s", [60, 100, 200, 700])
def test_a_still_wearer_with_a_poor_signal_gets_further_tries(pulse_from_s):
    readings = Simulator(wearer(has_pulse=pulse_from_s < TIME_S)).run()
    assert readings.status[54] == "no_contact"
    assert 0 < first_ok_s(readings) - pulse_from_s < min(pulse_from_s, 135)
    assert set(readings.status[readings.time_s > pulse_from_s + 135]) == {"ok"}


def test_motion_alone_wakes_it():
    readings = Simulator(wearer(has_pulse=TIME_S > 300, moves=abs(TIME_S - 301) < 1)).run()
    assert first_ok_s(readings) < 315


def test_a_moving_wearer_with_no_pulse_is_never_given_up():
    readings = Simulator(wearer(has_pulse=False, moves=True)).run()
    assert "no_contact" not in readings.status


def test_a_still_wearer_whose_pulse_fades_is_given_ten_minutes():
    statuses = Simulator(wearer(has_pulse=TIME_S < 30)).run().status
    assert "no_contact" not in statuses[:620] and statuses[-1] == "no_contact"


def test_a_recording_wakes_it_and_keeps_a_poor_signal_whole(switch_on):
    device = switch_on(wearer(has_pulse=False))
    assert device.readings(50).status[-1] == "no_contact"
    device.ask(usb.set_raw(usb.Raw.ON))
    time_s = series_of("ppg", device.listen(70)).time_s
    assert np.ptp(time_s) > 68 and np.diff(time_s).max() < 0.015


@pytest.mark.parametrize("name", ["ambicsv", "whitecoverlay"])
def test_it_sleeps_on_a_real_chips_light_from_no_skin(name):
    need_data(LOGS)
    (log,) = (each for each in recordings() if name in each.name)
    counts = np.pad(log.ppg.values[RATE_HZ:], ((0, 400 * RATE_HZ), (0, 0)), "reflect")
    ppg = Series.at_rate(counts, RATE_HZ, lights=log.ppg.lights)
    device = Simulator(replace(wearer(has_pulse=False), ppg=ppg))
    device.advance(60)
    assert led_ma(device, 10).max() < 0.1


@pytest.mark.filterwarnings("ignore:.*no acceleration")
def test_still_patients_in_fibrillation_are_seldom_given_up():
    need_data(MIMIC_AF)
    runs = [Simulator(finger.recording).run() for finger in load_mimic()]
    statuses = np.concatenate([run.status for run in runs if np.mean(run.status == "ok") < 0.5])
    assert len(statuses) > 10_000 and np.mean(statuses == "no_contact") < 0.005
