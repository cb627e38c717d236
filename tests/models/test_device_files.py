import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat.errors import SteadybeatError
from steadybeat.files.shipped import MODELS
from steadybeat.models.policy import paper
from steadybeat.models.policy.device_file import read_device
from steadybeat.models.policy.meanings import ActionMeaning, ObservationMeaning
from support.pomdps import BANDED, PLANT


def test_fft_is_system_b_with_a_longer_stay():
    problem, system_b = read_device(MODELS / "fft.toml")[0], paper.system_b()
    assert problem.meanings == system_b.meanings
    fft, b = problem.pomdp, system_b.pomdp
    jumps = b.transition[0] * (1 - np.eye(4))
    expected = 0.97 * np.eye(4) + 0.03 * jumps / jumps.sum(axis=1, keepdims=True)
    assert np.allclose(fft.transition, expected)
    assert np.allclose(fft.likelihood, b.likelihood) and np.allclose(fft.reward, b.reward)
    assert (fft.timing, fft.horizon, fft.discount) == ("before", 100, 1)


def test_dwell_times_costs_and_an_actions_own_transitions():
    problem, settings = read_device(PLANT)
    plant = problem.pomdp
    assert plant.observations == ("nothing", "probe_dry", "probe_moist", "probe_soaked")
    assert np.allclose(plant.transition[0][1], [0.9 / 24, 23 / 24, 0.1 / 24])
    assert np.allclose(plant.transition[2], [[0.1, 0.9, 0], [0, 0.3, 0.7], [0, 0, 1]])
    assert np.allclose(plant.likelihood[1, 0], [0, 0.9, 0.05, 0.05])
    assert np.allclose(plant.reward[:, 1], [1, 0.5, 0.5])
    assert (problem.meanings, settings.max_vectors) == (None, 16)


def test_a_state_that_an_actions_matrix_leaves_out_moves_as_usual(tmp_path):
    text = PLANT.read_text().replace("transitions.matrix.soaked = { soaked = 1 }", "")
    (tmp_path / "plant.toml").write_text(text)
    plant = read_device(tmp_path / "plant.toml")[0].pomdp
    assert np.allclose(plant.transition[2][2], [0, 1 / 8, 7 / 8])


def test_two_sensors_multiply_and_keep_their_meanings():
    problem, _ = read_device(BANDED)
    pomdp, meanings = problem.pomdp, problem.meanings
    assert meanings.activities == ("sit", "stand", "walk", "walk", "run", None)
    assert meanings.actions[9] == ActionMeaning("tracker_slow", senses=True)
    both = meanings.observations.index(ObservationMeaning("stand", 1))
    assert pomdp.likelihood[[0, 5], 0, both] == pytest.approx([0, 0.07 * 0.13])
    assert len(pomdp.observations) == pomdp.branch_count == 30


@pytest.mark.parametrize(
    ("source", "old", "new", "words"),
    [
        (PLANT, "discount", "discout", "Did you mean 'discount'"),
        (PLANT, "accuracy = 0.9", "accuracy = 90", "sensors.probe.accuracy.*0 to 1"),
        (PLANT, "accuracy = 0.9", 'accuracy = "0.9"', "sensors.probe.accuracy"),
        (PLANT, "accuracy = 0.9", "", "exactly one of"),
        (PLANT, '["probe"]', '["prob"]', "Did you mean 'probe'"),
        (PLANT, "dry = 200, ", "", "dwell_steps.dry.*missing"),
        (PLANT, "dry = 200", "dry = 0.5", "1 or more"),
        (PLANT, "jumps.soaked = { moist = 1 }", "", "'soaked' another state"),
        (PLANT, "dry = 0.1", "dry = 0.3", "actions.water.transitions.matrix.*'dry' sum to 1.2"),
        (PLANT, "moist = 1, soaked = -2", "wet = 1", "actions.wait.reward.wet"),
        (PLANT, "max_vectors = 16", "max_vectors = 0", "1 or more"),
        (BANDED, "0.02, 0.06", "0.06, 0.02", "must rise"),
        (BANDED, "0.02, 0.06", "0.06", "list of 5 numbers"),
        (BANDED, 'estimator = "run", ', "", "actions.run.estimator.*missing"),
        (BANDED, '"tracker_slow"', '"slow"', "one of peaks"),
        (BANDED, "sensors.motion", "sensors.light", "no sensor 'light'"),
    ],
)
def test_a_mistake_is_named(tmp_path, source, old, new, words):
    (tmp_path / "bad.toml").write_text(source.read_text().replace(old, new))
    with pytest.raises(SteadybeatError, match=f"bad.toml: .*{words}"):
        read_device(tmp_path / "bad.toml")


def test_the_version_may_be_left_out_and_a_newer_one_is_named_before_its_keys(tmp_path):
    path = tmp_path / "plant.toml"
    path.write_text(PLANT.read_text().replace("version = 1", ""))
    assert read_device(path)[0].pomdp.states == ("dry", "moist", "soaked")
    path.write_text(PLANT.read_text().replace("version = 1", "version = 3\nnew = 1"))
    with pytest.raises(SteadybeatError, match=r"plant\.toml .*version 3.*Upgrade"):
        read_device(path)


@given(st.sampled_from([PLANT, BANDED]), st.data())
def test_any_one_change_is_refused_or_gives_a_sound_problem(tmp_path_factory, source, data):
    lines = source.read_text().splitlines()
    number = data.draw(st.sampled_from([n for n, line in enumerate(lines) if " = " in line]))
    value = data.draw(st.sampled_from(["0", "-1", "nan", "inf", "true", '"x"', "[]", "[[]]", "{}"]))
    lines[number] = f"{lines[number].partition(' = ')[0]} = {value}"
    path = tmp_path_factory.getbasetemp() / "changed.toml"
    path.write_text("\n".join(lines))
    try:
        pomdp = read_device(path)[0].pomdp
    except SteadybeatError:
        return
    assert np.allclose(np.sum(pomdp.transition, axis=2), 1) and np.isfinite(pomdp.reward).all()
