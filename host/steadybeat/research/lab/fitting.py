"""Fitting the parameters of SSA and CARMA, and the confidence of each."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import expit

from steadybeat.arrays import Bools, Floats
from steadybeat.pipeline.baselines.carma.exercise import GAUSSIANS, KLT_SIZE, ExerciseClassifier
from steadybeat.pipeline.baselines.carma.frames import frames_of
from steadybeat.pipeline.baselines.carma.model import Carma
from steadybeat.pipeline.baselines.confidence import WEIGHTS_SHAPE, track_of
from steadybeat.pipeline.baselines.ssa import Decomposition, Ssa, Tracker
from steadybeat.pipeline.baselines.windows import Windows, power_spectra
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.lab import carma_tuning
from steadybeat.research.lab.examples import Example, examples_of
from steadybeat.signals.scoring import TOLERANCE_BPM

_THRESHOLDS = (0.7, 0.8, 0.85, 0.9, 0.95)
_STEPS_BPM = (1.0, 2.0, 4.0)
_RIDGE = 3.0
_NEWTON_STEPS = 20


def fit_ssa(exercises: Sequence[Sequence[Trial]], progress: Progress = silent) -> Ssa:
    """`exercises` holds the running trials, then the others."""
    trials = [trial for exercise in exercises for trial in exercise]
    examples = examples_of(trials, speeds=[1])
    errors = dict.fromkeys(itertools.product(_THRESHOLDS, _STEPS_BPM), 0.0)
    for done, (windows, true_bpm) in enumerate(examples):
        progress("Tuning", done, len(examples))
        decomposition = Decomposition(windows)
        for threshold in _THRESHOLDS:
            channels = power_spectra(decomposition.cleaned(threshold)).swapaxes(0, 1)
            for spectra, step_bpm in itertools.product(channels, _STEPS_BPM):
                bpm = Tracker(step_bpm).follow(spectra)
                errors[threshold, step_bpm] += np.abs(bpm - true_bpm).mean()
    model = Ssa(*min(errors, key=errors.__getitem__), np.zeros(WEIGHTS_SHAPE), _subjects(trials))
    return replace(model, confidence_weights=_fit_confidence(model, examples, progress))


def fit_carma(
    exercises: Sequence[Sequence[Trial]], seed: int = 0, progress: Progress = silent
) -> Carma:
    """`exercises` holds the running trials, then the others."""
    examples = [examples_of(trials) for trials in exercises]
    spectra = [
        np.concatenate([frames_of(windows).motion_spectrum for windows, _ in each])
        for each in examples
    ]
    runs = [carma_tuning.runs_of(each) for each in examples]
    log_density = carma_tuning.fit_log_density([*runs[0], *runs[1]])
    modes = []
    for done, start in enumerate((carma_tuning.RUNNING, carma_tuning.OTHER)):
        progress("Tuning", done, len(runs))
        modes.append(carma_tuning.tune(start, runs[done], runs[1 - done], log_density))
    model = Carma(
        fit_classifier(spectra, seed),
        np.array(modes),
        log_density,
        np.zeros(WEIGHTS_SHAPE),
        _subjects([trial for exercise in exercises for trial in exercise]),
    )
    weights = _fit_confidence(model, [*examples[0], *examples[1]], progress)
    return replace(model, confidence_weights=weights)


def fit_classifier(spectra_by_exercise: Sequence[Floats], seed: int) -> ExerciseClassifier:
    from sklearn.mixture import GaussianMixture

    # Eq. 23 takes the autocorrelation, so the mean stays in.
    klt = np.linalg.svd(np.concatenate(spectra_by_exercise), full_matrices=False)[2][:KLT_SIZE].T
    mixtures = [
        GaussianMixture(count, n_init=5, random_state=seed).fit(spectra @ klt)
        for count, spectra in zip(GAUSSIANS, spectra_by_exercise, strict=True)
    ]
    return ExerciseClassifier(
        klt,
        np.concatenate([mixture.weights_ for mixture in mixtures]),
        np.concatenate([mixture.means_ for mixture in mixtures]),
        np.concatenate([mixture.precisions_cholesky_ for mixture in mixtures]),
    )


def _subjects(trials: Sequence[Trial]) -> tuple[str, ...]:
    return tuple(sorted({trial.subject for trial in trials}))


def _fit_confidence(model: Ssa | Carma, examples: Sequence[Example], progress: Progress) -> Floats:
    rows = []
    for with_acc in (False, True):
        evidence, is_right = [], []
        for done, (windows, true_bpm) in enumerate(examples):
            progress("Fitting the confidence", with_acc * len(examples) + done, 2 * len(examples))
            seen = Windows(windows.ppg[:, :1], windows.acc_g * with_acc, windows.has_acc & with_acc)
            track = track_of(model.steps([seen]))
            evidence.append(track.evidence)
            is_right.append(np.abs(track.bpm - true_bpm) <= TOLERANCE_BPM)
        rows.append(_fit_weights(np.concatenate(evidence), np.concatenate(is_right)))
    return np.array(rows)


def _fit_weights(evidence: Floats, is_right: Bools) -> Floats:
    """One row of the weights, by logistic regression."""
    weights = np.zeros(evidence.shape[1])
    for _ in range(_NEWTON_STEPS):
        chance = expit(evidence @ weights)
        slope = evidence.T @ (is_right - chance) - _RIDGE * weights
        curve = (evidence.T * chance * (1 - chance)) @ evidence + _RIDGE * np.eye(len(weights))
        weights += np.linalg.solve(curve, slope)
    return weights
