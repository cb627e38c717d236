"""Readings from SSA or CARMA. The rate is the method's own; contact and activity are the core's."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.ndimage import find_objects, label

import steadybeat._core as _core
from steadybeat.arrays import Bools, Floats, Strings
from steadybeat.pipeline.baselines import stored
from steadybeat.pipeline.baselines.carma.model import Carma
from steadybeat.pipeline.baselines.confidence import track_of
from steadybeat.pipeline.baselines.ssa import Ssa
from steadybeat.pipeline.baselines.windows import WINDOW_S, Windower
from steadybeat.signals.names import LAB_METHODS
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import Recording

RateModel = Ssa | Carma


def load_rate_model(path: Path) -> RateModel:
    file = stored.open_model(path, *LAB_METHODS)
    return Ssa.from_stored(file) if file.method == Ssa.name else Carma.from_stored(file)


def shipped_rate_model(method: str) -> RateModel:
    return load_rate_model(stored.shipped_path(method))


def readings_by(model: RateModel, recording: Recording, device: Readings) -> Readings:
    """`device` is what the core's tracker read from the same recording."""
    is_faulty = np.isin(device.status, ("no_contact", "sensor_fault"))
    has_window = _has_held(~is_faulty, WINDOW_S) & (device.status != "warming_up")
    bpm, confidence = np.full(len(device), np.nan), np.zeros(len(device))
    is_ok = np.zeros(len(device), bool)
    windower = Windower(recording)
    for (rows,) in find_objects(label(has_window)[0]) if has_window.any() else ():
        track = track_of(model.steps(windower.in_batches(device.time_s[rows])))
        bpm[rows], own = track.bpm, track.confidence(model.confidence_weights)
        # The papers take a pulse for granted. The core can tell it from noise, motion and flicker.
        confidence[rows] = np.minimum(own, device.confidence[rows])
        is_ok[rows] = _core.ok_seconds(confidence[rows].astype(np.float32))
    status = np.select(
        [is_faulty, ~has_window, is_ok], [device.status, "warming_up", "ok"], "uncertain"
    )
    return replace(
        device,
        bpm=bpm,
        confidence=confidence,
        status=status,
        filter=np.full(len(device), model.name),
        rr_ms=[()] * len(device),
        beat_time_s=np.empty(0),
        rmssd_ms=np.full(len(device), np.nan),
        sdnn_ms=np.full(len(device), np.nan),
        rhythm=np.full(len(device), ""),
        doubt=_doubts(status, confidence, device),
    )


def _doubts(status: Strings, confidence: Floats, device: Readings) -> Strings:
    """The core's reason holds where its confidence caps ours. A method's own doubt has no name."""
    is_uncertain = status == "uncertain"
    is_waiting = (status == "warming_up") | (is_uncertain & (confidence >= _core.OK_CONFIDENCE))
    is_capped = is_uncertain & (device.confidence < _core.OK_CONFIDENCE)
    return np.select([is_waiting, is_capped], ["warming_up", device.doubt], "")


def _has_held(condition: Bools, seconds: int) -> Bools:
    counts = np.concatenate([np.zeros(seconds, int), condition.cumsum()])
    return np.asarray(counts[seconds:] - counts[:-seconds] == seconds)
