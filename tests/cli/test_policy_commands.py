import json
from dataclasses import replace

import numpy as np
import pytest

from steadybeat.models.policy.policy_file import load_policy
from steadybeat.models.policy.problems import load_problem
from steadybeat.pomdp.solver import solve
from support.pomdps import BANDED, GUESSING, PLANT


@pytest.fixture
def guessing(tmp_path):
    (tmp_path / "guess.POMDP").write_text(GUESSING)
    return tmp_path / "guess.POMDP"


def test_solve_prints_the_value_and_writes_both_files(cli, guessing, tmp_path):
    outputs = ["-o", tmp_path / "p.json", "-o", tmp_path / "p.alpha"]
    figures = json.loads(cli("policy", "solve", guessing, "--seconds", 20, "--json", *outputs).out)
    assert (figures["value"], figures["cost"]) == pytest.approx((-4 / 3, 4 / 3), abs=1e-4)
    assert (figures["first_action"], figures["timed_out"]) == ("look", False)

    policy = load_policy(tmp_path / "p.json").policy
    blocks = [
        block.split("\n") for block in (tmp_path / "p.alpha").read_text().strip().split("\n\n")
    ]
    assert [int(action) for action, _ in blocks] == policy.vector_actions.tolist()
    assert [list(map(float, row.split())) for _, row in blocks] == policy.vectors.tolist()


def test_an_undiscounted_problem_needs_a_horizon(cli, guessing):
    cli("policy", "solve", guessing, "--discount", 1).refused("--horizon")
    assert (
        "-3 at the start" in cli("policy", "solve", guessing, "--discount", 1, "--horizon", 5).out
    )


def test_a_converted_system_keeps_its_value(cli, tmp_path):
    assert cli("policy", "convert", "paper-a", "-o", tmp_path / "a.pomdp").status == 0
    outcome = cli(
        "policy", "solve", tmp_path / "a.pomdp", "--horizon", 100, "--beliefs", 30, "--json"
    )
    assert json.loads(outcome.out)["value"] == pytest.approx(3.134, abs=0.002)


def test_the_devices_limits_bind_the_command_and_not_the_solver(cli, tmp_path):
    large = tmp_path / "large.pomdp"
    large.write_text(
        "discount: 0.5 states: 65 actions: 1 observations: 1 T: * identity O: * uniform "
        "R: * : * : * : * 1"
    )
    cli("policy", "solve", large, "--max-vectors", 2).refused("65 states")
    cli("policy", "solve", large, "-o", tmp_path / "large.json").refused("65 states")
    pomdp, settings = load_problem(large)
    assert solve(pomdp, replace(settings, max_vectors=2)).value == pytest.approx(2)


def test_a_policy_that_would_burden_the_device_gets_a_warning(cli, tmp_path):
    arguments = ["--beliefs", 80, "--max-vectors", 999, "-o", tmp_path / "p.json"]
    assert "--max-vectors 8" in cli("policy", "solve", BANDED, *arguments).err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "paper-c"], "paper-a"),
        (["solve", "absent.pomdp"], "does not exist"),
        (["solve", "paper-a", "paper-b"], "too many"),
        (["solve", "paper-a", "--seconds", 0], "time limit"),
        (["solve", "paper-a", "--seconds", "nan"], "time limit"),
        (["solve", "paper-a", "--seed", -1], "seed"),
        (["solve", "paper-a", "-o", "policy.txt"], ".alpha"),
        (["solve", PLANT, "-o", PLANT], "also an input"),
        (["simulate", "--stages", 0], "one stage"),
        (["simulate", "--sensing-cost", "nan"], "sensing cost"),
        (["simulate", "--plot", "figure.doc"], ".png"),
        (["plot", "fft", "-o", "map.png", "--state", "sitt"], "'sit'"),
        (["plot", "fft", "-o", "map.png", "--state", "sit"], "from 2"),
        (["convert", "fft", "-o", "fft.json"], ".pomdp"),
    ],
)
def test_bad_arguments_are_refused(cli, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    cli("policy", *arguments).refused(words)
    assert not list(tmp_path.iterdir())


def test_the_simulation_gives_the_long_run_rewards_of_the_papers_equations(cli):
    expected = {
        "A": 0.03,
        "B": 0.488,
        "periodic": -0.061,
        "off": -0.012,
        "even": -0.3,
        "uneven": -0.228,
    }
    means = json.loads(cli("policy", "simulate", "--json").out)
    assert means == pytest.approx(expected, abs=0.012)
    # B never filters, so on shared realisations it is `off` without the cost of sensing.
    assert means["B"] - means["off"] == pytest.approx(0.5)


def test_the_simulation_is_seeded(cli):
    first, again, other = (
        cli("policy", "simulate", "--stages", 9, "--seed", s).out for s in (1, 1, 2)
    )
    assert first == again != other


def test_a_wins_only_when_sensing_is_free(cli, tmp_path):
    outcome = cli("policy", "simulate", "--stages", 100, "--plot", tmp_path / "five.svg", "--json")
    cost, a, b = map(np.array, json.loads(outcome.out)["sweep"].values())
    assert (a > b).tolist() == [True] + [False] * 5
    assert np.ptp(a + cost) < 1e-9 and np.ptp(b) < 1e-9
    assert "System B" in (tmp_path / "five.svg").read_text()
