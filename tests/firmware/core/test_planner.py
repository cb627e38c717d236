from dataclasses import replace

import numpy as np
import pytest

from steadybeat.models.policy.meanings import ObservationMeaning
from steadybeat.models.policy.policy_file import load_policy
from steadybeat.pipeline.samples import to_samples
from steadybeat.pomdp import backup
from steadybeat.signals.names import ACTIVITIES, ESTIMATORS
from steadybeat.signals.recording import Recording, Series
from support.pomdps import BANDED, solved

RATE_HZ = 50
SIT, STAND, WALK, RUN, NO_ANSWER = 0, 1, 2, 3, -1
# One in the middle of each of the motion bands of banded.toml.
LEVELS_G = np.array([0.0, 0.035, 0.1, 0.25, 0.57, 1.2])


def plan(policy, answers, levels_g=0.0):
    """Each second's estimator, activity and network calls. A level of NaN is no accelerometer."""
    time_s = np.arange(len(answers) * RATE_HZ + 1) / RATE_HZ
    level_g = np.broadcast_to(levels_g, len(answers))[
        np.minimum(time_s.astype(int), len(answers) - 1)
    ]
    swing_g = np.sqrt(2) * level_g * np.sin(2 * np.pi * 2 * time_s)
    acc_g = np.column_stack([swing_g, 0 * swing_g, 1 + 0 * swing_g])
    recording = Recording(ppg=Series(time_s, 0 * time_s), acc_g=Series(time_s, acc_g))
    rows = policy.to_core().plan(to_samples(recording), np.array(answers, np.int8))
    estimators = [ESTIMATORS[row[0]] for row in rows]
    return estimators, [(*ACTIVITIES, None)[row[1]] for row in rows], rows[:, 2]


def altered(device_policy, **changes):
    """The same vectors and meanings, on a changed problem."""
    policy = device_policy.policy
    return replace(device_policy, policy=replace(policy, pomdp=replace(policy.pomdp, **changes)))


def test_paper_b_never_senses_and_invents_no_activity():
    policy = load_policy("paper-b")
    sure_of_sitting = altered(policy, start=[1, 0, 0, 0])
    for variant in (policy, sure_of_sitting):
        estimators, activities, calls = plan(variant, [RUN] * 50, 1.0)
        assert (set(estimators), set(activities), calls.sum()) == ({"peaks"}, {None}, 0)


def test_paper_a_senses_every_second_and_reports_the_present_not_its_forecast():
    estimators, activities, calls = plan(load_policy("paper-a"), [SIT] * 5 + [WALK] + [RUN] * 5)
    assert calls.tolist() == [1] * 11
    assert activities == ["sit"] * 5 + ["walk"] + ["run"] * 5
    assert estimators[-1] == "walk"  # its matrix expects a runner to walk next


def test_fft_runs_the_network_only_when_it_asks_and_keeps_its_estimator_meanwhile():
    fft = load_policy("fft")
    answers = np.repeat([SIT, WALK, RUN, STAND], 100)
    estimators, activities, calls = plan(fft, answers)

    policy = fft.policy
    belief, asked = policy.pomdp.start[None], []
    for answer in answers:
        action = policy.choose(belief)
        asked.append(int(action[0] == 0))
        belief = backup.updated(policy.pomdp, belief, action, np.array([(answer + 1) * asked[-1]]))
    assert calls.tolist() == asked
    assert 0.05 < calls.mean() < 0.15
    assert estimators[99::100] == ["peaks", "walk", "run", "peaks"]
    assert activities[99:300:100] == ["sit", "walk", "run"]
    assert all(estimators[t] == estimators[t - 1] for t in np.flatnonzero(calls)[1:])


def test_with_the_textbooks_timing_the_planner_equals_python():
    banded, rng = solved(BANDED), np.random.default_rng(0)
    policy, pomdp, meanings = banded.policy, banded.policy.pomdp, banded.meanings
    bands = np.clip(np.cumsum(rng.integers(-1, 2, 400)) % 10 - 2, 0, 5)
    answers = rng.integers(4, size=400)
    # The level is measured a little late, so a step up from stillness is taken in small strides.
    bands = np.convolve(bands, np.ones(5) / 5, "same").round().astype(int)
    estimators, _, calls = plan(banded, answers, LEVELS_G[bands])

    belief = pomdp.start[None]
    action = policy.choose(belief)
    for second in range(1, 400):
        senses = meanings.actions[action[0]].senses
        seen = ObservationMeaning(ACTIVITIES[answers[second]] if senses else None, bands[second])
        observation = np.array([meanings.observations.index(seen)])
        belief = backup.updated(pomdp, belief, action, observation)
        action = policy.choose(belief)
        assert estimators[second] == meanings.actions[action[0]].estimator
        assert calls[second] == senses
    assert calls.sum() > 10 and len(set(estimators)) == 3


def test_motion_ends_rest_within_the_same_second():
    estimators, activities, _ = plan(solved(BANDED), [SIT] * 30 + [RUN] * 5, [0] * 30 + [1.2] * 5)
    assert estimators[29] == "peaks" != estimators[30]
    assert (activities[29], activities[31]) == ("sit", "run")


def test_the_states_of_one_activity_add_up():
    blind = np.repeat(solved(BANDED).policy.pomdp.likelihood[:, :1], 6, axis=1)
    halves = altered(solved(BANDED), start=[0, 0, 0.4, 0.4, 0, 0.2], likelihood=blind)
    assert plan(halves, [WALK] * 3)[1][2] == "walk"


def test_motion_that_is_no_known_activity_is_reported_as_none():
    levels_g = LEVELS_G[np.tile([2, 3, 4, 3, 2, 1], 5)]
    assert set(plan(solved(BANDED), [SIT] * 30, levels_g)[1][15:]) == {None}


def test_the_motion_level_still_counts_when_the_network_has_no_answer():
    free_sensing = solved(BANDED).policy.pomdp.reward + np.repeat([[0], [5]], 5, axis=0)
    policy = altered(solved(BANDED), reward=free_sensing)
    _, activities, calls = plan(policy, [NO_ANSWER] * 10, 1.2)
    assert calls[1:].all() and activities[-1] == "run"


@pytest.mark.parametrize("source", ["fft", "paper-a", BANDED], ids=str)
def test_there_is_no_activity_without_an_accelerometer(source):
    policy = load_policy(source) if isinstance(source, str) else solved(source)
    _, activities, _ = plan(policy, [RUN] * 20 + [NO_ANSWER] * 20, [1.2] * 20 + [np.nan] * 20)
    assert activities[19] == "run" and set(activities[21:]) == {None}
