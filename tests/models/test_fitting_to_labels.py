import numpy as np
import pytest

from steadybeat.errors import SteadybeatError
from steadybeat.models.policy import personal
from steadybeat.models.policy.policy_file import load_policy
from steadybeat.models.policy.problems import load_device_problem
from steadybeat.signals.recording import Recording, Series
from support.pomdps import BANDED, PLANT


def test_labels_are_counted_once_a_second_and_not_across_a_gap():
    acc_g = Series(100 + np.arange(201) / 10, np.zeros((201, 3)))
    labels = Series(np.array([102, 106, 110, 113.0]), np.array([0, 2, np.nan, 3]))
    counts = personal.count_transitions([Recording(acc_g=acc_g, activity=labels)] * 2)
    assert (counts / 2).tolist() == [[3, 0, 1, 0], [0] * 4, [0, 0, 3, 0], [0, 0, 0, 7]]


def test_the_models_transitions_weigh_as_much_as_three_bouts():
    problem, counts = load_device_problem("fft")[0], np.zeros((4, 4))
    counts[0] = [899, 0, 0, 1]
    fitted = personal.with_fitted_transitions(problem, counts).pomdp.transition[2]
    assert np.allclose(fitted[0], np.array([97 + 899, 0.75, 2.25, 1]) / 1000)
    assert np.allclose(fitted[1:], problem.pomdp.transition[0][1:])


def test_what_labels_cannot_tell_keeps_the_models_proportions():
    problem = load_device_problem(BANDED)[0]
    counts = 1e9 * np.array([[90, 0, 10, 0], [0, 1, 0, 0], [5, 0, 95, 0], [0, 0, 0, 1]])
    before, after = (
        problem.pomdp.transition[0],
        personal.with_fitted_transitions(problem, counts).pomdp.transition[0],
    )
    assert np.allclose(after[5], before[5]) and np.allclose(after[:, 5], before[:, 5])
    assert np.allclose(after[0, :5] / after[0, :5].sum(), [0.9, 0, 0.05, 0.05, 0])
    assert after[2, 2] / after[2, 3] == pytest.approx(before[2, 2] / before[2, 3])


def test_a_model_without_activities_is_refused():
    with pytest.raises(SteadybeatError, match="stands for an activity"):
        personal.with_fitted_transitions(load_device_problem(PLANT)[0], np.ones((4, 4)))


def write_recording(path, activity):
    rows = [f"{i / 25},{i % 7},0,0,1,{activity}" for i in range(300 * 25 + 1)]
    path.write_text("\n".join(["time_s,ppg,acc_x,acc_y,acc_z,activity", *rows]))
    return path


def test_the_command_fits_to_several_recordings(cli, tmp_path):
    files = [write_recording(tmp_path / f"{name}.csv", name) for name in ("sit", "run")]
    outcome = cli("policy", "solve", "fft", "--labels", *files, "-o", tmp_path / "mine.json")
    assert outcome.status == 0 and "600 labelled seconds" in outcome.err
    dwell_s = personal.dwell_steps(load_policy(tmp_path / "mine.json").policy.pomdp)
    assert np.allclose(dwell_s, [400 / 3, 100 / 3, 100 / 3, 400 / 3])


def test_a_recording_without_labels_is_refused(cli, tmp_path):
    bare = write_recording(tmp_path / "bare.csv", "")
    cli("policy", "solve", "fft", "--labels", bare).refused("bare", "activity")
