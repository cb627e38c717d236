"""Fits the filter parameters to one recording, as Sindorf and Redkar (2024) did by hand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.models.bundle import load_models
from steadybeat.models.filters import PRESETS, FilterParameters, load_filter_parameters
from steadybeat.pipeline.replay import readings_of, run_core
from steadybeat.pipeline.samples import to_samples
from steadybeat.progress import Progress, silent
from steadybeat.research.training.filters.estimates import PAPER_ESTIMATORS, estimate
from steadybeat.signals.recording import Recording
from steadybeat.signals.scoring import mean_absolute_error, reference_times_s

_DIVISORS = (1.0, 1.2, 1.5, 2.0, 3.0, 5.0, 10.0, 20.0)
_PROMINENCES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.5, 2.0)
_WALK_CHOICES = {
    "prominence": _PROMINENCES,
    **dict.fromkeys(("r_acc", "r_accr", "r_low", "r_high"), _DIVISORS),
}
# The paper applies r_mid to running alone.
_CHOICES: dict[str, dict[str, tuple[float, ...]]] = {
    "peaks": {"prominence": _PROMINENCES},
    "walk": _WALK_CHOICES,
    "run": {**_WALK_CHOICES, "r_mid": _DIVISORS},
}
_SWEEPS = 4
# A smaller gain is not worth moving a parameter for.
_SMALLEST_GAIN_BPM = 0.05
_FEWEST_REFERENCES = 5


@dataclass(frozen=True)
class Tuning:
    """Mean absolute errors in BPM for each estimator that was tuned. They are in-sample."""

    parameters: FilterParameters
    mae_before: dict[str, float]
    mae_after: dict[str, float]


def _with(
    parameters: FilterParameters, estimator: str, values: dict[str, float]
) -> FilterParameters:
    if estimator == "peaks":
        return replace(parameters, peaks_prominence=values["prominence"])
    return replace(parameters, **{estimator: replace(getattr(parameters, estimator), **values)})


def _usable_reference(recording: Recording) -> Floats:
    if recording.reference_bpm is None:
        raise SteadybeatError(
            f"{recording.name} has no reference rate to tune to. Add a ref_bpm column, for "
            "example from a chest strap."
        )
    inside = reference_times_s(len(recording.reference_bpm)) <= np.ceil(recording.duration_s)
    reference_bpm = recording.reference_bpm[inside]
    if np.isfinite(reference_bpm).sum() < _FEWEST_REFERENCES:
        raise SteadybeatError(
            f"{recording.name} has too little signal with a reference rate to tune to. Record at "
            "least 20 s, and better a few minutes."
        )
    return np.asarray(reference_bpm)


def _rates_of(recording: Recording) -> Callable[[FilterParameters, str], Floats]:
    """What an estimator gives for each second, or NaN."""
    if recording.ppg is None or recording.ppg.values.shape[1] == 1:
        samples = to_samples(recording)
        return lambda parameters, estimator: estimate(samples, parameters, estimator).bpm
    # Only the whole core cancels motion with a second light, and chooses among channels.
    models = load_models()
    return lambda parameters, estimator: (
        readings_of(run_core(recording, estimator, replace(models, parameters=parameters))).bpm
    )


def _search(
    error_of: Callable[[FilterParameters, str], float],
    start: FilterParameters,
    estimator: str,
    progress: Progress,
) -> FilterParameters:
    """Coordinate descent from the start and from each preset, since the error has many dips."""

    @cache
    def mae(parameters: FilterParameters) -> float:
        return error_of(parameters, estimator)

    def better(kept: FilterParameters, others: Sequence[FilterParameters]) -> FilterParameters:
        best = min(others, key=mae)
        return best if mae(best) < mae(kept) - _SMALLEST_GAIN_BPM else kept

    presets = [load_filter_parameters(name).sections()[estimator] for name in PRESETS]
    origins = dict.fromkeys([start, *(_with(start, estimator, values) for values in presets)])
    moves = list(_CHOICES[estimator].items()) * _SWEEPS
    ends: list[FilterParameters] = []
    for position in origins:
        for done, (name, choices) in enumerate(moves, len(ends) * len(moves)):
            progress(f"Tuning {estimator}", done, len(origins) * len(moves))
            position = better(position, [_with(position, estimator, {name: c}) for c in choices])
        ends.append(position)
    return better(ends[0], ends)


def tune_filters(
    recording: Recording,
    start: FilterParameters,
    estimators: Sequence[str] = PAPER_ESTIMATORS,
    progress: Progress = silent,
) -> Tuning:
    """Lowers the error that each estimator makes when it alone reads the whole recording."""
    for name in estimators:
        if name not in PAPER_ESTIMATORS:
            raise SteadybeatError(
                f"'{name}' has no filter parameters. Choose from {', '.join(PAPER_ESTIMATORS)}."
            )
    reference_bpm = _usable_reference(recording)
    rates_of = _rates_of(recording)

    def error_of(parameters: FilterParameters, estimator: str) -> float:
        bpm = rates_of(parameters, estimator)
        return mean_absolute_error(np.arange(1, len(bpm) + 1), bpm, reference_bpm)

    if np.isnan(rates_of(load_filter_parameters(), "run")).all():
        raise SteadybeatError(
            f"The PPG of {recording.name} is flat or missing, so there is nothing to tune. Check "
            "that the right column was read."
        )
    tuned = start
    for name in estimators:
        tuned = _search(error_of, tuned, name, progress)
    before, after = (
        {name: error_of(parameters, name) for name in estimators} for parameters in (start, tuned)
    )
    return Tuning(tuned, before, after)
