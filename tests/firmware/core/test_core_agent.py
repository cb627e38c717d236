import subprocess
from dataclasses import replace

import numpy as np
import pytest

from steadybeat import _core
from steadybeat.device.image.policy import render
from steadybeat.errors import SteadybeatError
from steadybeat.models.policy.core_form import DevicePolicy, core_tables
from steadybeat.models.policy.policy_file import load_policy
from steadybeat.pomdp import backup
from steadybeat.pomdp.policy import Policy
from steadybeat.pomdp.settings import SolverSettings
from steadybeat.pomdp.solver import solve
from support import needs
from support.pomdps import BANDED, PLANT, ROOT, random_pomdp, solved


def agent_for(policy):
    return _core.Agent(_core.PolicyTables(**core_tables(policy)))


def python_run(policy, steps):
    """Random observations that the action allows, of which one in ten is lost."""
    pomdp, rng = policy.pomdp, np.random.default_rng(0)
    belief, run = pomdp.start[None], []
    for _ in range(steps):
        action = policy.choose(belief)
        chances = belief[0] @ pomdp.likelihood[action[0]]
        seen = -1 if rng.random() < 0.1 else rng.choice(len(chances), p=chances / chances.sum())
        belief = backup.updated(pomdp, belief, action, np.array([seen]))
        run.append((int(action[0]), int(seen), belief[0]))
    return run


def assert_core_agrees(policy, steps):
    agent = agent_for(policy)
    for action, seen, belief in python_run(policy, steps):
        assert agent.choose() == action
        agent.update(action, seen)
        assert np.abs(agent.belief() - belief).max() < 1e-4


@pytest.mark.parametrize("source", ["paper-a", "paper-b", "fft", BANDED, PLANT], ids=str)
def test_the_cores_actions_equal_pythons_over_a_long_run(source):
    chosen = load_policy(source) if isinstance(source, str) else solved(source)
    assert_core_agrees(chosen.policy, 2500)


@pytest.mark.parametrize("timing", ["before", "after"])
@pytest.mark.parametrize("sizes", [(1, 2, 1), (2, 1, 3), (7, 5, 4), (64, 3, 256), (3, 64, 2)])
def test_the_core_runs_any_small_size(timing, sizes):
    pomdp = random_pomdp(4, *sizes, timing=timing)
    vectors = np.random.default_rng(1).normal(size=(11, sizes[0])) * 3
    assert_core_agrees(Policy(pomdp, vectors, np.zeros(11, int)), 60)


def test_other_vectors_give_other_actions():
    policy = load_policy("fft").policy
    short_sighted = replace(policy, vectors=np.zeros_like(policy.vectors))
    actions = [policy.pomdp.actions[agent_for(p).choose()] for p in (policy, short_sighted)]
    assert actions == ["sense", "peaks"]


def test_a_tie_goes_to_the_lowest_index_even_if_rounding_breaks_it():
    rewards = [[-1, -1, -1], [0.1, 0.2, 0.7], [0.7, 0.2, 0.1], [0.2, 0.7, 0.1 + 1e-8]]
    pomdp = replace(random_pomdp(0, actions=4), reward=rewards, start=np.full(3, 1 / 3))
    policy = Policy(pomdp, np.full((1, 3), 5000.0), [0])
    assert agent_for(policy).choose() == policy.choose(pomdp.start[None])[0] == 1


@pytest.mark.parametrize("timing", ["before", "after"])
@pytest.mark.parametrize(("seen", "expected"), [(1, [0, 1]), (2, [1, 0]), (-1, [1, 0])])
def test_an_observation_of_probability_zero_leaves_a_sound_belief(timing, seen, expected):
    pomdp = random_pomdp(0, 2, 1, 3, timing=timing)
    pomdp = replace(pomdp, transition=[np.eye(2)], likelihood=[np.eye(2, 3)], start=[1, 0])
    agent = agent_for(Policy(pomdp, np.zeros((1, 2)), [0]))
    agent.update(0, seen)
    in_python = backup.updated(pomdp, pomdp.start[None], np.array([0]), np.array([seen]))
    assert agent.belief().tolist() == in_python[0].tolist() == expected


