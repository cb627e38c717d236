"""The tables in docs/smoothing.md. It shares three of accuracy.py's trackers, or trains them."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import dalia
from calibration_bins import calibration
from finger_sets import load_capnobase, load_mimic
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.models.bundle import load_models
from steadybeat.pipeline.replay import replay
from steadybeat.research.datasets import galaxy
from steadybeat.research.datasets.heart import HEART_DATASETS, Trial
from steadybeat.research.evaluation import evaluate, summarise
from steadybeat.research.training.tracker.splits import splits_by_subject
from steadybeat.signals.scoring import Score, score
from tables import show
from unseen import Unseen, all_trials, unseen

OFFSETS_S = range(-4, 5)
ERRORS = ["error, live", "smoothed", "change", "when ok, live", "smoothed", "change"]
STATUSES = ["ok / wrong among ok, live", "smoothed"]


def scored(pairs: Unseen, smooth: bool) -> list[Score]:
    models = load_models()
    return [
        evaluate([trial], "auto", replace(models, tracker=tracker), smooth=smooth)[0]
        for trial, tracker in pairs
    ]


def aligned(trial: Trial, smooth: bool) -> Score:
    """At the offset from the reference's clock that suits these readings best."""
    readings = replay(trial.recording, smooth=smooth)
    shifted = (replace(readings, time_s=readings.time_s + offset_s) for offset_s in OFFSETS_S)
    return min((score(each, trial.reference_bpm) for each in shifted), key=lambda each: each.mae)


def ok_error_bpm(scores: Sequence[Score]) -> float:
    return float(np.abs(np.concatenate([each.error_bpm[each.ok] for each in scores])).mean())


def change(live_bpm: float, smoothed_bpm: float) -> list[str]:
    return [f"{live_bpm:.2f}", f"{smoothed_bpm:.2f}", f"{smoothed_bpm / live_bpm - 1:+.0%}"]


def errors(live: Sequence[Score], smoothed: Sequence[Score]) -> list[str]:
    return [
        *change(summarise(live).mae, summarise(smoothed).mae),
        *change(ok_error_bpm(live), ok_error_bpm(smoothed)),
    ]


def statuses(live: Sequence[Score], smoothed: Sequence[Score]) -> list[str]:
    both = summarise(live), summarise(smoothed)
    return [f"{each.ok_share:.1%} / {each.wrong_share_of_ok or 0:.1%}" for each in both]


def without_acceleration(trial: Trial) -> Trial:
    return replace(trial, recording=replace(trial.recording, acc_g=None))


def recordings(everyday: dict[str, Trial]) -> dict[str, Unseen]:
    shipped = load_models().tracker
    sets = {name: [(trial, shipped)] for name, trial in everyday.items()}
    exercise = unseen(splits_by_subject(all_trials()))
    sets |= {name: [p for p in exercise if p[0].dataset == name] for name in HEART_DATASETS}
    sets["those four, no accelerometer"] = [(without_acceleration(t), m) for t, m in exercise]
    mimic = load_mimic()
    for name, fingers in {
        "CapnoBase": load_capnobase(),
        "MIMIC, regular": [finger for finger in mimic if not finger.in_fibrillation],
        "MIMIC, fibrillation": [finger for finger in mimic if finger.in_fibrillation],
    }.items():
        sets[name] = [(Trial(name, f.recording.name, f.recording), shipped) for f in fingers]
    return sets


def show_confidence(title: str, scores: Sequence[Score]) -> None:
    bins = calibration(scores)
    show(
        [f"confidence, {title}", *(f"{b.lowest:g} to {b.highest:g}" for b in bins)],
        [
            ["windows", *(f"{b.windows:,}" for b in bins)],
            ["mean confidence", *(f"{b.mean_confidence:.3f}" for b in bins)],
            ["share within 10 BPM", *(f"{b.right_share:.3f}" for b in bins)],
        ],
    )


def main() -> None:
    warnings.simplefilter("ignore", SteadybeatWarning)  # of having no accelerometer
    everyday = {f"GalaxyPPG {visit.trial.recording.name}": visit.trial for visit in galaxy.load()}
    everyday["PPG-DaLiA"] = dalia.load()
    sets = recordings(everyday)
    live = {name: scored(pairs, smooth=False) for name, pairs in sets.items()}
    smoothed = {name: scored(pairs, smooth=True) for name, pairs in sets.items()}

    show(["BPM", *ERRORS], ([name, *errors(live[name], smoothed[name])] for name in sets))
    show(
        ["at the best offset", *ERRORS],
        (
            [name, *errors([aligned(trial, smooth=False)], [aligned(trial, smooth=True)])]
            for name, trial in everyday.items()
        ),
    )
    show(["status", *STATUSES], ([name, *statuses(live[name], smoothed[name])] for name in sets))
    for title, names in (("everyday", everyday), ("exercise", HEART_DATASETS)):
        show_confidence(title, [each for name in names for each in smoothed[name]])


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None
