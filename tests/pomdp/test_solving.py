import itertools
from dataclasses import replace

import numpy as np
import pytest

from pomdp_problems import classic_problem
from steadybeat.errors import SteadybeatError
from steadybeat.models.policy import paper
from steadybeat.models.policy.problems import load_problem
from steadybeat.pomdp import backup, beliefs, clock, lower_bound, matrices, sampling
from steadybeat.pomdp.cassandra.reader import parse_pomdp
from steadybeat.pomdp.settings import SolverSettings
from steadybeat.pomdp.solver import solve
from support import needs
from support.pomdps import BANDED, action_values, exact_value, joint, random_pomdp, returns, solved

both_timings = pytest.mark.parametrize("timing", ["before", "after"])


@pytest.mark.parametrize(("system", "value"), [(paper.system_a, 3.134), (paper.system_b, 48.764)])
def test_the_papers_systems_have_the_values_that_its_equations_give(system, value):
    solution = solve(system().pomdp, paper.SETTINGS)
    assert solution.value == pytest.approx(value, abs=5e-4)
    assert solution.upper_bound >= solution.value


def test_the_papers_grid_has_56_beliefs():
    grid = beliefs.grid(4, 5)
    assert len(np.unique(grid, axis=0)) == 56
    assert grid.min() == 0 and np.allclose(grid.sum(axis=1), 1)


@both_timings
@pytest.mark.parametrize("seed", range(4))
def test_a_short_horizon_is_solved_exactly(timing, seed):
    pomdp = random_pomdp(seed, timing=timing, horizon=4, discount=(1.0, 0.8)[seed % 2])
    solution = solve(pomdp, SolverSettings(beliefs=150))
    best = exact_value(pomdp, pomdp.start, 4)
    assert solution.value == pytest.approx(best, abs=1e-9)
    assert best - 1e-9 <= solution.upper_bound <= best + 0.05


@both_timings
@pytest.mark.parametrize("seed", range(3))
def test_the_bounds_enclose_the_value_without_a_horizon(timing, seed):
    pomdp = random_pomdp(seed, actions=2, timing=timing, discount=0.25)
    solution = solve(pomdp, SolverSettings(beliefs=60))
    best = exact_value(pomdp, pomdp.start, 6)
    unseen = 0.25**6 * np.abs(pomdp.reward).max() / 0.75
    assert best - 0.002 - unseen <= solution.value <= best + unseen
    assert best - unseen <= solution.upper_bound <= best + 0.01 + unseen


@both_timings
@pytest.mark.parametrize("discount", [0.0, 0.9, 0.9999])
def test_a_visible_state_gives_the_value_of_the_best_fixed_rule(timing, discount):
    pomdp = random_pomdp(5, observations=3, timing=timing, discount=discount)
    moves = np.eye(3)[[[1, 2, 0], [0, 0, 2], [2, 1, 1]]]
    pomdp = replace(pomdp, transition=moves, likelihood=[np.eye(3)] * 3, start=[1, 0, 0])
    best = max(
        np.linalg.solve(np.eye(3) - discount * moves[rule, range(3)], pomdp.reward[rule, range(3)])[
            0
        ]
        for rule in itertools.product(range(3), repeat=3)
    )
    solution = solve(pomdp)
    assert solution.value <= best + 1e-6 and best - 1e-6 <= solution.upper_bound
    assert solution.value == pytest.approx(best, rel=1e-3)


@both_timings
@pytest.mark.parametrize("span", [{}, {"horizon": 12}, {"discount": 0.99}])
@pytest.mark.parametrize("ticks", [1, 30, 200, 600])
def test_the_bounds_hold_wherever_time_runs_out(monkeypatch, timing, span, ticks):
    pomdp = random_pomdp(7, states=4, timing=timing, **span)
    settled = solve(pomdp, SolverSettings(beliefs=33))
    monkeypatch.setattr(clock, "monotonic", itertools.count().__next__)
    hurried = solve(pomdp, SolverSettings(seconds=ticks))
    assert hurried.value <= settled.upper_bound + 1e-9
    assert hurried.upper_bound >= settled.value - 1e-9
    assert hurried.seconds <= ticks + 30


@both_timings
def test_choices_and_updates_follow_the_equations(timing):
    pomdp = random_pomdp(1, states=4, observations=3, timing=timing)
    policy = solve(pomdp, SolverSettings(beliefs=40)).policy
    rows = np.random.default_rng(0).dirichlet(np.full(4, 0.5), 60)
    literal = [action_values(pomdp, b, lambda n: (policy.vectors @ n).max()) for b in rows]
    assert np.allclose(backup.look_ahead(pomdp, rows, policy.vectors.T)[0], literal)
    assert policy.choose(rows).tolist() == np.argmax(literal, axis=1).tolist()

    expected = joint(pomdp, rows[0], 2, 1)
    updated = backup.updated(pomdp, rows[:1], np.array([2]), np.array([1]))
    assert np.allclose(updated, expected / expected.sum())


