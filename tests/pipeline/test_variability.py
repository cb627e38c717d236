"""RMSSD and SDNN keep their places on each way from the core to a reading."""

import numpy as np
import pytest

from steadybeat import replay, simulate
from support.signals import LEVEL, clock, wave, worn


@pytest.mark.parametrize("through", [replay, simulate])
def test_each_is_that_of_the_intervals_beside_it(through):
    # A slow swing in the rate makes SDNN several times RMSSD.
    time_s = clock(55)
    readings = through(worn(time_s, LEVEL + 200 * wave(time_s, 70 + 4 * np.sin(time_s / 3))))
    intervals_ms = np.concatenate(readings.rr_ms)
    rmssd_ms, sdnn_ms = np.sqrt(np.mean(np.diff(intervals_ms) ** 2)), intervals_ms.std(ddof=1)
    assert sdnn_ms > 2 * rmssd_ms
    assert (readings.rmssd_ms[-1], readings.sdnn_ms[-1]) == pytest.approx(
        (rmssd_ms, sdnn_ms), abs=0.3
    )
