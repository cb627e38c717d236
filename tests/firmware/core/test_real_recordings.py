import numpy as np
import pytest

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
