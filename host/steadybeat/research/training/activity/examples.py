"""Training examples: real windows, varied to stand for other wearers and other sensors."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation
from scipy.special import expit

import steadybeat._core as _core
from steadybeat.arrays import Bools, Floats
from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.samples import to_samples
from steadybeat.progress import Progress
from steadybeat.research.datasets.bout import STANDARD_GRAVITY_MS2, Bout
from steadybeat.research.training.activity.bouts import OWN, source_of
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording, Series

Windows = NDArray[np.float32]  # window, axis, sample

# Hands at work at a table, taken as sitting. They teach that not all motion is a gait.
BUSY = "busy"
_BUSY_LABELS = ("typing", "writing", "soup", "chips", "pasta", "sandwich", "drinking")

# The answers that count as right.
_STILL = np.array([True, True, False, False])
_ANSWERS = dict(zip(ACTIVITIES, np.eye(len(ACTIVITIES), dtype=bool), strict=True))
_ANSWERS[BUSY] = _ANSWERS["sit"]

# Examples of each activity from each source. DSADS has few subjects, who all move alike.
_EXAMPLES = {"wisdm": 50_000, "dsads": 16_000, OWN: 30_000}
_WEIGHTS = {"walk": 1.5, BUSY: 0.5}  # walking has three kinds of stillness to hold out against
_MOST_PLAYS = 100  # of one recording, each at another speed
_FEWEST_WINDOWS = 5  # of an activity, before variation


@dataclass(frozen=True)
class Variation:
    """How far an activity's examples stray from its recordings."""

    slowness: tuple[float, float]  # the range of a factor on a movement's duration
    vigour: tuple[float, float]  # and on its size
    reaching: float  # the share that get a gesture on top


# The public sets' subjects walk and run briskly, so the ranges reach far toward slow and gentle.
_VARIATIONS = {
    "walk": Variation(slowness=(0.85, 1.5), vigour=(0.6, 1.5), reaching=0.25),
    "run": Variation(slowness=(0.88, 1.2), vigour=(0.65, 1.5), reaching=0.1),
}
_STILL_VARIATION = Variation(slowness=(0.85, 1.2), vigour=(0.6, 1.5), reaching=0.04)

_TURNED_SHARE = 0.4
_STRAP_TILT_RAD = 0.15
_WIDEST_REACH_RAD = 2.0
_REACH_EASE_S = (0.1, 0.3)
_ELBOW_TO_WRIST_M = np.array([-0.25, 0, 0])
_OFFSET_G = 0.03
_GAIN_ERROR = 0.02
_MOST_NOISE_G = 0.008
# Mostly a lift: sampling at 20 Hz has dulled the heel strikes that a faster sensor would keep.
_SHARPNESS = (-0.15, 0.9)


@dataclass(frozen=True, eq=False)
class Examples:
    features: Floats
    answers: Bools  # for each activity, whether it counts as right


def windows_of(recording: Recording, features: _core.FeatureSet) -> Windows:
    """What the core's classifier would see, once a second."""
    return np.asarray(_core.activity_windows(to_samples(recording), features)[1])


def turned_at_random(windows: Windows, rng: np.random.Generator) -> Windows:
    """Each window of acceleration under a rotation of its own."""
    return _rotated(windows, Rotation.from_quat(rng.normal(size=(len(windows), 4))))


def make_examples(
    bouts: Sequence[Bout], features: _core.FeatureSet, rng: np.random.Generator, progress: Progress
) -> Examples:
    groups = _groups(bouts, features)
    rows, answers = [], []
    for done, ((source, label), members) in enumerate(groups.items()):
        progress("Making examples", done, len(groups))
        count = round(_EXAMPLES[source] * _WEIGHTS.get(label, 1))
        variation = _VARIATIONS.get(label, _STILL_VARIATION)
        windows, slowness = _retimed_windows(members, features, variation, count, rng)
        right = np.tile(_ANSWERS[label], (len(windows), 1))
        if features == _core.FeatureSet.WRIST:
            windows = _rescaled(windows, slowness, variation, rng)
            reaching = rng.random(len(windows)) < variation.reaching
            windows[reaching] = _with_a_reach(windows[reaching], rng)
            windows = _on_other_sensors(windows, rng)
            turned = rng.random(len(windows)) < _TURNED_SHARE
            windows[turned] = turned_at_random(windows[turned], rng)
            if label in ("sit", "stand", BUSY):  # only gravity's direction tells them apart
                right[turned] = _STILL
        rows.append(_core.activity_features(windows, features))
        answers.append(right)
    table = np.concatenate(rows)
    finite = np.isfinite(table).all(axis=1)  # one wild gyroscope sample must not spoil the rest
    return Examples(table[finite], np.concatenate(answers)[finite])


