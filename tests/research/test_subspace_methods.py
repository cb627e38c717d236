"""The parts of SSA and CARMA, and their fitting."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat.pipeline.baselines.carma.exercise import GAUSSIANS
from steadybeat.pipeline.baselines.carma.frames import Frames
from steadybeat.pipeline.baselines.carma.tracking import DENSITY_SHAPE, candidates_of, follow
from steadybeat.pipeline.baselines.rates import load_rate_model
from steadybeat.pipeline.baselines.ssa import Decomposition
from steadybeat.pipeline.baselines.subspace import diagonal_average, hankel, left_singular
from steadybeat.pipeline.baselines.windows import RATE_HZ, Windows
from steadybeat.research.datasets.heart import SPC_RUNNING
from steadybeat.research.lab.carma_tuning import OTHER, RUNNING
from steadybeat.research.lab.examples import load_exercises
from steadybeat.research.lab.fitting import fit_carma, fit_classifier, fit_ssa
from steadybeat.signals.recording import Series
from support.needs import need_data, need_module


@given(st.integers(0, 999), st.integers(2, 20), st.integers(0, 40))
def test_the_decomposition_is_the_svd_and_loses_nothing(seed, rows, spare):
    signal = np.random.default_rng(seed).standard_normal(2 * rows + spare)
    matrix = hankel(signal, rows)
    values, vectors = left_singular(matrix)
    assert values == pytest.approx(np.linalg.svd(matrix, compute_uv=False), abs=1e-6)
    assert diagonal_average(vectors.T @ vectors @ matrix) == pytest.approx(signal)


def test_ssa_removes_only_what_the_accelerometer_shares():
    time_s = np.arange(100) / RATE_HZ
    pulse, step = np.sin(2 * np.pi * 1.5 * time_s), np.sin(2 * np.pi * 2.7 * time_s)
    acc_g = np.array([[0 * step, np.cos(2 * np.pi * 2.7 * time_s), 0 * step]])
    windows = Windows((pulse + 2 * step)[None, None], acc_g, np.array([True]))
    assert Decomposition(windows).cleaned(0.7)[0, 0] == pytest.approx(pulse, abs=0.25)
    still = Decomposition(replace(windows, acc_g=0 * acc_g))
    assert still.cleaned(0.7)[0, 0] == pytest.approx(pulse + 2 * step, abs=0.01)


def carma_step(mode, channels_bpm, last_bpm, motion_bpm=()):
    bpm = np.array([channels_bpm], float)
    motion = np.array([[*motion_bpm, *[np.inf] * (10 - len(motion_bpm))]])
    frames = Frames(bpm, np.ones_like(bpm), motion, np.zeros((1, 40)))
    candidates = candidates_of(frames, np.array([mode], float), np.zeros(DENSITY_SHAPE))
    estimates, peaks = follow(candidates, np.float64(last_bpm))
    return estimates[0], peaks[0]


def test_carma_takes_the_channel_nearest_its_last_estimate():
    assert carma_step(OTHER, [[90], [120]], 115)[1] == 120
    assert carma_step(OTHER, [[90], [120]], 95)[1] == 90


def test_only_the_first_p_motion_vectors_reject_a_rate():
    motion_bpm = [60, 180, 121]
    assert carma_step(RUNNING, [[120, 130]], 122, motion_bpm)[1] == 130
    assert carma_step(OTHER, [[120, 130]], 122, motion_bpm)[1] == 120


def test_only_running_has_the_harmonic_check():
    assert carma_step(RUNNING, [[180]], 90)[1] == 90
    assert carma_step(RUNNING, [[70]], 140)[1] == 140
    assert carma_step(OTHER, [[180]], 90)[1] == 180


def test_a_far_peak_is_followed_by_a_smaller_share():
    near, far = ((carma_step(OTHER, [[bpm]], 100)[0] - 100) / (bpm - 100) for bpm in (102, 150))
    assert 0 < far < 0.1 < 0.5 < near < 1


def test_the_classifier_agrees_with_scikit_learn():
    mixture = need_module("sklearn.mixture", "scikit-learn")
    rng = np.random.default_rng(0)
    classes = [rng.normal(0, 1, (150, 40)), rng.normal(0.1, 1.2, (150, 40))]
    classifier, points = fit_classifier(classes, seed=0), rng.normal(0, 1, (200, 40))
    running, other = (
        mixture.GaussianMixture(count, n_init=5, random_state=0)
        .fit(each @ classifier.klt)
        .score_samples(points @ classifier.klt)
        for count, each in zip(GAUSSIANS, classes, strict=True)
    )
    assert 0 < (other > running).mean() < 1
    assert (classifier.exercise_of(points) == (other > running)).all()


@pytest.mark.parametrize("fit", [fit_ssa, fit_carma])
def test_fitting_gives_a_model_that_loads(fit, tmp_path):
    need_data(SPC_RUNNING)
    need_module("sklearn", "scikit-learn")

    def first_40_s(trial):
        ppg, acc_g = (
            Series(each.time_s[:5000], each.values[:5000])
            for each in (trial.recording.ppg, trial.recording.acc_g)
        )
        return replace(trial, recording=replace(trial.recording, ppg=ppg, acc_g=acc_g))

    model = fit([[first_40_s(trials[0])] for trials in load_exercises(None)])
    (tmp_path / "model.json").write_text(model.to_json())
    loaded = load_rate_model(tmp_path / "model.json")
    assert loaded.trained_on == ("spc-arm/S04", "spc-running/01")
    assert loaded.confidence_weights.any(axis=1).all()


def test_the_papers_tables(cli):
    need_data(SPC_RUNNING)
    tables = json.loads(cli("lab", "score", "carma", "--json").out)
    errors = tables["mae"]
    assert errors["automatic"] <= 5.60
    assert errors["automatic"] < errors["mode 1"] < errors["mode 2"]
    assert tables["accuracy"] > 0.8
