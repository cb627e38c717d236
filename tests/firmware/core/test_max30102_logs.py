"""Makers' logs from the real sensor on a finger. They have no reference but their own spectrum."""

import numpy as np
import pytest
from scipy import signal

from max30102_logs import GOOD, LOGS, RATE_HZ, load, recordings
from steadybeat import Recording, Series, replay
from support.manual import stated_row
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


@pytest.mark.filterwarnings("ignore:.*no acceleration")
def test_red_costs_the_logs_no_ok_seconds_and_gives_no_alarming_oxygen():
    need_data(LOGS)
    logs = recordings()
    both, alone = ([replay(log.with_ppg_channels(count)) for log in logs] for count in (2, 1))
    alone_s, both_s = (sum((each.status == "ok").sum() for each in runs) for runs in (alone, both))
    assert both_s >= alone_s
    stated = stated_row("docs/two-lights.md", "makers' logs", f"all {len(logs)}")
    assert [sum(map(len, both)), alone_s, both_s] == pytest.approx(stated, abs=3)
    spo2 = np.concatenate([each.spo2 for each in both])
    assert np.isfinite(spo2).sum() > both_s / 2
    assert np.mean(spo2 < 90) < 0.005
