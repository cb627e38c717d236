"""The tables in docs/accuracy.md. The first run trains six trackers, which takes half an hour."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

import dalia
from calibration_bins import calibration
from steadybeat.errors import SteadybeatError
from steadybeat.models.bundle import Models, load_models
from steadybeat.models.policy.core_form import DevicePolicy
from steadybeat.models.policy.device_file import read_device
from steadybeat.pipeline.replay import replay, run_core
from steadybeat.pomdp import solver
from steadybeat.research.datasets import galaxy
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial
from steadybeat.research.evaluation import evaluate, summarise
from steadybeat.research.training.tracker.splits import splits_by_dataset, splits_by_subject
from steadybeat.signals.scoring import Score
from tables import show
from unseen import Unseen, all_trials, unseen

THRESHOLD = Path(__file__).with_name("motion-threshold.toml")

BySet = list[list[Score]]


@cache
def models_with(policy: str) -> Models:
    if policy != "threshold":
        return load_models(policy=policy)
    problem, settings = read_device(THRESHOLD)
    solved = solver.solve(problem.pomdp, settings).policy
    return replace(load_models(), policy=DevicePolicy(solved, problem.meanings))


def scored(
    pairs: Unseen, method: str = "auto", policy: str = "default", channels: int = 1
) -> BySet:
    return [
        [
            evaluate([trial], method, replace(models_with(policy), tracker=tracker), channels)[0]
            for trial, tracker in pairs
            if trial.dataset == name
        ]
        for name in HEART_DATASETS
    ]


def errors(by_set: BySet) -> list[str]:
    return [f"{summarise(scores).mae:.2f}" for scores in by_set]


def statuses(by_set: BySet) -> list[str]:
    summaries = map(summarise, by_set)
    return [f"{each.ok_share:.1%} / {each.wrong_share_of_ok or 0:.1%}" for each in summaries]


def work(pairs: Unseen, policy: str) -> list[str]:
    """The shares of seconds in which the tracker, and the activity network, ran."""
    cells = []
    for name in HEART_DATASETS:
        totals = np.zeros(3)
        for trial, tracker in pairs:
            if trial.dataset == name:
                models = replace(models_with(policy), tracker=tracker)
                done = run_core(trial.recording.with_ppg_channels(1), "auto", models).work_done()
                totals += (*done[-1], len(done))
        cells.append(f"{totals[1] / totals[2]:.0%} / {totals[0] / totals[2]:.0%}")
    return cells


def everyday(name: str, trials: list[Trial]) -> list[str]:
    """A row for a set that was worn throughout, and that no tracker was trained on."""
    by_set = [evaluate(trials, "auto", load_models())]
    status = np.concatenate([replay(trial.recording).status for trial in trials])
    return [name, *errors(by_set), *statuses(by_set), f"{np.mean(status == 'no_contact'):.2%}"]


def show_by_set(title: str, rows: dict[str, BySet], cells: Callable[[BySet], list[str]]) -> None:
    show([title, *HEART_DATASETS], ([name, *cells(by_set)] for name, by_set in rows.items()))


def main() -> None:
    shipped = [(trial, load_models().tracker) for trial in all_trials()]
    new_subjects = unseen(splits_by_subject(all_trials()))
    new_sets = unseen(splits_by_dataset(all_trials()))
    headline = {
        "unseen subjects": scored(new_subjects),
        "unseen subjects, all channels": scored(new_subjects, channels=3),
        "unseen data set": scored(new_sets),
        "shipped model, in-sample": scored(shipped),
    }
    show_by_set("error, BPM", headline, errors)
    show_by_set("ok / wrong among ok", headline, statuses)
    for name in ("unseen subjects", "unseen data set"):
        bins = calibration(score for scores in headline[name] for score in scores)
        show(
            [f"confidence, {name}", *(f"{b.lowest:g} to {b.highest:g}" for b in bins)],
            [
                ["windows", *(f"{b.windows:,}" for b in bins)],
                ["mean confidence", *(f"{b.mean_confidence:.3f}" for b in bins)],
                ["share within 10 BPM", *(f"{b.right_share:.3f}" for b in bins)],
            ],
        )

    show(
        ["everyday life", "error, BPM", "ok / wrong among ok", "no_contact"],
        [
            everyday("GalaxyPPG", [v.trial for v in galaxy.load()]),
            everyday("PPG-DaLiA", [dalia.load()]),
        ],
    )

    rivals = {
        "default policy": headline["unseen subjects"],
        "motion threshold": scored(new_subjects, policy="threshold"),
        "always the tracker": scored(new_subjects, "tracker"),
        "always the slow tracker": scored(new_subjects, "tracker_slow"),
    }
    show_by_set("error, BPM", rivals, errors)
    show(
        ["seconds with the tracker / the network", *HEART_DATASETS],
        ([policy, *work(new_subjects, policy)] for policy in ("default", "threshold")),
    )

    paper = {f"`--method {m}`": scored(shipped, m) for m in ("peaks", "walk", "run")}
    paper |= {f"`--policy {p}`": scored(shipped, policy=p) for p in ("fft", "paper-a", "paper-b")}
    show_by_set("error, BPM", paper, errors)


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
