import numpy as np
import pytest

from beat_scores import score_beats
from spc_rest import find_r_peaks, load_spc_rests
from steadybeat import replay
from steadybeat.models.filters import load_filter_parameters
from steadybeat.pipeline.samples import to_samples
from steadybeat.research.datasets.heart import SPC_RUNNING, load_heart_dataset
from steadybeat.research.training.filters.estimates import PAPER_ESTIMATORS, estimate
from steadybeat.signals.scoring import rates_at_references
from support.needs import need_data


@pytest.fixture(scope="module")
def trials():
    need_data(SPC_RUNNING)
    return load_heart_dataset("spc-running")


@pytest.fixture(scope="module")
def rests():
    need_data(SPC_RUNNING)
    return [rest for rest in load_spc_rests() if not rest.after_running]


@pytest.mark.parametrize("estimator", PAPER_ESTIMATORS)
def test_confidence_matches_the_share_that_is_right_on_a_treadmill(trials, estimator):
    confidence, right = [], []
    for trial in trials:
        found = estimate(to_samples(trial.recording), load_filter_parameters(), estimator)
        count = len(trial.reference_bpm)
        confidence.extend(rates_at_references(found.time_s, found.confidence, count))
        bpm = rates_at_references(found.time_s, found.bpm, count)
        right.extend(np.abs(bpm - trial.reference_bpm) <= 10)
    confidence, right = np.array(confidence), np.array(right)
    assert (confidence >= 0.8).mean() > 0.05
    assert right[confidence >= 0.8].mean() > 0.95
    assert right[confidence < 0.2].mean() < 0.3
    assert confidence.mean() == pytest.approx(right.mean(), abs=0.15)


@pytest.mark.parametrize("polarity", [1, -1])
def test_r_peaks_are_timed_between_the_samples(polarity):
    beats_s = np.cumsum(np.random.default_rng(0).uniform(0.4, 1.0, 30))
    age_s = np.arange(0, beats_s[-1] + 0.5, 1 / 125)[:, None] - beats_s
    ecg = np.exp(-((age_s / 0.015) ** 2)) + 0.4 * np.exp(-(((age_s - 0.22) / 0.06) ** 2))
    assert find_r_peaks(polarity * ecg.sum(axis=1), 125) == pytest.approx(beats_s, abs=0.002)


def test_the_r_peaks_agree_with_the_published_rates(trials, rests):
    for trial, rest in zip(trials, rests, strict=True):
        first_s = rest.r_peaks_s[rest.r_peaks_s < 8]
        assert 60 / np.diff(first_s).mean() == pytest.approx(trial.reference_bpm[0], abs=1.5)


def test_beats_at_rest_agree_with_the_ecg(rests):
    scores = [score_beats(rest.recording, rest.r_peaks_s) for rest in rests]
    error_ms = np.abs(np.concatenate([score.interval_error_ms for score in scores]))
    assert len(error_ms) > 0.45 * sum(np.isfinite(score.ecg_ms).sum() for score in scores)
    assert error_ms.mean() < 13
    assert np.percentile(error_ms, 95) < 35
    assert np.abs(np.concatenate([score.mean_bpm_error for score in scores])).mean() < 1
    assert sum(score.timed.rmssd_ms[-1] > 0 for score in scores) >= 4
    assert np.nanmean(np.abs([score.rmssd_error_ms for score in scores])) < 14
    assert np.nanmean(np.abs([score.sdnn_error_ms for score in scores])) < 8


def test_the_beats_that_a_replay_gives_agree_with_the_ecg(rests):
    errors_ms = []
    for rest in rests:
        readings = replay(rest.recording)
        score = score_beats(rest.recording, rest.r_peaks_s, readings)
        given_ms = [interval for second in readings.rr_ms for interval in second]
        assert score.timed.intervals_ms == pytest.approx(given_ms, abs=0.5)
        errors_ms.extend(score.interval_error_ms)
    assert len(errors_ms) > 80
    assert np.abs(errors_ms).mean() < 13
