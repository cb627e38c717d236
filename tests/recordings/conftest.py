import warnings

import pytest

from steadybeat.errors import SteadybeatWarning


@pytest.fixture(autouse=True)
def _no_unexpected_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", SteadybeatWarning)
        warnings.simplefilter("error", RuntimeWarning)
        yield