@both_timings
def test_sparse_transitions_give_the_same_value(timing):
    pomdp = random_pomdp(2, states=5, observations=3, timing=timing, horizon=20)
    sparse = replace(pomdp, transition=[matrices.sparse(m) for m in pomdp.transition])
    one, other = (solve(p, SolverSettings(grid=3)) for p in (pomdp, sparse))
    assert (other.value, other.upper_bound) == pytest.approx((one.value, one.upper_bound))


@both_timings
@pytest.mark.parametrize("support", [2, 30])
def test_thin_and_crowded_sparse_beliefs_look_ahead_as_dense_ones_do(timing, support):
    pomdp, rng = random_pomdp(3, states=40, timing=timing), np.random.default_rng(0)
    sparse = replace(pomdp, transition=[matrices.sparse(m) for m in pomdp.transition])
    rows = np.pad(rng.dirichlet(np.ones(support), 20), ((0, 0), (0, 40 - support)))
    rows, columns = rng.permuted(rows, axis=1), rng.normal(size=(40, 6))
    assert matrices.is_sparse(matrices.fastest(sparse.stored(rows))) == (support == 2)
    values, follow = backup.look_ahead(sparse, sparse.stored(rows), columns)
    dense_values, dense_follow = backup.look_ahead(pomdp, rows, columns)
    assert np.allclose(values, dense_values) and np.array_equal(follow, dense_follow)


@pytest.mark.parametrize("discount", [0.97, 1])
def test_stages_skipped_once_the_plans_settle_change_no_value(monkeypatch, discount):
    pomdp = replace(load_problem("paper-a")[0], discount=discount)
    skipping = solve(pomdp, SolverSettings(grid=5)).value
    monkeypatch.setattr(lower_bound, "_EVEN_GAINS", -1)
    assert skipping == pytest.approx(solve(pomdp, SolverSettings(grid=5)).value, abs=1e-7)


@pytest.mark.parametrize("plans", [3, 3000])
def test_plans_are_valued_alike_with_rare_and_common_observations(plans):
    rng = np.random.default_rng(0)
    likelihood = rng.random((2, 12, 9)) * (rng.random((2, 12, 9)) < np.linspace(0, 0.6, 9))
    likelihood[..., -1] += 0.1
    likelihood /= likelihood.sum(axis=2, keepdims=True)
    pomdp = replace(random_pomdp(0, 12, 2, 9), likelihood=likelihood)
    vectors, follow = rng.normal(size=(5, 12)), rng.integers(5, size=(plans, 9))
    actions = rng.integers(2, size=plans)
    moves = np.array(pomdp.transition)[actions]
    future = np.einsum("pij,pjy,pyj->pi", moves, likelihood[actions], vectors[follow])
    expected = pomdp.reward[actions] + pomdp.discount * future
    assert np.allclose(backup.plan_values(pomdp, actions, follow, vectors), expected)


def test_a_seed_fixes_the_policy():
    pomdp = load_problem(BANDED)[0]
    first, again, other = (
        solve(pomdp, SolverSettings(beliefs=30, seed=s)).policy for s in (1, 1, 2)
    )
    assert np.array_equal(first.vectors, again.vectors)
    assert not np.array_equal(first.vectors, other.vectors)


def test_a_problem_with_one_of_everything_is_solved():
    pomdp = replace(random_pomdp(0, 1, 1, 1), reward=[[2.0]])
    solution = solve(pomdp)
    assert (solution.value, solution.upper_bound) == pytest.approx((20, 20))


def forked_corridor(arm):
    """One end of the fork pays and the other costs. A sign far down the other way says which."""
    way = [(0, y) for y in range(-2 * arm, arm + 1)]
    cells = [*way, *((x, arm) for x in range(-arm, arm + 1) if x)]
    count, start = len(cells), cells.index((0, 0))
    lines = [
        f"discount: 0.95 states: {2 * count} actions: 4 observations: {count + 1}",
        f"start include: {start} {count + start}",
    ]
    for state, (east_pays, (x, y)) in enumerate(itertools.product((False, True), cells)):
        first = count * east_pays
        lines.append(f"O: * : {state} : {count if state == count else state - first} 1")
        if abs(x) == arm:
            prize = 1 if (x > 0) == east_pays else -1
            lines.append(f"T: * : {state} reset R: * : {state} : * : * {prize}")
            continue
        for action, cell in enumerate([(x, y + 1), (x, y - 1), (x + 1, y), (x - 1, y)]):
            following = first + cells.index(cell) if cell in cells else state
            lines.append(f"T: {action} : {state} : {following} 1")
    return parse_pomdp("\n".join(lines))


