"""Makers' logs from the real sensor on a finger. They have no reference but their own spectrum."""

import numpy as np
import pytest
from scipy import signal

from max30102_logs import GOOD, LOGS, RATE_HZ, load
from steadybeat import Recording, Series, replay
from support.needs import need_data


@pytest.mark.filterwarnings("ignore:.*no acceleration")
@pytest.mark.parametrize("columns", [[0], [1], [1, 0]], ids=["red", "infrared", "both"])
def test_good_logs_are_mostly_ok_at_the_rate_of_their_spectrum(columns):
    need_data(LOGS)
    logs = load(GOOD)
    assert len(logs) == 6
    for name, log in logs.items():
        counts = log[:, columns]
        hz, power = signal.welch(
            counts[2 * RATE_HZ :, 0], RATE_HZ, nperseg=8 * RATE_HZ, nfft=4096, detrend="linear"
        )
        spectrum_bpm = 60 * hz[(power * (hz > 0.75)).argmax()]
        readings = replay(Recording(ppg=Series.at_rate(counts, RATE_HZ)))
        ok = readings.status == "ok"
        assert ok.mean() > 0.6, name
        assert np.median(readings.bpm[ok]) == pytest.approx(spectrum_bpm, abs=3), name
        assert readings.bpm[ok] == pytest.approx(spectrum_bpm, abs=12), name
