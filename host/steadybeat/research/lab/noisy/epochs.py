"""Ten-second epochs of a PPG, and the three forms in which a classifier sees them."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, detrend, find_peaks, sosfiltfilt

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.baselines.resampling import Resampler
from steadybeat.signals.recording import Recording

EPOCH_S = 10
INPUT_SIZES = {"features": 5, "fft": 51, "raw": 100}

_BAND_HZ = (0.5, 5.0)
# At the thesis's 10 Hz, rounding alone would add 40 ms to the HRV, so beats are timed finer.
_FINE_RATE_HZ = 50
_THINNING = 5
_SHORTEST_BEAT_S = 0.27
_LEAST_PROMINENCE = 1.0  # in standard deviations
_HRV_WITHOUT_BEATS_MS = 2000
# An epoch still counts if the recording ends this little before it does.
_LAST_SAMPLE_S = 0.11


@dataclass(frozen=True, eq=False)
class Epochs:
    end_s: Ints
    has_signal: Bools  # neither flat nor with a gap
    inputs: dict[str, Floats]  # for each name in INPUT_SIZES, a row for each epoch


def epochs_of(recording: Recording) -> Epochs:
    """From the first PPG channel. Neither its unit, level nor polarity changes the result."""
    end_s = np.arange(1, int((recording.duration_s + _LAST_SAMPLE_S) / EPOCH_S) + 1) * EPOCH_S
    ppg = recording.with_ppg_channels(1).ppg
    if not ppg or len(end_s) == 0:
        raise SteadybeatError(
            f"{recording.name} has less than one epoch of PPG. Record at least {EPOCH_S} s."
        )
    values, whole = Resampler(ppg, recording.start_s).stretches(end_s, EPOCH_S, _FINE_RATE_HZ)
    sections = butter(3, _BAND_HZ, "bandpass", fs=_FINE_RATE_HZ, output="sos")
    waves = sosfiltfilt(sections, detrend(values[:, 0]), padtype="even", padlen=2 * _FINE_RATE_HZ)
    size = waves.std(axis=1)
    has_signal = whole[:, 0] & (size > 1e-9 * np.abs(values[:, 0]).max(axis=1))

    waves /= np.where(has_signal, size, np.inf)[:, None]
    waves *= np.where((np.diff(waves) ** 3).sum(axis=1) < 0, -1, 1)[:, None]  # a pulse rises fast
    # The thesis has one watch and uses its counts. Here the file's quieter epochs are the unit.
    size /= np.quantile(size[has_signal], 0.25) if has_signal.any() else 1
    centred = waves - waves.mean(axis=1, keepdims=True)
    thinned = waves[:, _THINNING - 1 :: _THINNING]
    features = [
        size * waves.mean(axis=1),
        size,
        np.abs((centred**3).mean(axis=1)),
        (centred**4).mean(axis=1),
        np.array([min(_hrv_ms(wave), _hrv_ms(-wave)) for wave in waves]),
    ]
    inputs = {
        # The logarithm keeps a few huge artefacts from taking all the extra trees' random cuts.
        "features": np.arcsinh(np.column_stack(features)),
        "fft": np.abs(np.fft.rfft(thinned)),
        "raw": np.arcsinh(size[:, None] * thinned),
    }
    return Epochs(end_s, has_signal, inputs)


def _hrv_ms(wave: Floats) -> float:
    peaks, _ = find_peaks(
        wave, distance=round(_SHORTEST_BEAT_S * _FINE_RATE_HZ), prominence=_LEAST_PROMINENCE
    )
    if len(peaks) < 3:
        return _HRV_WITHOUT_BEATS_MS
    return float(np.diff(peaks).std() * 1000 / _FINE_RATE_HZ)


def motion_of(recording: Recording, end_s: Ints) -> Floats:
    """The acceleration's standard deviation in g over each epoch's three axes; NaN at a gap."""
    if not recording.acc_g:
        return np.full(len(end_s), np.nan)
    resampler = Resampler(recording.acc_g, recording.start_s)
    acc_g, whole = resampler.stretches(end_s, EPOCH_S, _FINE_RATE_HZ)
    return np.where(whole.all(axis=1), np.sqrt(acc_g.var(axis=2).sum(axis=1)), np.nan)
