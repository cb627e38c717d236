import json
from dataclasses import replace

import numpy as np
import pytest

import max30102_logs
from steadybeat import Recording, Series
from steadybeat.models.bundle import load_models
from steadybeat.pipeline.baselines import stored
from steadybeat.recordings.writer import write
from steadybeat.research.datasets import galaxy
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.lab.noisy.choices import SHIPPED, Recipe
from steadybeat.research.lab.noisy.corpus import corpus_of
from steadybeat.research.lab.noisy.epochs import epochs_of
from steadybeat.research.lab.noisy.model import load_trees, mark
from steadybeat.signals.synthetic import workout
from support.needs import need_data, need_module


@pytest.fixture
def learning():
    return need_module("steadybeat.research.lab.noisy.learning", "scikit-learn")


@pytest.fixture(scope="module")
def watch():
    need_data(galaxy.GALAXY)
    return corpus_of([(visit.trial, visit.treadmill_from_s) for visit in galaxy.load()])


def shaken(rate_hz=50):
    """Synthetic: a minute of pulse whose third epoch is shaken."""
    time_s = np.arange(60 * rate_hz) / rate_hz
    beat = 2 * np.pi * 1.2 * time_s
    jolts = np.interp(time_s, np.arange(0, 60, 0.4), np.random.default_rng(0).normal(0, 4, 150))
    ppg = np.sin(beat) + 0.4 * np.sin(2 * beat - 0.9) + jolts * (time_s // 10 == 2)
    return Recording(ppg=Series(time_s, ppg))


@pytest.mark.parametrize("rate_hz", [10, 25, 400])
def test_the_command_marks_the_shaken_epoch_of_a_file_with_no_acceleration(rate_hz, cli, tmp_path):
    write(shaken(rate_hz), tmp_path / "ppg.csv")
    header, *rows = cli("lab", "noisy", tmp_path / "ppg.csv").out.splitlines()
    assert header == "start_s,end_s,noisy,score"
    expected = [f"{start},{start + 10},{int(start == 20)}" for start in range(0, 60, 10)]
    assert [row.rpartition(",")[0] for row in rows] == expected


def test_unit_level_and_polarity_change_no_input():
    ppg = shaken().ppg
    other = epochs_of(Recording(ppg=Series(ppg.time_s, 1e5 - 300 * ppg.values)))
    for name, inputs in epochs_of(shaken()).inputs.items():
        assert other.inputs[name] == pytest.approx(inputs, abs=1e-6)


@pytest.mark.parametrize("fault", [7.0, np.nan])
@pytest.mark.parametrize("rows", [slice(1990, 2510), slice(None)])
def test_a_flat_or_missing_epoch_is_noisy(fault, rows):
    recording = shaken()
    recording.ppg.values[rows] = fault
    assert mark(recording, load_trees()).score[4] == 1


def test_less_than_an_epoch_is_refused(cli, tmp_path):
    write(Recording(ppg=Series.at_rate(np.sin(np.arange(200) / 3), 25)), tmp_path / "short.csv")
    cli("lab", "noisy", tmp_path / "short.csv", "-o", tmp_path / "out.csv").refused("10 s")
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("field", ["right", "feature", "roots"])
def test_trees_that_loop_or_point_outside_are_refused(field, cli, tmp_path):
    fields = json.loads(stored.shipped_path("noisy").read_text())
    fields[field][0] = 0 if field == "right" else 10**6
    (tmp_path / "model.json").write_text(json.dumps(fields))
    cli("lab", "noisy", "any.csv", "--model", tmp_path / "model.json").refused("damaged")


@pytest.mark.parametrize("learner", ["random-forest", "extra-trees", "boosting"])
def test_stored_trees_score_as_scikit_learn_does(learner, learning, tmp_path):
    inputs = np.random.default_rng(0).standard_normal((300, 5))
    is_noisy = inputs[:, 1] + inputs[:, 3] ** 2 > 2
    fitted = learning.grow(Recipe("features", learner, "weights"), inputs[:150], is_noisy[:150], 0)
    (tmp_path / "model.json").write_text(learning.trees_of(fitted, "features").to_json())
    scores = load_trees(tmp_path / "model.json").scores(inputs)
    assert scores == pytest.approx(fitted.predict_proba(inputs)[:, 1], abs=1e-4)


@pytest.mark.parametrize("rare_label", [True, False])
def test_smote_evens_the_classes_with_new_points_between_rare_ones(rare_label, learning):
    line = np.arange(10.0)[:, None] * [1, 2]
    inputs = np.concatenate([line, np.full((40, 2), -50)])
    grown, labels = learning.smote(inputs, (np.arange(50) < 10) == rare_label, seed=0)
    made = grown[50:]
    assert labels.mean() == 0.5 and len(np.unique(made[:, 0])) == 30
    assert made[:, 1] == pytest.approx(2 * made[:, 0]) and 0 < made.min() < made.max() < 18


def test_the_watch_set_is_unbalanced_and_its_reference_fits_the_protocol(watch):
    assert 0.01 < watch.is_noisy[watch.is_everyday].mean() < 0.1
    for trial in watch.trials:
        assert np.nanmedian(trial.reference_bpm[-20:]) > np.nanmedian(trial.reference_bpm) + 30


def test_unseen_subjects_are_marked_better_than_by_chance(watch, learning):
    from steadybeat.research.lab.noisy.scores import figures_of

    assert figures_of(watch.is_noisy, learning.held_out_scores(SHIPPED, watch)).auc > 0.7
    baseline = figures_of(watch.is_noisy, np.zeros(len(watch.is_noisy)))
    assert baseline.balanced_accuracy == 0.5 and baseline.f1_clean > baseline.accuracy > 0.8


def test_a_subjects_own_labels_do_not_reach_its_scores(watch, learning):
    own = watch.trial_index == 0
    motion_g = np.where(own & ~watch.is_everyday, 1 - watch.is_noisy, watch.motion_g)
    before, after = (
        learning.held_out_scores(SHIPPED, corpus)
        for corpus in (watch, replace(watch, motion_g=motion_g))
    )
    assert (before[own] == after[own]).all() and (before[~own] != after[~own]).any()


def test_the_comparison_with_the_device_counts_its_wrong_rates(learning):
    from steadybeat.research.lab.noisy.wrong_rates import compare_warnings

    def visit(seed):
        recording = workout(seed)
        recording.reference_bpm[:12] += 50  # the windows that end at 10, 20 and 30 s
        return Trial("galaxyppg", str(seed), recording), 70

    with_acc, without = compare_warnings(corpus_of([visit(0), visit(1)]), load_models()).rows
    assert with_acc.epochs == without.epochs == 68
    assert 6 <= with_acc.wrong < without.wrong


def test_max30102_logs_that_their_owner_called_bad_are_marked_more_often():
    need_data(max30102_logs.LOGS)

    def noisy_share(verdicts):
        marks = []
        for counts in max30102_logs.load(verdicts).values():
            infrared = Series.at_rate(counts[:, max30102_logs.INFRARED], max30102_logs.RATE_HZ)
            marks += list(mark(Recording(ppg=infrared), load_trees()).is_noisy)
        return np.mean(marks)

    assert noisy_share(max30102_logs.GOOD) < 0.05 < 0.2 < noisy_share(("bad", "worst", "dead"))
