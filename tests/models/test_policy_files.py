import itertools
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat.errors import SteadybeatError
from steadybeat.files.shipped import MODELS
from steadybeat.models.policy.policy_file import SHIPPED_POLICIES, load_policy, save_policy
from steadybeat.models.policy.problems import load_device_problem
from steadybeat.pomdp import sampling
from steadybeat.pomdp.solver import solve
from support.pomdps import BANDED, PLANT, solved


def assert_same_problem(one, other):
    for field in ("states", "actions", "observations", "timing", "discount", "horizon"):
        assert getattr(one, field) == getattr(other, field)
    for field in ("transition", "likelihood", "reward", "start"):
        np.testing.assert_allclose(getattr(one, field), getattr(other, field), atol=1e-12)


def beliefs_met(policy):
    return np.concatenate([s.beliefs for s in itertools.islice(sampling.follow(policy, 50), 400)])


@pytest.mark.parametrize("name", [n for n in SHIPPED_POLICIES if (MODELS / f"{n}.json").exists()])
def test_a_shipped_policy_is_what_its_source_solves_to(name):
    loaded, (problem, settings) = load_policy(name), load_device_problem(name)
    shipped = loaded.policy
    assert_same_problem(shipped.pomdp, problem.pomdp)
    assert (
        loaded.meanings
        == problem.meanings
        == load_device_problem(MODELS / f"{name}.json")[0].meanings
    )
    fresh, met = solve(problem.pomdp, settings).policy, beliefs_met(shipped)
    # Another processor's rounding can lead the search for beliefs another way. A grid is fixed.
    assert shipped.value == pytest.approx(fresh.value, rel=1e-9 if settings.grid else 0.01)
    assert (shipped.choose(met) == fresh.choose(met)).mean() >= (1 if settings.grid else 0.97)
    assert len(shipped.vectors) <= (settings.max_vectors or np.inf)


@pytest.mark.parametrize(
    ("name", "used"),
    [
        ("paper-a", {"peaks", "walk"}),
        ("paper-b", {"peaks"}),
        ("fft", {"sense", "peaks", "walk", "run"}),
    ],
)
def test_only_a_realistic_dwell_time_gives_every_action_a_use(name, used):
    policy = load_policy(name).policy
    assert {policy.pomdp.actions[a] for a in policy.choose(beliefs_met(policy))} == used


@pytest.mark.parametrize("source", [BANDED, PLANT], ids=str)
def test_a_saved_policy_loads_unchanged(tmp_path, source):
    save_policy(solved(source), tmp_path / "policy.json")
    loaded = load_policy(tmp_path / "policy.json")
    assert loaded.meanings == solved(source).meanings
    before, after = solved(source).policy, loaded.policy
    assert_same_problem(after.pomdp, before.pomdp)
    assert np.array_equal(after.vectors, before.vectors)
    assert np.array_equal(after.vector_actions, before.vector_actions)


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("version", 3, "Upgrade"),
        ("format", "other", "not a policy file"),
        ("vectors", [], "at least one vector"),
        ("vectors", [[1, 2, 3]], "lists of 4 numbers"),
        ("vector_actions", [9], "one of the actions"),
        ("transition_of", [0, 0, 0, 1], "transition_of"),
        ("start", [1, 1, 0, 0], "sum to 2"),
        ("timing", None, "missing"),
        ("discount", float("nan"), "discount"),
    ],
)
def test_a_damaged_or_newer_file_is_refused(tmp_path, key, value, words):
    document = json.loads((MODELS / "fft.json").read_text())
    (tmp_path / "bad.json").write_text(json.dumps({**document, key: value}))
    with pytest.raises(SteadybeatError, match=f"bad.json.*{words}"):
        load_policy(tmp_path / "bad.json")


@pytest.mark.parametrize(
    ("actions", "words"),
    [
        ([{"estimator": "peaks"}] * 3, "exactly one meaning"),
        ([{"estimator": "peaks"}] * 4, "'sense' observes the network's answer without running"),
    ],
)
def test_meanings_that_do_not_fit_the_problem_are_refused(tmp_path, actions, words):
    document = json.loads((MODELS / "fft.json").read_text())
    document["meanings"]["actions"] = actions
    (tmp_path / "bad.json").write_text(json.dumps(document))
    with pytest.raises(SteadybeatError, match=f"bad.json is damaged.*{words}"):
        load_policy(tmp_path / "bad.json")


@given(st.data())
def test_any_one_change_is_refused_or_gives_a_policy_that_the_core_takes(tmp_path_factory, data):
    document = json.loads((MODELS / "paper-b.json").read_text())
    parent, key = document, data.draw(st.sampled_from(sorted(document)))
    while isinstance(parent[key], dict | list) and parent[key] and data.draw(st.booleans()):
        parent = parent[key]
        key = data.draw(
            st.sampled_from(sorted(parent) if isinstance(parent, dict) else range(len(parent)))
        )
    parent[key] = data.draw(
        st.sampled_from([None, True, -1, 300, 1e299, 10**400, "x", [], [[]], {}])
    )
    path = tmp_path_factory.getbasetemp() / "changed.json"
    path.write_text(json.dumps(document))
    try:
        loaded = load_policy(path)
        loaded.to_core()
    except SteadybeatError:
        return
    assert np.isfinite(loaded.policy.value)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("papr-a", "paper-a"),
        (PLANT, "Solve it first"),
        ("my pump.toml", "solve 'my pump.toml' -o 'my pump.json'"),
        ("pump.alpha", "ends in .json"),
    ],
)
def test_what_is_not_a_policy_is_told_apart(name, words):
    with pytest.raises(SteadybeatError, match=words):
        load_policy(name)
