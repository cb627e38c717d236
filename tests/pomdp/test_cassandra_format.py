from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat.errors import SteadybeatError
from steadybeat.pomdp import matrices
from steadybeat.pomdp.cassandra.reader import parse_pomdp
from steadybeat.pomdp.cassandra.writer import pomdp_text
from support.pomdps import exact_value, random_pomdp

PREAMBLE = """discount: 0.9
values: reward
states: low mid high
actions: stay go
observations: dark bright
"""
TABLES = "T: * identity\nO: * uniform\n"


def parse(statements="", start=""):
    return parse_pomdp(f"{PREAMBLE}{start}\n{TABLES}{statements}")


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("", [1, 1, 1]),
        ("start: uniform", [1, 1, 1]),
        ("start:\n0.25 0\n7.5e-1", [1, 0, 3]),
        ("start: 0 0 1", [0, 0, 1]),
        ("start: mid", [0, 1, 0]),
        ("start: 1", [0, 1, 0]),
        ("start: low high", [1, 0, 1]),
        ("start include: low 2", [1, 0, 1]),
        ("start include: *", [1, 1, 1]),
        ("start exclude: low", [0, 1, 1]),
    ],
)
def test_every_form_of_start(start, expected):
    assert np.allclose(parse(start=start).start, np.array(expected) / sum(expected))


def test_reset_goes_back_to_the_start_belief():
    pomdp = parse("T: go : high reset\nT: go : low uniform", start="start: .2 .8 0")
    assert np.allclose(pomdp.transition[1], [[1 / 3] * 3, [0, 1, 0], [0.2, 0.8, 0]])


def test_costs_become_negative_rewards():
    pomdp = parse_pomdp(PREAMBLE.replace("reward", "cost") + TABLES + "R: go : * : * : * 3")
    assert pomdp.reward.tolist() == [[0] * 3, [-3] * 3] and pomdp.stated_as_costs


def test_what_real_files_add_to_the_grammar():
    pomdp = parse_pomdp(
        "observations : 2 # comment: T: x\nvalues: rewards actions: L R states:\n1st.a T\n"
        "T:R:T:1st.a 1. T:R:0:0 1 T:L identity O:* identity R:R:*:*:*- 1.5E1 R:L:T:*:*: +2"
    )
    assert (pomdp.states, pomdp.discount) == (("1st.a", "T"), 1)
    assert pomdp.transition[1].tolist() == [[1, 0], [1, 0]]
    assert pomdp.reward.tolist() == [[0, 2], [-15, -15]]


