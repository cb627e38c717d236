import numpy as np
import pytest

from steadybeat.pomdp import sampling


def test_gumbel_max_draws_in_proportion():
    draws = sampling.draw(np.tile([0.6, 0, 0.1, 0.3], (40_000, 1)), np.random.default_rng(0))
    assert np.bincount(draws) / 40_000 == pytest.approx([0.6, 0, 0.1, 0.3], abs=0.008)
    assert 1 not in draws
