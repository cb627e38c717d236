"""Counted beats against the ECG, in real recordings."""

import numpy as np
import pytest

from beat_scores import count_as_replayed, interval_errors_ms, variability_errors_ms
from finger_sets import CAPNOBASE, CAPNOBASE_RATE_HZ, MIMIC_AF, load_capnobase, load_mimic
from r_peaks import find_r_peaks
from steadybeat import replay
from steadybeat.research.datasets.heart import WRIST_EXERCISE, load_heart_dataset
from steadybeat.signals.scoring import score
from support.needs import need_data

pytestmark = pytest.mark.filterwarnings("ignore:.*no acceleration")


@pytest.fixture(scope="module")
def capnobase():
    need_data(CAPNOBASE)
    return [finger for finger in load_capnobase() if not finger.tuned_on]


@pytest.fixture(scope="module")
def mimic():
    need_data(MIMIC_AF)
    return [(finger, replay(finger.recording)) for finger in load_mimic() if not finger.tuned_on]


def joined(runs, field):
    return np.concatenate([getattr(readings, field) for _, readings in runs])


def wrong_share_of_ok(runs):
    scores = [score(readings, finger.recording.reference_bpm) for finger, readings in runs]
    return np.concatenate([each.wrong[each.ok] for each in scores]).mean()


@pytest.mark.parametrize("polarity", [1, -1])
def test_r_peaks_are_timed_between_the_samples(polarity):
    beats_s = np.cumsum(np.random.default_rng(0).uniform(0.4, 1.0, 30))
    age_s = np.arange(0, beats_s[-1] + 0.5, 1 / 125)[:, None] - beats_s
    ecg = np.exp(-((age_s / 0.015) ** 2)) + 0.4 * np.exp(-(((age_s - 0.22) / 0.06) ** 2))
    assert find_r_peaks(polarity * ecg.sum(axis=1), 125) == pytest.approx(beats_s, abs=0.002)


def test_the_r_peaks_that_are_found_agree_with_a_raters(capnobase):
    for finger in capnobase:
        found_s = find_r_peaks(finger.ecg, CAPNOBASE_RATE_HZ)
        assert len(found_s) == pytest.approx(len(finger.r_peaks_s), rel=0.01)
        assert np.mean(np.abs(found_s[:, None] - finger.r_peaks_s).min(axis=0) < 0.04) > 0.99


def test_the_beats_that_a_replay_gives_agree_with_the_rated_r_peaks(capnobase):
    errors_ms, variability_ms = [], []
    for finger in capnobase:
        readings, r_peaks_s = replay(finger.recording), finger.r_peaks_s
        count = count_as_replayed(finger.recording, readings)
        assert count.intervals_ms == pytest.approx(np.concatenate(readings.rr_ms), abs=0.5)
        assert len(count.intervals_ms) > 0.9 * len(r_peaks_s)
        errors_ms.extend(np.abs(interval_errors_ms(count, r_peaks_s)))
        ecg_ms = 1000 * np.diff(r_peaks_s)
        variability_ms.extend(np.abs(variability_errors_ms(readings, r_peaks_s[1:], ecg_ms)))
    assert np.mean(errors_ms) < 8
    assert np.percentile(errors_ms, 95) < 25
    assert (np.mean(variability_ms, axis=0) < (10, 6)).all()


def test_fibrillation_is_irregular_with_a_rate_and_no_variability(mimic):
    runs = [run for run in mimic if run[0].in_fibrillation]
    assert np.mean(joined(runs, "rhythm") == "irregular") > 0.9
    assert np.isfinite(joined(runs, "rmssd_ms")).mean() < 0.01
    assert np.mean(joined(runs, "status") == "no_contact") < 0.005
    assert wrong_share_of_ok(runs) < 0.03


def test_regular_hearts_are_regular(mimic):
    runs = [run for run in mimic if not run[0].in_fibrillation]
    assert np.mean(joined(runs, "rhythm") == "regular") > 0.95
    assert np.mean(joined(runs, "rhythm") == "irregular") < 0.01
    assert wrong_share_of_ok(runs) < 0.01


def test_weak_wrists_are_never_irregular_and_give_no_beats_while_walking():
    need_data(WRIST_EXERCISE)
    for trial in load_heart_dataset("wrist-exercise"):
        readings = replay(trial.recording)
        assert "irregular" not in readings.rhythm
        assert "walk" not in trial.recording.name or not any(readings.rr_ms)
