"""Synthetic red and infrared, over the real motion and artefacts of the public recordings.

docs/two-lights.md has the sizes, which were measured on a MAX30101. Each is the standard deviation
of a light's logarithm, from 0.7 to 4 Hz.
"""

import zlib
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage, signal

from steadybeat.arrays import Bools, Floats
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.training.tracker import pulses, synthesis
from steadybeat.research.training.tracker.sources import RATE_HZ, sources_of
from steadybeat.signals.recording import REFERENCE_WINDOW_S, Recording, Series
from steadybeat.signals.scoring import reference_times_s

_Range = tuple[float, float]

_LEVELS = {"ir": 105_000, "red": 72_000, "green": 6_500}
_NOISE_COUNTS = 4
_BAND = signal.butter(2, (0.7, 4), "bandpass", fs=RATE_HZ, output="sos")
_STILL_G, _FULL_MOTION_G = 0.03, 0.3
_REST_S = 30  # put before each recording, since some begin in motion
_FACTOR = (0.84, 1.34)
_FACTOR_WANDER, _FACTOR_PERIOD_S = 0.15, 12
_UNSHARED = (0.08, 0.16)  # of the motion, which gives the measured correlations
_GREEN_PULSE, _GREEN_MOTION = (0.0015, 0.0026), (0.002, 0.0045)
# Taking the real pulse out leaves a notch in the artefact, so the new one must lie elsewhere.
_RATE_CHANGE = (0.08, 0.16)


@dataclass(frozen=True)
class Wearer:
    pulse: _Range  # in infrared, at rest
    red_ratio: _Range
    motion: _Range


WRIST = Wearer((0.00016, 0.00031), (0.34, 0.60), (0.0019, 0.0048))
FINGER = Wearer((0.002, 0.01), (0.4, 0.6), (0.003, 0.02))  # its motion is assumed
LOW_OXYGEN_FINGER = replace(FINGER, red_ratio=(1.0, 1.0))  # 80% on Maxim's curve


@dataclass(frozen=True)
class Scene:
    """The trial's PPG is infrared, red and green. `moving` is for each reference window."""

    trial: Trial
    moving: Bools

    def with_lights(self, *lights: str) -> Trial:
        ppg = self.trial.recording.ppg
        assert ppg is not None
        values = ppg.values[:, [ppg.lights.index(light) for light in lights]]
        chosen = replace(ppg, values=values, lights=lights)
        return replace(self.trial, recording=replace(self.trial.recording, ppg=chosen))


def scene_of(trial: Trial, wearer: Wearer = WRIST) -> Scene:
    rng = np.random.default_rng(zlib.crc32(trial.recording.name.encode()))
    sources = sources_of(trial)
    acc_g = _after_rest(sources[0].acc_g)
    motion_g = _motion_level_g(acc_g)
    acc_g += 0.002 * rng.standard_normal(acc_g.shape)
    effort = np.clip((motion_g - _STILL_G) / (_FULL_MOTION_G - _STILL_G), 0, 1)
    length = len(effort)

    def in_motion(artefact: Floats, size: float) -> Floats:
        marked = effort * signal.sosfilt(_slow_drift_filter(), artefact)
        return np.asarray(marked * size / _size(marked, effort >= np.median(effort[effort > 0])))

    bpm = _after_rest(sources[0].bpm)
    bpm = bpm * (1 + rng.choice([-1, 1]) * rng.uniform(*_RATE_CHANGE))
    pulse = pulses.pulse(rng, bpm)
    pulse /= _size(pulse, np.ones(length, bool))
    infrared_pulse = pulse * rng.uniform(*wearer.pulse)

    size = rng.uniform(*wearer.motion)
    shared = in_motion(_after_rest(sources[0].artefact), size)
    unshared = in_motion(synthesis.artefact(rng, acc_g), size * rng.uniform(*_UNSHARED))
    wander = synthesis.wander(rng, length, _FACTOR_PERIOD_S)
    factor = np.clip(rng.uniform(*_FACTOR) * np.exp(_FACTOR_WANDER * wander), 0.5, 1.5)
    swings = {
        "ir": infrared_pulse + shared + unshared,
        "red": rng.uniform(*wearer.red_ratio) * infrared_pulse + shared / factor,
        "green": rng.uniform(*_GREEN_PULSE) * pulse
        + in_motion(_after_rest(sources[-1].artefact), rng.uniform(*_GREEN_MOTION)),
    }
    counts = np.column_stack([_LEVELS[light] * np.exp(-swing) for light, swing in swings.items()])
    counts += _NOISE_COUNTS * rng.standard_normal(counts.shape)
    recording = Recording(
        ppg=Series.at_rate(counts.round(), RATE_HZ, lights=tuple(swings)),
        acc_g=Series.at_rate(acc_g, RATE_HZ),
        reference_bpm=_window_means(bpm),
        name=trial.recording.name,
    )
    return Scene(replace(trial, recording=recording), _window_means(motion_g) > _STILL_G)


def _slow_drift_filter() -> Floats:
    """The artefacts are scaled up to a hundredfold, and their drift must not be."""
    return np.asarray(signal.butter(1, 0.2, "highpass", fs=RATE_HZ, output="sos"))


def _after_rest(values: Floats) -> Floats:
    rest = np.repeat(values[:1], _REST_S * RATE_HZ, axis=0)
    return np.concatenate([rest, values]).astype(float)


def _motion_level_g(acc_g: Floats) -> Floats:
    def mean(values: Floats) -> Floats:
        return np.asarray(ndimage.uniform_filter1d(values, RATE_HZ, axis=0))

    return np.asarray(np.sqrt(np.maximum(mean(acc_g**2) - mean(acc_g) ** 2, 0).sum(axis=1)))


def _size(values: Floats, where: Bools) -> float:
    return float(signal.sosfilt(_BAND, values)[where].std())


def _window_means(values: Floats) -> Floats:
    ends = reference_times_s(len(values) // RATE_HZ) * RATE_HZ
    width = REFERENCE_WINDOW_S * RATE_HZ
    return np.array([values[end - width : end].mean() for end in ends[ends < len(values)]])
