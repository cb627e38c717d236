from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit

from steadybeat import Recording, Series, SteadybeatError, _core, replay
from steadybeat.models.tracker import FIXED_POINT, ONE, load_tracker_model
from steadybeat.pipeline.samples import to_samples
from steadybeat.research.datasets import heart, wisdm
from steadybeat.research.training.tracker.calibration import Outcomes, calibrated
from steadybeat.research.training.tracker.fit import scene_maker
from steadybeat.research.training.tracker.optimiser import Soap
from steadybeat.signals.synthetic import RATE_HZ, workout
from support.needs import need_data, need_module


def as_in_training(model, bins, window):
    """The rate and the confidence in each second, from the trainer's own forward pass."""
    tf = need_module("tensorflow", "'.[train]'")
    from steadybeat.research.training.tracker.network import Network

    arrays = dict(model.arrays) | {name: model.arrays[name] / ONE for name in FIXED_POINT}
    network = Network(arrays | {"jump": np.log(model.arrays["jump"])})
    window = tf.cast(window[None], tf.float32) / ONE
    logits, hidden = network._evidence(bins[None], window)
    _, bpm, odds = network._track(tf.nn.softmax(logits), hidden, window)
    return bpm[0].numpy(), tf.sigmoid(odds)[0].numpy()


def test_what_training_differentiates_is_what_the_core_runs():
    whole, onset = workout(), slice(55 * RATE_HZ, 95 * RATE_HZ)
    ppg, acc_g = (Series.at_rate(each.values[onset], RATE_HZ) for each in (whole.ppg, whole.acc_g))
    recording = Recording(ppg=ppg, acc_g=acc_g)
    bins, window = _core.tracker_features(to_samples(recording))
    model = load_tracker_model()
    bpm, confidence = as_in_training(model, bins, window)
    core = _core.tracker_cues(to_samples(recording), model.to_core())[-len(bins) :]
    assert core[:, 0] == pytest.approx(bpm, abs=0.3)
    assert expit(core[:, 1]) == pytest.approx(confidence, abs=0.03)


def test_the_correction_that_training_fits_is_the_one_that_the_core_applies():
    model, recording = load_tracker_model(), workout(slipping=True).with_ppg_channels(1)
    cues = _core.tracker_cues(to_samples(recording), model.to_core())[3:, 1:]
    *weights, bias = model.arrays["calibration"]
    confidence = replay(recording, method="tracker").confidence[3:]
    free = confidence != 0.5  # not held down by other evidence
    assert np.sum(confidence[free] < 0.95) > 10
    assert confidence[free] == pytest.approx(
        expit(cues[:, 0] + cues @ weights + bias)[free], abs=0.002
    )


def test_an_overconfident_network_is_corrected_toward_doubt():
    rng = np.random.default_rng(0)
    cues = rng.normal(0, 2, (20_000, len(load_tracker_model().arrays["calibration"]) - 1))
    right = rng.random(len(cues)) < expit(0.5 * cues[:, 0] + 0.8 * cues[:, 1])
    model = calibrated(load_tracker_model(), [Outcomes("one", cues, right)])
    assert model.arrays["calibration"] == pytest.approx([-0.5, 0.8, 0, 0, -np.log(1.2)], abs=0.06)


def test_the_optimiser_is_not_slowed_by_correlated_inputs():
    rng = np.random.default_rng(0)
    inputs = rng.normal(size=(500, 1)) + 0.03 * rng.normal(size=(500, 6))
    true, weights, optimiser = rng.normal(size=(3, 6)), np.zeros((3, 6)), Soap(3, 6)
    for step in range(300):
        gradient = (weights - true) @ inputs.T @ inputs
        weights -= 0.1 * (1 - step / 300) * optimiser.direction(gradient)
    assert weights == pytest.approx(true, abs=0.05)


def test_a_newly_trained_model_learns_and_replays_without_compiling(cli, tmp_path):
    need_module("tensorflow", "'.[train]'")
    need_data(heart.SPC_RUNNING)
    need_data(wisdm.SOURCE)
    path = tmp_path / "mine.json"
    left_out = [f"--without={name}" for name in heart.HEART_DATASETS[1:]]
    assert cli("train", "tracker", "--steps", 40, "-o", path, *left_out).status == 0
    assert load_tracker_model(path).trained_on == ("spc-running",)
    assert load_tracker_model(path).arrays["calibration"].all()
    mine, shipped = replay(workout(), tracker_model=path), replay(workout())
    assert 0 < np.nanmedian(np.abs(mine.bpm - shipped.bpm)) < 5


def test_training_refuses_before_it_starts(cli, tmp_path):
    need_module("tensorflow", "'.[train]'")
    cli("train", "tracker", "-o", tmp_path / "no" / "model.json").refused("does not exist")
    cli("train", "tracker", "-o", tmp_path / "m.json", "--without", "bami").refused("bami1")


def test_a_reference_that_is_no_heart_rate_is_refused():
    recording = workout()
    in_ms = replace(recording, reference_bpm=60_000 / recording.reference_bpm)
    with pytest.raises(SteadybeatError, match="no heart rate in beats a minute"):
        scene_maker([heart.Trial("own", "me", in_ms)], [])
