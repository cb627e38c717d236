"""Writes models/default.toml from errors, estimated currents, motion levels and confusion."""

import json
import warnings
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import currents
from device_report import read_report
from finger_sets import MIMIC_AF, load_mimic
from steadybeat import _core
from steadybeat.arrays import Bools, Floats, Ints, Strings
from steadybeat.errors import SteadybeatError
from steadybeat.files.writing import write_atomically
from steadybeat.models.activity import load_activity_model
from steadybeat.models.bundle import load_models
from steadybeat.pipeline.classify import classify
from steadybeat.pipeline.samples import to_samples
from steadybeat.research.datasets import wisdm
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.evaluation import evaluate
from steadybeat.research.training.tracker.splits import splits_by_subject
from steadybeat.signals.names import ACTIVITIES, ESTIMATORS
from two_light_scenes import scene_of
from unseen import Unseen, all_trials, unseen

DEVICE_FILE = Path("models/default.toml")

STATES = (*ACTIVITIES, "other")
POOLED_STATES = tuple(state for state in STATES if state != "stand")
# The device is switched on at rest, so red is not lit before any motion has been seen.
START = [0.48, 0.48, 0.02, 0.01, 0.01]
TRACKERS = ("tracker", "tracker_slow")
STAGE_OF = {"sit": "rest", "stand": "rest", "walk": "walk", "run": "run", "other": "walk"}
DWELL_S = {"sit": 60, "stand": 40, "walk": 60, "run": 120, "other": 20}
EDGES_G = (0.03, 0.05, 0.1, 0.5, 0.8)
# Below the first a wrist is at rest whatever the task, and above the second it never is.
RESTING_G, FIDGETING_G = EDGES_G[:2]
# No observation is taken for impossible, so that one odd second cannot erase the belief.
LEAST_CHANCE = 0.001

BPM_PER_MA = 2.1  # lambda
# States that want the same estimator would never be worth telling apart, and the activity shown
# would be a guess. So some actions also earn this much for identifying one such state, and lose it
# in its rivals.
IDENTIFYING_REWARD_BPM = 0.02
RIVAL_STATES = {"tracker_slow": ("sit", "stand"), "tracker": ("walk", "run", "other")}


def states_at(trial: Trial, time_s: Ints) -> Strings:
    """Model-labelled: the network's answer, unless there is motion that is not a gait."""
    answers = classify(trial.recording).activity
    levels_g = _core.motion_levels_g(to_samples(trial.recording))
    has_no_gait = trial.dataset == "spc-arm" or "bike" in trial.recording.name
    no_gait = has_no_gait | ~np.isin(answers, ("walk", "run"))
    other = no_gait & (levels_g > (RESTING_G if has_no_gait else FIDGETING_G))
    return np.asarray(np.where(other, "other", answers)[np.minimum(time_s, len(answers)) - 1])


def pooled(states: Strings | tuple[str, ...]) -> Strings:
    """Sitting and standing share their errors."""
    return np.where(np.asarray(states) == "stand", "sit", states)


def errors_bpm(pairs: Unseen) -> dict[str, Floats]:
    """Each estimator's mean error in each state, on the real recordings."""
    shipped = load_models()
    found = defaultdict(list)
    for trial, tracker in pairs:
        models = replace(shipped, tracker=tracker)
        scores = {estimator: evaluate([trial], estimator, models)[0] for estimator in ESTIMATORS}
        states = pooled(states_at(trial, scores["tracker"].time_s))
        for estimator, score in scores.items():
            for state, error in zip(states, np.abs(score.error_bpm), strict=True):
                found[estimator, state].append(error)
    # Exercise has only short rests, in which the rate still falls fast.
    for finger in load_mimic():
        if not finger.tuned_on or finger.in_fibrillation:
            continue
        trial = Trial(MIMIC_AF.name, finger.recording.name, finger.recording)
        for estimator in ESTIMATORS:
            found[estimator, "sit"] += list(
                np.abs(evaluate([trial], estimator, shipped)[0].error_bpm)
            )
    return {
        estimator: np.array([np.mean(found[estimator, s]) for s in pooled(STATES)])
        for estimator in ESTIMATORS
    }


def darkened(trial: Trial, dark_seconds: Bools) -> Trial:
    """The same scene with red dark in those seconds."""
    ppg = trial.recording.ppg
    assert ppg is not None
    values = ppg.values.copy()
    dark = dark_seconds[np.minimum(ppg.time_s.astype(int), len(dark_seconds) - 1)]
    values[dark, ppg.lights.index("red")] = np.nan
    return replace(trial, recording=replace(trial.recording, ppg=replace(ppg, values=values)))


