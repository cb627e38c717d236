import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from steadybeat import Recording, Series, _core
from steadybeat.pipeline.samples import to_samples
from support.signals import clock


def on_grid(time_s, values):
    grid = to_samples(Recording(ppg=Series(time_s, values))).resample()[:, 0]
    return np.arange(len(grid)) / _core.GRID_RATE_HZ + _core.GRID_OFFSET_US / 1e6, grid


@given(st.floats(10, 1000), st.floats(0, 0.4), st.integers(0, 100))
def test_any_rate_and_jitter_give_the_same_wave(rate_hz, jitter, seed):
    time_s = clock(6, rate_hz)
    time_s[1:] += np.random.default_rng(seed).uniform(-jitter, jitter, len(time_s) - 1) / rate_hz
    grid_s, grid = on_grid(time_s, 1000 + np.sin(np.pi * time_s))
    assert np.abs(grid - 1000 - np.sin(np.pi * grid_s))[5:].max() < 0.005 + 4 / rate_hz**2


@pytest.mark.parametrize("hz", [22, 24, 27, 50, 100])
def test_tones_that_would_alias_into_the_band_are_cut_a_hundredfold(hz):
    time_s = clock(6, 1000)
    assert np.abs(on_grid(time_s, np.sin(2 * np.pi * hz * time_s))[1][10:]).max() < 0.01


def test_a_short_gap_is_bridged_and_a_long_one_held():
    time_s = clock(10)
    kept = ~(((time_s > 2) & (time_s < 2.3)) | ((time_s > 5) & (time_s < 8)))
    grid_s, grid = on_grid(time_s[kept], time_s[kept])
    outside = ((grid_s > 0.2) & (grid_s < 4.9)) | (grid_s > 8.2)
    assert grid[outside] == pytest.approx(grid_s[outside], abs=1e-4)
    assert grid[(grid_s > 5.1) & (grid_s < 7.9)] == pytest.approx(5)


def test_samples_that_are_not_numbers_count_as_missing():
    time_s = clock(5)
    values = time_s.copy()
    values[[100, 200, 300]] = np.nan, np.inf, -1e300
    assert on_grid(time_s, values)[1] == pytest.approx(on_grid(time_s, time_s)[1], abs=1e-4)
