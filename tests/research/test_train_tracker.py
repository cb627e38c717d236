import numpy as np
import pytest

from steadybeat import Recording, Series, _core, replay
from steadybeat.models.tracker import FIXED_POINT_SHAPES, ONE, load_tracker_model
from steadybeat.pipeline.samples import to_samples
from steadybeat.research.datasets import heart, wisdm
from steadybeat.signals.synthetic import RATE_HZ, workout
from support.needs import need_data, need_module


def as_in_training(model, bins, window):
    """The rate and the confidence in each second, from the trainer's own forward pass."""
    tf = need_module("tensorflow", "'.[train]'")
    from steadybeat.research.training.tracker.network import Network

    arrays = dict(model.arrays) | {name: model.arrays[name] / ONE for name in FIXED_POINT_SHAPES}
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
    bpm, confidence = as_in_training(load_tracker_model(), bins, window)
    core = replay(recording, method="tracker")
    assert core.bpm[-len(bins) :] == pytest.approx(bpm, abs=0.3)
    assert core.confidence[-len(bins) :] == pytest.approx(confidence, abs=0.03)


def test_a_newly_trained_model_learns_and_replays_without_compiling(cli, tmp_path):
    need_module("tensorflow", "'.[train]'")
    need_data(heart.SPC_RUNNING)
    need_data(wisdm.SOURCE)
    path = tmp_path / "mine.json"
    left_out = [f"--without={name}" for name in heart.HEART_DATASETS[1:]]
    assert cli("train", "tracker", "--steps", 40, "-o", path, *left_out).status == 0
    assert load_tracker_model(path).trained_on == ("spc-running",)
    mine, shipped = replay(workout(), tracker_model=path), replay(workout())
    assert 0 < np.nanmedian(np.abs(mine.bpm - shipped.bpm)) < 5


def test_training_refuses_before_it_starts(cli, tmp_path):
    need_module("tensorflow", "'.[train]'")
    cli("train", "tracker", "-o", tmp_path / "no" / "model.json").refused("does not exist")
    cli("train", "tracker", "-o", tmp_path / "m.json", "--without", "bami").refused("bami1")