def _groups(
    bouts: Sequence[Bout], features: _core.FeatureSet
) -> dict[tuple[str, str], list[Recording]]:
    """The usable recordings of each source and label."""
    groups = defaultdict(list)
    windows = dict.fromkeys(_ANSWERS, 0)
    for bout in bouts:
        label = BUSY if bout.label in _BUSY_LABELS else bout.label
        if label in _ANSWERS and (count := len(windows_of(bout.recording, features))):
            groups[source_of(bout), label].append(bout.recording)
            windows[label] += count
    if lacking := [label for label in ACTIVITIES if windows[label] < _FEWEST_WINDOWS]:
        raise SteadybeatError(
            f"The recordings hold too little of: {', '.join(lacking)}. Record at least 10 s of "
            "each activity, in g with gravity, or train on the public data sets too."
        )
    return groups


def _retimed_windows(
    recordings: Sequence[Recording],
    features: _core.FeatureSet,
    variation: Variation,
    count: int,
    rng: np.random.Generator,
) -> tuple[Windows, Floats]:
    """About `count` windows, from the recordings played at many speeds, and each one's slowness."""
    plays = round(count / sum(recording.duration_s for recording in recordings))
    windows, factors = [], []
    for recording in recordings:
        for slowness in _log_uniform(variation.slowness, min(max(plays, 1), _MOST_PLAYS), rng):
            windows.append(windows_of(_slowed(recording, slowness), features))
            factors.append(np.full(len(windows[-1]), slowness))
    slownesses = np.concatenate(factors)
    chosen = np.resize(rng.permutation(len(slownesses)), count if len(slownesses) else 0)
    return np.concatenate(windows)[chosen], slownesses[chosen]


def _slowed(recording: Recording, slowness: float) -> Recording:
    def slow(series: Series | None) -> Series | None:
        return Series(series.time_s * slowness, series.values) if series else None

    return Recording(
        acc_g=slow(recording.acc_g), gyro_dps=slow(recording.gyro_dps), mag=slow(recording.mag)
    )


def _rescaled(
    windows: Windows, slowness: Floats, variation: Variation, rng: np.random.Generator
) -> Windows:
    """The same movement made slowly has less acceleration, by the square of its slowness."""
    factor = _log_uniform(variation.vigour, len(windows), rng) / slowness**2
    mean = windows.mean(axis=2, keepdims=True)
    return np.asarray(mean + (windows - mean) * factor[:, None, None], np.float32)


def _with_a_reach(windows: Windows, rng: np.random.Generator) -> Windows:
    """The forearm also swings about the elbow to a new pose, as if to touch the face."""
    count, _, length = windows.shape
    time_s = np.arange(length) / _core.GRID_RATE_HZ
    ease_s = rng.uniform(*_REACH_EASE_S, (count, 1, 1))
    done = expit((time_s - rng.uniform(0, time_s[-1], (count, 1, 1))) / ease_s)
    sweep_rad = rng.uniform(0, _WIDEST_REACH_RAD, (count, 1, 1))
    angle_rad = sweep_rad * (done - done.mean(axis=2, keepdims=True))
    speed_rad_s = sweep_rad * done * (1 - done) / ease_s
    acceleration_rad_s2 = speed_rad_s * (1 - 2 * done) / ease_s

    axis = rng.normal(size=(count, 3, 1))
    axis /= np.linalg.norm(axis, axis=1, keepdims=True)
    along = axis * (axis * windows).sum(axis=1, keepdims=True)
    across = np.cross(axis, windows, axis=1)
    turned = along + (windows - along) * np.cos(angle_rad) - across * np.sin(angle_rad)
    tangent = np.cross(axis, _ELBOW_TO_WRIST_M[None, :, None], axis=1)
    swing_ms2 = tangent * acceleration_rad_s2 + np.cross(axis, tangent, axis=1) * speed_rad_s**2
    return np.asarray(turned + swing_ms2 / STANDARD_GRAVITY_MS2, np.float32)


def _on_other_sensors(windows: Windows, rng: np.random.Generator) -> Windows:
    """With another bandwidth, fit of the strap, calibration and noise."""
    count = len(windows)
    curvature = np.diff(np.pad(windows, ((0, 0), (0, 0), (1, 1)), mode="edge"), n=2)
    varied = windows - rng.uniform(*_SHARPNESS, (count, 1, 1)).astype(np.float32) * curvature
    varied = _rotated(varied, Rotation.from_rotvec(rng.normal(0, _STRAP_TILT_RAD, (count, 3))))
    varied *= rng.normal(1, _GAIN_ERROR, (count, 3, 1))
    varied += rng.normal(0, _OFFSET_G, (count, 3, 1))
    noise_g = rng.uniform(0, _MOST_NOISE_G, (count, 1, 1)).astype(np.float32)
    varied += noise_g * rng.standard_normal(windows.shape, np.float32)
    return varied


def _rotated(windows: Windows, rotations: Rotation) -> Windows:
    return np.asarray(rotations.as_matrix().astype(np.float32) @ windows)


def _log_uniform(limits: tuple[float, float], count: int, rng: np.random.Generator) -> Floats:
    low, high = limits
    return np.asarray(low * (high / low) ** rng.random(count))
