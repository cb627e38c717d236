"""Fits the confidence of Sindorf and Redkar's estimators, and checks it on unseen subjects.

Run `make filter-confidence` to write models/filter-confidence.toml.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from scipy.special import expit

from steadybeat.arrays import Bools, Floats
from steadybeat.files.writing import write_atomically
from steadybeat.models.filters import (
    CONFIDENCE_FILE,
    CUES,
    FORMAT,
    PRESETS,
    ConfidenceModel,
    load_filter_parameters,
)
from steadybeat.pipeline.samples import to_samples
from steadybeat.research.datasets.heart import HEART_DATASETS, load_heart_dataset
from steadybeat.research.training.filters.estimates import (
    PAPER_ESTIMATORS,
    PaperEstimates,
    estimate,
)
from steadybeat.research.training.filters.examples import EXAMPLE_KINDS, make_example
from steadybeat.research.training.logistic import fit_logistic
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import TOLERANCE_BPM, reference_times_s

_FOLDS = 5
_EXAMPLES_OF_EACH_KIND = 200
_FIRST_SECOND = 4  # the pipeline asks for no estimate before this
_RIDGE = 1.0
_SHAKEN_WEIGHT = 0.1
_OK_CONFIDENCE = 0.8


@dataclass(frozen=True, eq=False)
class Cases:
    """Estimates from one recording: their cues, and whether each was right."""

    source: str
    fold: int
    cues: Floats
    ceiling: Floats
    right: Bools


def _every_way(recording: Recording) -> Iterator[PaperEstimates]:
    samples = to_samples(recording.with_ppg_channels(1))
    for preset, estimator in product(PRESETS, PAPER_ESTIMATORS):
        yield estimate(samples, load_filter_parameters(preset), estimator)


def _cases(source: str, fold: int, recording: Recording, true_bpm: Floats) -> Iterator[Cases]:
    """`true_bpm[t]` is the rate at second t: NaN if unknown, and infinite if there is no pulse."""
    for estimates in _every_way(recording):
        error_bpm = np.abs(estimates.bpm - true_bpm[estimates.time_s])
        used = ~np.isnan(error_bpm) & (estimates.time_s >= _FIRST_SECOND)
        right = error_bpm[used] <= TOLERANCE_BPM
        yield Cases(source, fold, estimates.cues[used], estimates.ceiling[used], right)


def real_cases() -> Iterator[Cases]:
    trials = [trial for name in HEART_DATASETS for trial in load_heart_dataset(name)]
    subjects = sorted({trial.subject for trial in trials})
    for trial in trials:
        times_s = reference_times_s(len(trial.reference_bpm))
        true_bpm = np.full(max(times_s[-1], int(trial.recording.duration_s)) + 2, np.nan)
        true_bpm[times_s] = trial.reference_bpm
        fold = subjects.index(trial.subject) % _FOLDS
        yield from _cases(trial.dataset, fold, trial.recording, true_bpm)


def synthetic_cases() -> Iterator[Cases]:
    rng = np.random.default_rng(0)
    for kind, index in product(EXAMPLE_KINDS, range(_EXAMPLES_OF_EACH_KIND)):
        recording, bpm = make_example(kind, rng)
        true_bpm = np.full(int(recording.duration_s) + 1, np.inf if np.isnan(bpm) else bpm)
        yield from _cases(f"synthetic {kind}", index % _FOLDS, recording, true_bpm)


def _weight(case: Cases) -> float:
    # At full weight, the examples without a pulse would make the model too shy on real wrists.
    return _SHAKEN_WEIGHT if case.source == "synthetic shaken light" else 1.0


def fit(cases: Sequence[Cases]) -> ConfidenceModel:
    cues = np.concatenate([case.cues for case in cases])
    design = np.column_stack([np.ones(len(cues)), cues])
    right = np.concatenate([case.right for case in cases])
    share = np.concatenate([np.full(len(case.right), _weight(case)) for case in cases])
    bias, *weights = np.round(fit_logistic(design, right, share, _RIDGE), 3).tolist()
    return ConfidenceModel(bias, tuple(weights))


def cross_validate(cases: Sequence[Cases]) -> dict[str, tuple[Floats, Bools]]:
    """For each source, the confidences from models that never saw the subject, and the truth."""
    models = [fit([case for case in cases if case.fold != fold]) for fold in range(_FOLDS)]
    results = {}
    for source in dict.fromkeys(case.source for case in cases):
        own = [case for case in cases if case.source == source]
        scores = [case.cues @ models[case.fold].weights + models[case.fold].bias for case in own]
        ceiling = np.concatenate([case.ceiling for case in own])
        right = np.concatenate([case.right for case in own])
        results[source] = np.minimum(expit(np.concatenate(scores)), ceiling), right
    return results


def _share(flags: Bools) -> str:
    return f"{flags.mean():.2%}" if len(flags) else "-"


def report(results: dict[str, tuple[Floats, Bools]]) -> Iterator[str]:
    yield "| source | estimates | right | at 0.8 or over | right among those |"
    yield "|---|---|---|---|---|"
    for source, (confidence, right) in results.items():
        ok = confidence >= _OK_CONFIDENCE
        yield f"| {source} | {len(right)} | {_share(right)} | {_share(ok)} | {_share(right[ok])} |"
    confidence = np.concatenate([results[name][0] for name in HEART_DATASETS])
    right = np.concatenate([results[name][1] for name in HEART_DATASETS])
    yield "\n| confidence, real data | estimates | mean confidence | right |"
    yield "|---|---|---|---|"
    for low, high in pairwise((0, 0.2, 0.4, 0.6, 0.8, 0.9, 1)):
        inside = (confidence > low) & (confidence <= high)
        mean = confidence[inside].mean()
        yield f"| {low} to {high} | {inside.sum()} | {mean:.1%} | {_share(right[inside])} |"


def to_toml(model: ConfidenceModel) -> str:
    lines = [
        "# Written by `make filter-confidence`.",
        f"version = {FORMAT.version}",
        f"bias = {model.bias}",
        "\n[weights]",
        *(f"{cue} = {weight}" for cue, weight in zip(CUES, model.weights, strict=True)),
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    cases = [*real_cases(), *synthetic_cases()]
    print("\n".join(report(cross_validate(cases))))
    write_atomically(CONFIDENCE_FILE, to_toml(fit(cases)))


if __name__ == "__main__":
    main()
