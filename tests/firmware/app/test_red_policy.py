"""The policy decides when the device lights red."""

import numpy as np
import pytest

from steadybeat import Settings, Simulator, SteadybeatError, load_models, simulate
from steadybeat.files.shipped import MODELS
from steadybeat.models.policy.device_file import read_device
from steadybeat.signals.scoring import score
from steadybeat.signals.synthetic import workout
from support.lights import wrist
from support.pomdps import PLANT
from support.released import RELEASE
from support.signals import LEVEL, clock, wave, worn


def walker(start_s, end_s):
    time_s = clock(60)
    shake_g = 0.3 * wave(time_s, 55, (0.6, 1)) * ((time_s > start_s) & (time_s < end_s))
    return worn(time_s, LEVEL + 200 * wave(time_s, 75), shake_g)


def is_lit_at(device, time_s):
    device.advance(time_s - device.time_s)
    return device.probe("red_led_ma") > 0


@pytest.mark.parametrize("start_s", [30.0, 30.3, 30.6, 30.8, 30.95])
def test_red_is_dark_at_rest_and_lit_within_two_seconds_of_motion(start_s):
    device = Simulator(walker(start_s, 45))
    device.advance(start_s)
    assert device.probe("red_led_charge_mc") == 0
    assert all(is_lit_at(device, time_s) for time_s in np.arange(start_s + 2, 45))
    assert not any(is_lit_at(device, time_s) for time_s in range(48, 60))


def test_on_a_finger_red_is_lit_at_rest_for_oxygen():
    still = walker(99, 99)
    assert np.isfinite(simulate(still, settings=Settings(placement="finger")).spo2[10:]).all()
    assert np.isnan(simulate(still).spo2).all()


@pytest.mark.parametrize(
    "policy", [RELEASE / "policy-default.json", RELEASE / "policy-fft.json", "fft", "paper-a"]
)
def test_a_policy_that_says_nothing_of_red_never_lights_it(policy):
    device = Simulator(walker(10, 60), models=load_models(policy=policy))
    device.run()
    assert device.probe("red_led_charge_mc") == 0 < device.probe("pulse_led_charge_mc")


def test_an_action_that_keeps_the_estimator_keeps_red_too(cli, tmp_path):
    text = (MODELS / "fft.toml").read_text()
    (tmp_path / "lit.toml").write_text(text.replace('= "walk"\n', '= "walk"\nred = true\n'))
    assert cli("policy", "solve", tmp_path / "lit.toml", "-o", tmp_path / "lit.json").status == 0
    device = Simulator(workout(), models=load_models(policy=tmp_path / "lit.json"))
    assert not is_lit_at(device, 60)
    assert all(is_lit_at(device, time_s) for time_s in range(100, 138))
    assert not is_lit_at(device, 220)


def test_only_a_heart_rate_policy_has_a_red_led(tmp_path):
    path = tmp_path / "plant.toml"
    path.write_text(PLANT.read_text().replace("[actions.water]", "[actions.water]\nred = true"))
    with pytest.raises(SteadybeatError, match=r"`actions\.water\.red` needs .*`estimator`"):
        read_device(path)


@pytest.mark.parametrize("seed", range(3))
def test_the_device_gains_as_replay_does(seed):
    moving = wrist(seed=seed)
    error_bpm, ok = moving.figures(simulate(moving.recording))
    assert error_bpm < 3 and ok > 0.7


def test_the_demo_shows_the_gain(cli, tmp_path):
    recording = workout(slipping=True)
    both = score(simulate(recording), recording.reference_bpm)
    assert both.mae < 0.5 and both.ok.mean() > 0.97
    outcome = cli("demo", "--report", tmp_path / "demo.html")
    for text in (" ".join(outcome.err.split()), (tmp_path / "demo.html").read_text("utf-8")):
        assert "With infrared alone the rate is 6." in text
        assert f"makes that {both.mae:.1f} BPM" in text
