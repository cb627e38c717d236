"""A recording through the firmware's core."""

import warnings

import numpy as np

import steadybeat._core as _core
from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.models.bundle import Models, NameOrPath, load_models
from steadybeat.pipeline.samples import to_samples
from steadybeat.signals.names import (
    ACTIVITIES,
    CORE_METHODS,
    DOUBTS,
    ESTIMATORS,
    LAB_METHODS,
    METHODS,
    RHYTHMS,
    STATUSES,
)
from steadybeat.signals.readings import Readings
from steadybeat.signals.recording import Recording


def replay(
    recording: Recording,
    *,
    method: str = "auto",
    policy: NameOrPath = "default",
    activity_model: NameOrPath | None = None,
    tracker_model: NameOrPath | None = None,
    parameters: NameOrPath = "table-1",
) -> Readings:
    """The readings that the device would give, one for each whole second.

    With `method="auto"` the policy chooses the estimator. `policy` and `parameters` take a shipped
    name or a file, and the two models a file.
    """
    models = load_models(
        policy=policy,
        activity_model=activity_model,
        tracker_model=tracker_model,
        parameters=parameters,
    )
    return replay_with(recording, method, models)


def check_method(method: str) -> None:
    if method not in METHODS:
        raise SteadybeatError(f"There is no method '{method}'. Choose from {', '.join(METHODS)}.")


def replay_with(recording: Recording, method: str, models: Models) -> Readings:
    """The same with models that are already loaded."""
    check_method(method)
    if not recording.ppg:
        raise SteadybeatError(f"{recording.name} has no PPG, so it has no heart rate to find.")
    if not recording.acc_g:
        warnings.warn(
            f"{recording.name} has no acceleration, so the rate comes from the PPG alone, and "
            "motion can mislead it.",
            SteadybeatWarning,
            stacklevel=3,
        )
    elif models.activity.needs_gyro_and_mag and not (recording.gyro_dps and recording.mag):
        raise SteadybeatError(
            f"The activity model needs a gyroscope and a magnetometer, which {recording.name} "
            "lacks. Use a model trained with --axes 3."
        )
    if method in LAB_METHODS:
        from steadybeat.pipeline.baselines.rates import readings_by, shipped_rate_model

        device = readings_of(run_core(recording, "tracker", models))
        return readings_by(shipped_rate_model(method), recording, device)
    return readings_of(run_core(recording, method, models))


def run_core(recording: Recording, method: str, models: Models) -> _core.Replay:
    return _core.Replay(
        to_samples(recording),
        CORE_METHODS.index(method),
        models.policy.to_core(),
        models.activity.to_core(),
        models.parameters.to_core(),
        models.tracker.to_core(),
    )


def readings_of(run: _core.Replay) -> Readings:
    numbers = run.numbers().astype(np.float64)
    status, activity, estimator, rhythm, doubt = run.codes().T
    return Readings(
        time_s=np.arange(1, len(numbers) + 1),
        bpm=_nan_for_zero(numbers[:, 0]),
        confidence=numbers[:, 1],
        status=np.array(STATUSES)[status],
        activity=np.array([*ACTIVITIES, ""])[activity],
        filter=np.array(ESTIMATORS)[estimator],
        rr_ms=[tuple(filter(None, row)) for row in numbers[:, 4:].tolist()],
        rmssd_ms=_nan_for_zero(numbers[:, 2]),
        sdnn_ms=_nan_for_zero(numbers[:, 3]),
        spo2=_nan_for_zero(run.oxygen()[:, 1].astype(np.float64)),
        rhythm=np.array(RHYTHMS)[rhythm],
        doubt=np.array(DOUBTS)[doubt],
        beat_time_s=run.beat_times_s(),
    )


def _nan_for_zero(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)