@pytest.mark.parametrize(
    "key", ["dynamics_of", "transition_of", "row_spans", "row_observations", "vectors", "rewards"]
)
def test_tables_that_would_be_read_out_of_bounds_are_refused(key):
    tables = core_tables(load_policy("fft").policy)
    is_index = tables[key].dtype.kind == "u"
    tables[key] = tables[key] + 9 if is_index else tables[key][..., :-1].copy()
    with pytest.raises(ValueError, match="do not fit"):
        _core.PolicyTables(**tables)


def test_only_a_small_heart_rate_policy_goes_to_the_pipeline():
    with pytest.raises(SteadybeatError, match="not about heart rate"):
        solved(PLANT).to_core()
    with pytest.raises(SteadybeatError, match="65 states"):
        render(DevicePolicy(Policy(random_pomdp(0, states=65), np.zeros((1, 65)), [0])), "large")


def test_exported_headers_compile_together_and_choose_as_python_does(tmp_path):
    odd_names = replace(random_pomdp(0), actions=("a b", "a-b", "*/ é"), states=("0", "1", "水"))
    policies = {
        "plant": solved(PLANT),
        "4x3 odd": DevicePolicy(solve(odd_names, SolverSettings(beliefs=10)).policy),
        "paper-a": load_policy("paper-a"),
        "fft": load_policy("fft"),
        "banded": solved(BANDED),
    }
    for number, (name, policy) in enumerate(policies.items()):
        (tmp_path / f"{number}.h").write_text(render(policy, name))
    (tmp_path / "main.cpp").write_text(
        "".join(f'#include "{number}.h"\n' for number in range(len(policies)))
        + """
        #include <cstdio>
        using namespace steadybeat;
        using namespace steadybeat::generated;
        static_assert(PlantAction::kWater == 2 && PlantObservation::kProbeDry == 1, "");
        static_assert(kFftPolicy.actions[0].senses && kFftPolicy.actions[0].keeps_estimator, "");
        static_assert(kBandedPolicy.actions[4].estimator == Estimator::kSlowTracker, "");
        static_assert(kBandedPolicy.state_activities[5] == Activity::kUnknown, "");
        static_assert(kBandedPolicy.observations[9].answer == Activity::kRun, "");
        static_assert(kBandedPolicy.observations[10].motion_band == 1, "");
        static_assert(kBandedPolicy.motion_edges_g[4] == 0.8F, "");
        int main() {
          Agent agents[] = {Agent(&kPlantPolicy), Agent(&k4x3OddPolicy),
                            Agent(&kPaperAPolicy.tables), Agent(&kFftPolicy.tables),
                            Agent(&kBandedPolicy.tables)};
          for (int which, seen; std::scanf("%d %d", &which, &seen) == 2;) {
            const int action = agents[which].choose();
            std::printf("%d\\n", action);
            agents[which].update(action, seen);
          }
        }"""
    )
    sources = [tmp_path / "main.cpp", ROOT / "firmware/core/policy/agent.cpp"]
    flags = ["-std=c++14", "-Wall", "-Wextra", "-Werror", "-funsigned-char", f"-I{ROOT}/firmware"]
    subprocess.run(
        [needs.need_tool("g++", "g++"), *flags, *sources, "-o", tmp_path / "run"], check=True
    )

    steps = [
        (n, *step) for n, p in enumerate(policies.values()) for step in python_run(p.policy, 200)
    ]
    script = "".join(f"{which} {seen}\n" for which, _, seen, _ in steps)
    printed = subprocess.check_output([tmp_path / "run"], input=script, text=True)
    assert list(map(int, printed.split())) == [action for _, action, _, _ in steps]
