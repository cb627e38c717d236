"""The paper's preprocessing: thinning, Eqs. 8 to 12, and oversampling."""

import numpy as np

from steadybeat.arrays import Bools, Floats, Ints, Strings
from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.baselines.resampling import Resampler
from steadybeat.research.lab.lstm.sets import Session
from steadybeat.signals.recording import Recording

WINDOW_S = 3
HOP_S = 1.5
RATE_HZ = 10  # the paper's best result keeps one in 40 of its 400 samples a second
WINDOW_SHAPE = (WINDOW_S * RATE_HZ, 4)


def windows_at(recording: Recording, ends_s: Floats | Ints) -> tuple[Floats, Bools]:
    """[window, sample, x y z PPG], and whether each window has both sensors throughout."""
    ppg = recording.with_ppg_channels(1).ppg
    if not ppg or not recording.acc_g:
        raise SteadybeatError(
            f"The LSTM needs both a PPG and acceleration, and {recording.name} lacks one. "
            "Give it the columns ppg, acc_x, acc_y and acc_z."
        )
    parts = [
        Resampler(series, recording.start_s).stretches(ends_s, WINDOW_S, RATE_HZ, average=False)
        for series in (recording.acc_g, ppg)
    ]
    values, whole = (np.concatenate(each, axis=1) for each in zip(*parts, strict=True))
    level = values.mean(axis=2, keepdims=True)
    values -= level
    size = values[:, 3].std(axis=1, keepdims=True)
    values[:, 3] /= np.where(size > 1e-9 * np.abs(level[:, 3]), size, np.inf)
    return values.swapaxes(1, 2).astype(np.float32), np.asarray(whole.all(axis=1))


def labelled_windows(session: Session) -> tuple[Floats, Strings, Floats]:
    """The windows that lie within one labelled stretch, their labels, and the times they end."""
    ends = [np.arange(s.start_s + WINDOW_S, s.end_s, HOP_S) for s in session.stretches]
    labels = np.repeat([stretch.label for stretch in session.stretches], list(map(len, ends)))
    ends_s = np.concatenate(ends)
    windows, whole = windows_at(session.recording, ends_s)
    return windows[whole], labels[whole], ends_s[whole]


def oversampled(answers: Ints) -> Ints:
    """Row numbers that repeat each smaller class until it is as large as the largest."""
    rows = [np.flatnonzero(answers == answer) for answer in np.unique(answers)]
    return np.concatenate([np.resize(each, max(map(len, rows))) for each in rows])