def errors_without_red_bpm(pairs: Unseen) -> dict[str, Floats]:
    """What each estimator loses on synthetic wrists, for each second that red is dark in a state.

    A lost track stays lost into the next state, so all later error counts too.
    """
    shipped = load_models()
    lost_bpm: dict[tuple[str, str], float] = defaultdict(float)
    windows: Counter[str] = Counter()
    for real, tracker in pairs:
        models = replace(shipped, tracker=tracker)
        trial = scene_of(real).with_lights("ir", "red")
        states = pooled(states_at(trial, np.arange(1, int(trial.recording.duration_s) + 1)))
        trials = [trial, *(darkened(trial, states == state) for state in POOLED_STATES)]
        for estimator in ESTIMATORS:
            lit, *dark = evaluate(trials, estimator, models, channels=2)
            for state, score in zip(POOLED_STATES, dark, strict=True):
                lost_bpm[estimator, state] += (score.mae - lit.mae) * len(lit.time_s)
        windows.update(states[lit.time_s - 1].tolist())
    return {
        estimator: np.array([lost_bpm[estimator, s] / windows[s] for s in pooled(STATES)])
        for estimator in ESTIMATORS
    }


def errors_by_red() -> dict[bool, dict[str, Floats]]:
    pairs = unseen(splits_by_subject(all_trials()))
    lit, lost = errors_bpm(pairs), errors_without_red_bpm(pairs)
    # Synthetic scenes decide on red, but not between the two trackers.
    shared: Floats = np.mean([lost[name] for name in TRACKERS], axis=0)
    lost |= dict.fromkeys(TRACKERS, shared)
    return {False: {estimator: lit[estimator] + lost[estimator] for estimator in lit}, True: lit}


def motion_counts() -> Floats:
    """How many of WISDM's seconds in each state fall in each band."""
    counts = np.zeros((len(STATES), len(EDGES_G) + 1))
    for bout in wisdm.load(None, (*ACTIVITIES, *wisdm.EVERYDAY)):
        levels_g = _core.motion_levels_g(to_samples(bout.recording))
        state = bout.label if bout.label in ACTIVITIES else "other"
        levels_g = levels_g[levels_g >= (RESTING_G if state == "other" else 0)]
        fidgeting = (state in ("sit", "stand")) & (levels_g > FIDGETING_G)
        rows = np.where(fidgeting, STATES.index("other"), STATES.index(state))
        np.add.at(counts, (rows, np.digitize(levels_g, EDGES_G)), 1)
    return counts


def matrix_lines(counts: Floats) -> list[str]:
    chances = counts / counts.sum(axis=1, keepdims=True) + LEAST_CHANCE
    chances = (chances / chances.sum(axis=1, keepdims=True)).round(4)
    chances[np.arange(len(STATES)), chances.argmax(axis=1)] += 1 - chances.sum(axis=1)
    return [f"matrix.{state} = {listed(row)}" for state, row in zip(STATES, chances, strict=True)]


def listed(values: Floats) -> str:
    return str(values.round(4).tolist())


def actions_of(estimator: str, red: bool, error_bpm: Floats, current_ma: Floats) -> list[str]:
    def action(suffix: str, loss_bpm: Floats) -> list[str]:
        return [
            f"\n[actions.{estimator}{'_red' if red else ''}{suffix}]",
            f'estimator = "{estimator}"',
            *(["red = true"] if red else []),
            f"reward = {listed(-loss_bpm)}",
            f"cost = {listed(BPM_PER_MA * current_ma)}",
        ]

    lines = [*action("", error_bpm), *action("_sense", error_bpm), 'sensors = ["network"]']
    rivals = RIVAL_STATES.get(estimator, ())
    for named in rivals:
        signs = np.array([-1 if s == named else s in rivals for s in STATES])
        lines += action(f"_{named}", error_bpm + IDENTIFYING_REWARD_BPM * signs)
    return lines


def device_file() -> str:
    device = read_report()
    sensing_ma = currents.MA_PER_INSTRUCTION * device["sensing_step_instructions"]
    lines = [
        "# Written by `make default-policy`; models/default.md explains it. Lists are in the order",
        "# of `states`. A reward is minus the error in BPM; a cost is lambda times the mA.",
        "version = 2",
        f"states = {json.dumps(STATES)}",
        f"start = {START}",
        "discount = 0.95",
        f"\n[transitions]\ndwell_steps = {[DWELL_S[state] for state in STATES]}",
        f"\n[sensors.motion]\nalways = true\nedges_g = {list(EDGES_G)}",
        *matrix_lines(motion_counts()),
        "\n[sensors.network]",
        f"cost = {BPM_PER_MA * sensing_ma:.4f}",
        *matrix_lines(load_activity_model().confusion.astype(float)),
    ]
    for red, errors in errors_by_red().items():
        for estimator, error_bpm in errors.items():
            instructions = np.array([device["methods"][estimator][STAGE_OF[s]] for s in STATES])
            current_ma = currents.MA_PER_INSTRUCTION * instructions + (
                currents.RED_MA if red else 0
            )
            lines += actions_of(estimator, red, error_bpm, current_ma)
    return "\n".join([*lines, "\n[solver]\nbeliefs = 300\nmax_vectors = 8\n"])


if __name__ == "__main__":
    warnings.filterwarnings("ignore", ".*no acceleration")
    try:
        write_atomically(DEVICE_FILE, device_file())
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
