"""Runs and times one method for peers.py, in the environment that holds its package.

Usage: peers_methods.py METHOD RECORDING.npz...  Each result is written beside its recording.
Only NumPy is in every environment, so each method imports what it needs.
"""

import sys
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from steadybeat.models.bundle import Models

Floats = NDArray[np.float64]
# The second at which each rate's window ends, and the rate. NaN is no rate.
Rates = tuple[Floats, Floats]
Method = Callable[[Floats, Floats, int], Rates]

WINDOW_S, STEP_S = 8, 2  # the reference's
WARM_UP_S = 60
# A quick run is repeated, and its best time counts.
MOST_REPEATS, REPEAT_BELOW_S = 5, 0.2


def by_steadybeat(ppg: Floats, acc_g: Floats, rate_hz: int) -> Rates:
    from steadybeat import Recording, Series
    from steadybeat.pipeline.replay import replay_with

    time_s = np.arange(len(ppg)) / rate_hz
    recording = Recording(ppg=Series(time_s, ppg), acc_g=Series(time_s, acc_g))
    readings = replay_with(recording, "auto", _steadybeat_models())
    return readings.time_s.astype(float), readings.bpm.astype(float)


@cache
def _steadybeat_models() -> "Models":
    from steadybeat.models.bundle import load_models

    return load_models()


def by_heartpy(ppg: Floats, _acc_g: Floats, rate_hz: int) -> Rates:
    """Band-passed as is usual for a wrist, and with room for a runner's rate."""
    import heartpy

    filtered = heartpy.filter_signal(ppg, [0.7, 3.5], rate_hz, order=3, filtertype="bandpass")
    _, measures = heartpy.process_segmentwise(
        filtered,
        rate_hz,
        segment_width=WINDOW_S,
        segment_overlap=1 - STEP_S / WINDOW_S,
        segment_min_size=WINDOW_S,
        bpmmax=220,
    )
    return np.array(measures["segment_indices"])[:, 1] / rate_hz, np.array(measures["bpm"], float)


def by_neurokit2(ppg: Floats, _acc_g: Floats, rate_hz: int) -> Rates:
    import neurokit2

    _, info = neurokit2.ppg_process(ppg, sampling_rate=rate_hz)
    return _rates_of_beats(info["PPG_Peaks"] / rate_hz, len(ppg) / rate_hz)


def by_neurokit2_peaks(ppg: Floats, _acc_g: Floats, rate_hz: int, detector: str) -> Rates:
    """The least work that gives a rate: ppg_process without its quality index and its table."""
    import neurokit2

    cleaned = neurokit2.ppg_clean(ppg, sampling_rate=rate_hz)
    info = neurokit2.ppg_findpeaks(cleaned, sampling_rate=rate_hz, method=detector)
    return _rates_of_beats(info["PPG_Peaks"] / rate_hz, len(ppg) / rate_hz)


def _rates_of_beats(beat_s: Floats, duration_s: float) -> Rates:
    ends_s = np.arange(WINDOW_S, duration_s + 1e-6, STEP_S, dtype=np.float64)
    first = np.minimum(np.searchsorted(beat_s, ends_s - WINDOW_S), len(beat_s) - 1)
    last = np.searchsorted(beat_s, ends_s) - 1
    span_s = np.where(last > first, beat_s[last] - beat_s[first], np.nan)
    return ends_s, 60 * (last - first) / span_s


def by_beliefppg(ppg: Floats, acc_g: Floats, rate_hz: int) -> Rates:
    bpm, _ = _beliefppg().infer_hr(ppg[:, None], rate_hz, acc_g, rate_hz)
    # It reads seven windows and is trained on the last one's rate. The times that it returns are
    # those of the first one's start.
    first_s = WINDOW_S + 6 * STEP_S
    return first_s + STEP_S * np.arange(len(bpm), dtype=np.float64), np.asarray(bpm, float)


@cache
def _beliefppg() -> Any:
    import beliefppg
    import tensorflow as tf

    tf.keras.utils.set_random_seed(0)  # its dropout stays on when it predicts
    # It would load and trace its network in every call, which is not a cost of the recording.
    inference = beliefppg.inference.inference
    inference.load_inference_model = cache(inference.load_inference_model)
    return beliefppg


METHODS: dict[str, Method] = {
    "heartpy": by_heartpy,
    "neurokit2": by_neurokit2,
    "neurokit2-elgendi": partial(by_neurokit2_peaks, detector="elgendi"),
    "neurokit2-charlton": partial(by_neurokit2_peaks, detector="charlton"),
    "beliefppg": by_beliefppg,
    "steadybeat": by_steadybeat,
}


def result_path(recording: Path, method: str) -> Path:
    return recording.with_suffix(f".{method}.npz")


def main(name: str, paths: list[Path]) -> None:
    method = METHODS[name]
    for path in paths:
        with np.load(path) as stored:
            ppg, acc_g, rate_hz = stored["ppg"], stored["acc_g"], int(stored["rate_hz"])
        if path == paths[0]:  # imports and models load off the clock
            method(ppg[: WARM_UP_S * rate_hz], acc_g[: WARM_UP_S * rate_hz], rate_hz)
        spent_s: list[float] = []
        while len(spent_s) < MOST_REPEATS and sum(spent_s) < REPEAT_BELOW_S:
            started_s = time.process_time()
            time_s, bpm = method(ppg, acc_g, rate_hz)
            spent_s.append(time.process_time() - started_s)
        np.savez(result_path(path, name), time_s=time_s, bpm=bpm, cpu_s=min(spent_s))


if __name__ == "__main__":
    main(sys.argv[1], [Path(argument) for argument in sys.argv[2:]])
