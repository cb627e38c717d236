import json
import zipfile

import numpy as np
import pytest

from steadybeat import Recording
from steadybeat.pipeline.baselines import stored
from steadybeat.recordings.writer import write
from steadybeat.research.lab.lstm import sets
from steadybeat.research.lab.lstm.inputs import labelled_windows, oversampled, windows_at
from steadybeat.research.lab.lstm.model import SHAPES, load_lstm
from steadybeat.signals.synthetic import workout
from support.needs import need_data, need_module


def test_the_layers_have_the_parameters_of_the_papers_table():
    counts = dict.fromkeys(["dense", "norm", "lstm1", "lstm2", "output"], 0)
    for name, shape in SHAPES.items():
        counts[name.partition("_")[0]] += np.prod(shape)
    assert list(counts.values()) == [128, 128, 8320, 8320, 99]


def test_a_window_is_thinned_centred_and_its_ppg_scaled():
    recording = workout().with_ppg_channels(1)
    windows, whole = windows_at(workout(), np.array([2, 150]))
    acc_g, ppg = (each.values[14710:15001:10] for each in (recording.acc_g, recording.ppg))
    expected = np.column_stack([acc_g - acc_g.mean(axis=0), (ppg - ppg.mean()) / ppg.std()])
    assert whole.tolist() == [False, True]
    assert windows[1] == pytest.approx(expected, abs=1e-5)


def test_oversampling_evens_the_classes_and_drops_nothing():
    answers = np.array([0] * 7 + [1] * 2 + [2] * 3)
    rows = oversampled(answers)
    assert np.bincount(answers[rows]).tolist() == [7, 7, 7] and set(rows) == set(range(12))


def test_a_spike_is_removed_and_nothing_else():
    values = np.sin(np.arange(400) / 20)[:, None]
    values[100], values[200] = 50, np.nan
    assert np.flatnonzero(np.isnan(sets.without_spikes(values))).tolist() == [100, 200]


def test_the_papers_set_loads_in_its_published_folders_too(cli, tmp_path):
    archive = need_data(sets.BIAGETTI)
    with zipfile.ZipFile(tmp_path / "mmc1.zip", "w") as published:
        for name in archive.find(r"S\d_(step|squat).*\.mat"):
            published.writestr("PPG_ACC_dataset/" + name.replace("_", "/", 1), archive.read(name))
    sessions = sets.load_sessions("biagetti", tmp_path / "mmc1.zip")
    found = [(s.subject, s.stretches[0].label, len(labelled_windows(s)[0])) for s in sessions]
    assert found == [("biagetti/03", "step", 39), ("biagetti/06", "squat", 30)]
    gravity_g = np.nanmean(np.linalg.norm(sessions[0].recording.acc_g.values, axis=1))
    assert gravity_g == pytest.approx(1, abs=0.1)
    cli("lab", "score", "lstm", "--dataset", "biagetti").refused("squat or step")


def test_the_split_is_the_papers_five_and_two():
    sessions = [sets.Session(f"biagetti/0{number}", None, ()) for number in range(1, 8)]
    assert sets.training_part(sessions) == sessions[:5]


def test_it_is_scored_on_unseen_subjects_beside_the_device(cli):
    need_data(sets.BAMI_UNCUT)
    result = json.loads(cli("lab", "score", "lstm", "--json").out)
    scored = {name for name in result["lstm"] if "/" in name}
    assert len(scored) == 7 and not scored & set(load_lstm().trained_on)
    assert result["lstm"]["mean recall"] > 0.85 and result["device"]["mean recall"] > 0.7


def test_the_command_follows_an_unseen_subjects_protocol(cli, tmp_path):
    archive = need_data(sets.BAMI_UNCUT)
    (tmp_path / "20.mat").write_bytes(archive.read(archive.find(r"Subject_20\.mat")[0]))
    rows = cli("lab", "lstm", tmp_path / "20.mat").out.splitlines()
    assert [rows[i] for i in (1, 40, 120, 300)] == ["1,", "40,rest", "120,walk", "300,run"]


def test_a_file_with_no_acceleration_is_refused(cli, tmp_path):
    write(Recording(ppg=workout().ppg), tmp_path / "ppg.csv")
    cli("lab", "lstm", tmp_path / "ppg.csv").refused("acc_x")


def test_labels_that_would_break_the_csv_are_refused(cli, tmp_path):
    fields = json.loads(stored.shipped_path("lstm").read_text()) | {"labels": ["a,b", "c", "d"]}
    (tmp_path / "model.json").write_text(json.dumps(fields))
    cli("lab", "lstm", "any.csv", "--model", tmp_path / "model.json").refused("labels")


def test_numpy_keras_and_tflite_micro_agree_on_a_trained_network():
    tf = need_module("tensorflow", "tensorflow")
    need_module("tflite_micro", "tflite-micro")
    from steadybeat.research.lab.lstm import conversion, training

    stretches = [sets.Stretch(*each) for each in [("a", 0, 9), ("b", 80, 99), ("c", 170, 179)]]
    session = sets.Session("synthetic", workout(), tuple(stretches))
    tf.config.run_functions_eagerly(True)  # tracing takes far longer than one batch
    try:
        model = training.fit([session], epochs=1, seed=0)
    finally:
        tf.config.run_functions_eagerly(False)
    windows = labelled_windows(session)[0]
    keras = training.network()
    keras.set_weights(list(model.weights.values()))
    assert model.scores(windows) == pytest.approx(keras(windows).numpy(), abs=1e-4)

    # Two steps convert in a fraction of the time that thirty take.
    short, shipped = np.ascontiguousarray(windows[:, :2]), load_lstm()
    scores, arena_bytes = conversion.run_on_micro(conversion.to_tflite(shipped, steps=2), short)
    assert scores == pytest.approx(shipped.scores(short), abs=1e-4) and arena_bytes > 0
