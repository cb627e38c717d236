import numpy as np
import pytest

from steadybeat.recordings.writer import write
from steadybeat.signals.recording import Recording, Series
from support.recording_files import signals


@pytest.fixture
def pulse(tmp_path):
    """Writes 30 s of a pulse at 75 BPM, with its reference, and gives the path."""

    def written(name="pulse.csv", still=False):
        time_s, ppg, acc_g = signals(30)
        if still:
            acc_g[:] = acc_g[0]
        recording = Recording(
            ppg=Series(time_s, ppg), acc_g=Series(time_s, acc_g), reference_bpm=np.full(11, 75.0)
        )
        (tmp_path / name).parent.mkdir(exist_ok=True)
        write(recording, tmp_path / name)
        return tmp_path / name

    return written


@pytest.fixture
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
