"""Chips, drivers and loop must add no error of their own."""

import numpy as np
import pytest

from steadybeat.device.protocol.payloads import Settings
from steadybeat.pipeline.replay import replay
from steadybeat.research.datasets.heart import SPC_RUNNING, load_heart_dataset
from steadybeat.signals.scoring import score
from support.needs import need_data


@pytest.fixture(scope="module")
def recordings():
    need_data(SPC_RUNNING)
    return [trial.recording.with_ppg_channels(1) for trial in load_heart_dataset("spc-running")]


@pytest.mark.parametrize("clock_error", [0, 0.015, -0.015])
@pytest.mark.parametrize("policy", ["default", "fft"])
def test_the_error_on_real_recordings_is_that_of_replay(switch_on, recordings, policy, clock_error):
    added = []
    for recording in recordings:
        device = switch_on(recording, settings=Settings(policy=policy))
        device.inject("pulse_clock_error", clock_error)
        device.inject("imu_clock_error", -clock_error)
        simulated, replayed = device.run(), replay(recording, policy=policy)
        assert list(simulated.time_s) == list(replayed.time_s)
        reference = recording.reference_bpm
        added.append(score(simulated, reference).mae - score(replayed, reference).mae)
    assert abs(np.mean(added)) < 0.3, np.round(added, 2)
