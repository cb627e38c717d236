from dataclasses import replace

import numpy as np
import pytest

from steadybeat.device.image.activity import render
from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.classify import classify
from steadybeat.recordings.writer import write
from steadybeat.research.training.activity import examples
from steadybeat.research.training.activity.bouts import OWN, split_own
from steadybeat.research.training.activity.train import train_activity
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Series
from support.micro import micro_scores
from support.motion import workout
from support.needs import need_module


@pytest.fixture
def tensorflow(monkeypatch):
    monkeypatch.setitem(examples._EXAMPLES, OWN, 1000)
    return need_module("tensorflow", "'.[train]'")


def test_a_model_trained_on_own_labels_follows_them(tensorflow, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    recording = workout(seconds=30)
    labels = recording.activity
    write(replace(recording, activity=Series(labels.time_s, 3 - labels.values)), "mine.csv")
    trained = cli("train", "activity", "mine.csv", "--no-public")
    assert "Mean recall on held-out data: 100.0%" in trained.out
    rows = cli("classify", "mine.csv", "--activity-model", "activity.tflite").out.splitlines()
    assert rows[15::30] == ["15,run", "45,walk", "75,stand", "105,sit"]


def test_the_core_runs_a_nine_axis_model_and_a_seed_repeats_it(tensorflow):
    recording = workout(seconds=30, nine_axes=True)
    model, again = (train_activity([recording], public=False, axes=9, steps=400) for _ in range(2))
    assert model.content == again.content
    assert model.needs_gyro_and_mag
    assert [layer.weights.shape for layer in model.layers] == [(20, 54), (10, 20), (4, 10)]
    assert classify(recording, model).activity[[75, 105]].tolist() == ["walk", "run"]
    assert "FeatureSet::kPaper" in render(model)

    inputs = np.random.default_rng(0).integers(-128, 128, (1000, 54), np.int8)
    np.testing.assert_array_equal(model.to_core().scores(inputs), micro_scores(model, inputs))
    with pytest.raises(SteadybeatError, match="gyroscope"):
        classify(workout(), model)


def test_export_refuses_the_converters_default_of_per_channel_weights(tensorflow, activity_model):
    tf = tensorflow
    rng = np.random.default_rng(0)
    kernel = rng.normal(size=(28, 4)).astype(np.float32)
    network = tf.function(lambda x: tf.matmul(x, kernel), autograph=False)
    graph = network.get_concrete_function(tf.TensorSpec((1, 28)))
    converter = tf.lite.TFLiteConverter.from_concrete_functions([graph], tf.Module())
    converter.optimizations = [tf.lite.Optimize.DEFAULT]
    converter.representative_dataset = lambda: [[kernel.T[:1]]]
    converter.inference_input_type = converter.inference_output_type = tf.int8
    with pytest.raises(SteadybeatError, match="per channel"):
        render(replace(activity_model, content=converter.convert()))


def test_own_recordings_are_split_in_time_and_unlabelled_parts_are_left_out():
    recording = workout(seconds=10)
    labels = Series(np.array([0, 10, 20]), np.array([0, np.nan, 2]))
    split = split_own([replace(recording, activity=labels)], nine_axes=False)

    def spans(bouts):
        return [(b.label, round(b.recording.start_s), round(b.recording.duration_s)) for b in bouts]

    assert spans(split.training) == [("sit", 0, 8), ("walk", 20, 16)]
    assert spans(split.held_out) == [("sit", 8, 2), ("walk", 36, 4)]


@pytest.mark.parametrize(
    ("recording", "flags", "word"),
    [
        (replace(workout(), activity=None), [], "no activity labels"),
        (workout(ACTIVITIES[:3]), [], "too little of: run"),
        (workout(), ["--axes", 9], "gyroscope"),
        (workout(), ["--axes", 6], "not 6"),
    ],
)
def test_what_cannot_be_trained_on_is_refused(tensorflow, cli, tmp_path, recording, flags, word):
    source, output = tmp_path / "mine.csv", tmp_path / "mine.tflite"
    write(recording, source)
    cli("train", "activity", source, "--no-public", "-o", output, *flags).refused(word)
    assert not output.exists()


def test_missing_data_sets_are_named_with_where_to_get_them(tensorflow, cli, tmp_path):
    cli("train", "activity", "--data", tmp_path, "-o", tmp_path / "m").refused("dsads", "https://")


def test_a_model_is_never_replaced_unasked(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "activity.tflite").write_bytes(b"precious")
    cli("train", "activity").refused("exists", "-o")
    assert (tmp_path / "activity.tflite").read_bytes() == b"precious"
