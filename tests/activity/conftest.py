import pytest

from steadybeat.models.activity import load_activity_model
from steadybeat.research.datasets import wisdm
from support.needs import need_data


@pytest.fixture(scope="session")
def shipped():
    return load_activity_model()


@pytest.fixture(scope="session")
def unseen_wisdm(shipped):
    need_data(wisdm.SOURCE)
    return wisdm.load(subjects=shipped.held_out_subjects)
