"""A synthetic workout, for trying Steadybeat with no data and no board."""

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import REFERENCE_WINDOW_S, Recording, Series
from steadybeat.signals.scoring import reference_times_s

RATE_HZ = 100

# activity, seconds, the heart rate that it tends to, strides a minute, size of the swing in g
_STAGES = (
    ("sit", 70, 66, 0, 0.0),
    ("walk", 70, 102, 55, 0.22),
    ("run", 100, 158, 84, 0.85),
    ("walk", 50, 112, 52, 0.2),
    ("stand", 50, 84, 0, 0.0),
)
_GRAVITY = {
    "sit": (0.1, -0.3, 0.95),
    "stand": (0.96, 0.25, 0.12),
    "walk": (0.95, 0.28, 0.12),
    "run": (0.25, 0.9, 0.1),
}
_HEART_LAG_S = 25
_LIMB_LAG_S = 0.7
# In ADC counts: a pulse of half a per cent, and an artefact in running of twice that.
_LEVEL, _PULSE, _ARTEFACT_PER_G, _NOISE = 110_000, 250, 520, 12
# Motion is nearly the same share of both lights, and the pulse about half as large a share of red.
_RED_LEVEL, _RED_PULSE, _RED_MOTION_WANDER = 75_000, 0.52, 0.1
# When a slipping sensor is loose, and by how many counts it then swings.
_LOOSE_S, _SLIP = (138, 240), 1200


def workout(seed: int = 0, *, slipping: bool = False) -> Recording:
    """Sitting, walking, running, walking and standing, in infrared and red, with the true rate and
    activity. If the sensor is `slipping`, infrared alone loses the pulse for the whole run."""
    rng = np.random.default_rng(seed)
    names, seconds, target_bpm, strides, swing_g = map(np.array, zip(*_STAGES, strict=True))
    stage = np.repeat(np.arange(len(_STAGES)), seconds * RATE_HZ)
    stage = np.append(stage, stage[-1])
    time_s = np.arange(len(stage)) / RATE_HZ

    breath = np.sin(2 * np.pi * 0.24 * time_s)
    bpm = lagging(target_bpm.astype(float)[stage], _HEART_LAG_S)
    bpm += 2.5 * (66 / bpm) ** 2 * (breath + 0.6 * np.sin(2 * np.pi * 0.09 * time_s))
    beat = _phase(bpm)
    pulse = np.sin(beat) + 0.45 * np.sin(2 * beat - 0.9) + 0.15 * np.sin(3 * beat - 1.7)

    stride = _phase(strides[stage] * (1 + 0.01 * np.sin(2 * np.pi * 0.05 * time_s)))
    size_g = lagging(swing_g[stage], _LIMB_LAG_S)[:, None]
    swing = size_g * np.column_stack(
        [
            np.sin(2 * stride) + 0.3 * np.sin(stride) + 0.2 * np.sin(4 * stride),
            0.6 * np.sin(stride + 1) + 0.7 * np.sin(2 * stride + 0.5),
            0.3 * np.sin(stride + 2) + 0.15 * np.sin(3 * stride),
        ]
    )
    gravity = lagging(np.array([_GRAVITY[name] for name in names])[stage], _LIMB_LAG_S)
    acc_g = gravity + swing + (0.003 + 0.08 * size_g) * rng.standard_normal(swing.shape)

    artefact = np.roll(swing, 8, axis=0) @ (0.7, 0.5, 0.3) + 0.25 * swing[:, 0] * swing[:, 1]
    noise = _NOISE * rng.standard_normal((2, len(time_s)))
    motion = _ARTEFACT_PER_G * artefact + (_slip(rng, time_s) if slipping else 0)
    blood = _PULSE * (pulse + 0.5 * breath)
    infrared = _LEVEL - blood + motion + noise[0]
    red_share = 1 + _RED_MOTION_WANDER * np.sin(2 * np.pi * 0.02 * time_s)
    red = _RED_LEVEL / _LEVEL * (_LEVEL - _RED_PULSE * blood + red_share * motion) + noise[1]

    ends = reference_times_s(len(stage)) * RATE_HZ
    starts_s = (np.cumsum(seconds) - seconds).astype(float)
    return Recording(
        ppg=Series(time_s, np.column_stack([infrared, red]).round(), lights=("ir", "red")),
        acc_g=Series(time_s, acc_g),
        reference_bpm=np.array(
            [bpm[end - REFERENCE_WINDOW_S * RATE_HZ : end].mean() for end in ends[ends < len(bpm)]]
        ),
        activity=Series(starts_s, np.array([ACTIVITIES.index(name) for name in names], float)),
        name="synthetic workout",
    )


def _phase(per_minute: Floats) -> Floats:
    return 2 * np.pi * np.cumsum(per_minute) / (60 * RATE_HZ)


def _slip(rng: np.random.Generator, time_s: Floats) -> Floats:
    """Noise in the band of the pulse, which no accelerometer feels."""
    from scipy.signal import butter, sosfilt

    band = butter(2, (1.2, 2.6), "bandpass", fs=RATE_HZ, output="sos")
    slip = sosfilt(band, rng.standard_normal(len(time_s)))
    loose = lagging(((time_s > _LOOSE_S[0]) & (time_s < _LOOSE_S[1])).astype(float), _LIMB_LAG_S)
    return np.asarray(_SLIP * loose * slip / slip.std())


def lagging(target: Floats, lag_s: float, rate_hz: float = RATE_HZ) -> Floats:
    """What approaches `target` with this time constant, starting level with it."""
    from scipy.signal import lfilter

    share = 1 / (lag_s * rate_hz)
    return np.asarray(target[0] + lfilter([share], [1, share - 1], target - target[0], axis=0))