@pytest.mark.parametrize("arm", [2, 4])
def test_a_long_detour_for_information_is_found_and_valued_exactly(arm):
    steps = 6 * arm
    solution = solve(forked_corridor(arm))
    assert solution.value == pytest.approx(0.95**steps / (1 - 0.95 ** (steps + 1)), rel=1e-4)


def combination_lock(length, accuracy):
    """In each state one action mostly leads on, and the others lose ground. Only the end pays."""
    rng = np.random.default_rng(1)
    keys, marks = rng.integers(3, size=length), rng.integers(4, size=length)
    lines = [f"discount: 0.99 states: {length} actions: 3 observations: 4 start: 0"]
    for state, (key, mark) in enumerate(zip(keys, marks, strict=True)):
        lines.append(f"O: * : {state} : * {(1 - accuracy) / 3} O: * : {state} : {mark} {accuracy}")
        lines.append(f"T: * : {state} : {max(state - 1, 0)} 1 T: {key} : {state} : * 0")
        lines.append(f"T: {key} : {state} : {state} 0.05")
        lines.append(f"T: {key} : {state} : {(state + 1) % length} 0.95")
    return parse_pomdp(
        "\n".join([*lines, f"T: * : {length - 1} reset R: * : {length - 1} : * : * 1"])
    )


def test_a_reward_at_the_end_of_a_long_noisy_chain_is_found_and_earned():
    solution = solve(combination_lock(130, 0.97), SolverSettings(beliefs=200))
    assert solution.value > 0.5 * solution.upper_bound
    earned = returns(solution.policy, 30, steps=450)
    error = 3 * earned.std() / np.sqrt(30) + 0.99**450 * solution.upper_bound
    assert earned.mean() >= solution.value - error


@pytest.mark.parametrize("most", [1, 2, 3, 40])
def test_scouting_keeps_to_the_limit_on_beliefs(most):
    assert solve(combination_lock(20, 0.9), SolverSettings(beliefs=most)).belief_count == most


def test_eight_vectors_choose_nearly_as_well_as_all():
    pomdp, settings = load_problem(BANDED)
    whole, thin = solve(pomdp, replace(settings, max_vectors=None)).policy, solved(BANDED).policy
    assert len(thin.vectors) == 8 and len(whole.vectors) > 50
    met = np.concatenate([s.beliefs for s in itertools.islice(sampling.follow(thin, 20, 9), 200)])
    values, _ = backup.look_ahead(pomdp, met, whole.vectors.T)
    loss = values.max(axis=1) - values[np.arange(len(met)), thin.choose(met)]
    assert loss.mean() < 0.001 * abs(whole.value) * (1 - pomdp.discount)


@pytest.mark.parametrize(
    ("name", "belief_count", "at_least", "runs"),
    [
        ("tiger.95", 100, 19.371, 1000),
        ("4x3.95", 100, 1.888, 1000),
        ("hallway", 150, 0.97, 100),
        ("hallway2", 120, 0.40, 100),
        ("TagAvoid", 700, -9, 100),
    ],
)
def test_a_classic_policy_earns_its_reported_value(name, belief_count, at_least, runs):
    source = classic_problem(name)
    archive = needs.need_data(source)
    pomdp = parse_pomdp(archive.read(archive.find(source.marker)[0]).decode())
    solution = solve(pomdp, SolverSettings(beliefs=belief_count))
    assert at_least <= solution.value <= solution.upper_bound
    earned = returns(solution.policy, runs, steps=130)
    error = 3 * earned.std() / np.sqrt(runs) + 0.95**130 * abs(solution.value)
    assert solution.value - error <= earned.mean() <= solution.upper_bound + error


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"discount": 1.5}, "discount"),
        ({"discount": float("nan")}, "discount"),
        ({"horizon": 0}, "horizon"),
        ({"start": [0.5, 0.6, 0.1]}, "sum to 1.2"),
        ({"start": [1.5, -0.5, 0]}, "negative"),
        ({"reward": np.full((3, 3), np.inf)}, "reward"),
        ({"reward": np.zeros((3, 2))}, "shape"),
        ({"states": ("a", "a", "b")}, "twice"),
        ({"transition": np.zeros((3, 3, 3))}, "action 'a0' in state 's0'"),
    ],
)
def test_an_impossible_problem_is_refused(change, words):
    with pytest.raises(SteadybeatError, match=words):
        replace(random_pomdp(0), **change)