@given(st.integers(0, 2**32))
def test_statements_of_any_form_in_any_order_equal_plain_assignment(seed):
    rng = np.random.default_rng(seed)
    tables = {"T": np.tile(np.eye(3), (2, 1, 1)), "O": np.full((2, 3, 2), 0.5)}
    tables["R"] = np.zeros((2, 3, 3, 2))
    lines = []

    def assign(keyword, place, values):
        tables[keyword][tuple(slice(None) if i == "*" else i for i in place)] = values
        numbers = " ".join(map(str, np.ravel(values)))
        lines.append(f"{keyword}: {' : '.join(map(str, place))}\n{numbers}")

    for keyword in rng.choice(list(tables), 14):
        shape = tables[keyword].shape
        depth = rng.integers(2 if keyword == "R" else 1, len(shape) + 1)
        place = ["*" if rng.random() < 0.4 else rng.integers(size) for size in shape[:depth]]
        if keyword == "R":
            assign(keyword, place, rng.normal(size=shape[depth:]))
        elif depth < 3:
            assign(keyword, place, rng.dirichlet(np.ones(shape[2]), shape[depth:2]))
        elif place[2] == "*":
            assign(keyword, [*place[:2], "*"], 0.0)
            assign(keyword, [*place[:2], 1], 1.0)
        else:
            for column, chance in enumerate(rng.permutation(np.eye(shape[2])[0])):
                assign(keyword, [*place[:2], column], chance)

    pomdp = parse("\n".join(lines))
    assert np.allclose(pomdp.transition, tables["T"]) and np.allclose(pomdp.likelihood, tables["O"])
    assert np.allclose(pomdp.reward, np.einsum("aij,ajy,aijy->ai", *tables.values()))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TABLES + "T: jump identity", "line 8: 'jump' is not one of the actions"),
        (TABLES + "T: go : 3 uniform", "line 8: '3' is out of range"),
        (TABLES + "T: go : low\n0.5 0.4 0", "line 8: .*action go in state low sum to 0.9"),
        (TABLES + "T: go : low\n0.5 0.5\nR: * : * : * : * 1", "line 9: .*3 numbers, but has 2"),
        (TABLES + "T: go : low\n0.5 0.5 0\n0", "line 10: .*3 numbers, and has more"),
        (TABLES + "O: go : low\n0,5 0,5", "line 9: .*decimals with a point"),
        (TABLES + "O: go : low\n1.5 -0.5", "line 9: 1.5 is not a probability"),
        (TABLES + "O: go : low reset", "line 8: `reset` is for transitions"),
        (TABLES + "O: go identity", "line 8: `identity`"),
        (TABLES + "R: go : low : * : * nan", "line 8: 'nan' is not a number"),
        (TABLES + "R: go 1", "line 8: `R` needs a state"),
        (TABLES + "R: go :", "line 8: the end of the file"),
        (TABLES + "Q: go", "line 8: 'Q' does not begin"),
        (TABLES + "states: 4", "line 8: `states` is given twice"),
        ("start: 0.5 0.2 0.2\n" + TABLES, "line 6: `start` sums to 0.9"),
        ("start exclude: *\n" + TABLES, "line 6: `start` must"),
        ("T: stay identity\nO: * uniform", "no line gives the transition .* go in state low"),
    ],
)
def test_an_error_gives_the_line_and_the_cause(text, words):
    with pytest.raises(SteadybeatError, match=words):
        parse_pomdp(PREAMBLE + text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("states: 1000000000000", "too large.*20,000 states"),
        ("states: " + "9" * 5000, "too large"),
        ("states: 20000 actions: 500 observations: 5000", "too large"),
        ("states: 20000 actions: 2 observations: 2 T: * uniform O: * uniform", "too large"),
        ("states: 0", "above 0"),
        ("states: -2", "above 0"),
        ("states: 2.5", "whole number"),
        ("states: a b a", "'a' twice"),
        ("states: a, b", "only spaces"),
        ("discount: 1.1", "from 0 to 1"),
        ("states: 2 actions: 2 T: * identity", "`observations:` must come before"),
    ],
)
def test_a_bad_or_huge_preamble_is_refused(text, words):
    with pytest.raises(SteadybeatError, match=words):
        parse_pomdp(text)


def test_a_large_problem_stays_sparse():
    pomdp = parse_pomdp("states: 20000 actions: 2 observations: 2 T: * identity O: * uniform")
    assert matrices.is_sparse(pomdp.transition[0]) and pomdp.transition[0].nnz == 20000


@given(st.data())
def test_a_mangled_file_is_refused_or_gives_a_sound_problem(data):
    words = (PREAMBLE + "start: mid " + TABLES + "T: go : low 0 1 0 R: * : mid : 1 2 3").split()
    spare = st.sampled_from([*words, "", ":", "-", "1e999", "²", "reset", "include", "\n#"])
    for _ in range(data.draw(st.integers(1, 3))):
        words[data.draw(st.integers(0, len(words) - 1))] = data.draw(spare)
    try:
        pomdp = parse_pomdp(" ".join(words))
    except SteadybeatError:
        return
    assert np.allclose(np.sum(pomdp.transition, axis=2), 1) and np.isfinite(pomdp.reward).all()


@given(st.integers(0, 2**32), st.booleans())
def test_a_written_problem_reads_back_the_same(seed, as_costs):
    pomdp = random_pomdp(seed, stated_as_costs=as_costs)
    again = parse_pomdp(pomdp_text(pomdp))
    assert (again.states, again.discount, again.stated_as_costs) == (pomdp.states, 0.9, as_costs)
    for field in ("transition", "likelihood", "reward", "start"):
        assert np.allclose(getattr(again, field), getattr(pomdp, field), atol=1e-14)


def test_names_that_the_grammar_forbids_are_mended():
    pomdp = replace(random_pomdp(0), states=("a b", "T", "é"), actions=("go on", "reset", "x"))
    again = parse_pomdp(pomdp_text(pomdp))
    assert (again.states, again.actions) == (("0", "1", "2"), ("go_on", "reset_", "x"))


@pytest.mark.parametrize("seed", range(3))
def test_the_papers_timing_is_written_as_an_equal_textbook_problem(seed):
    pomdp = random_pomdp(seed, actions=2, timing="before")
    written = parse_pomdp(pomdp_text(pomdp))
    assert exact_value(written, written.start, 4) == pytest.approx(
        exact_value(pomdp, pomdp.start, 4)
    )
