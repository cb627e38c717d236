"""Training scenes: short recordings with a known rate, from real and synthetic parts.

The public sets hold eight hours from a few dozen people, mostly with a strong pulse whose rate
follows the step rate. Scenes break those coincidences and add the weak pulse of an infrared sensor.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from steadybeat.arrays import Floats
from steadybeat.research.training.tracker import pulses, synthesis
from steadybeat.research.training.tracker.sources import RATE_HZ, SceneSource
from steadybeat.research.training.tracker.synthesis import log_uniform, motion_g
from steadybeat.signals.recording import REFERENCE_WINDOW_S, Recording, Series
from steadybeat.signals.synthetic import lagging

SCENE_S = 64
_LENGTH = 3240  # a little over SCENE_S, and quick to transform
_SECONDS = np.arange(1, SCENE_S + 1)
_LONGEST_STRETCH = 1.3
SHORTEST_SOURCE_S = 90
_STILL_G = 0.04


@dataclass(frozen=True, eq=False)
class Scene:
    ppg: Floats
    acc_g: Floats | None
    bpm: Floats  # for each second from the first: the mean rate of the window that ends there
    has_pulse: Floats  # for each second: 1, 0, or NaN while the pulse comes or goes

    def recording(self) -> Recording:
        acc_g = None if self.acc_g is None else Series.at_rate(self.acc_g, RATE_HZ)
        return Recording(ppg=Series.at_rate(self.ppg, RATE_HZ), acc_g=acc_g)


class SceneMaker:
    """`sources` has the channels of each trial; `motions` is acceleration with no PPG."""

    def __init__(
        self, sources: Sequence[list[SceneSource]], weights: Floats, motions: Sequence[Floats]
    ) -> None:
        self._sources = sources
        self._weights = weights / weights.sum()
        self._motions = motions

    def make(self, rng: Generator) -> Scene:
        shares = {
            self._unspoilt: 0.21,
            self._worsened: 0.13,
            self._transplanted: 0.16,
            self._synthetic: 0.14,
            self._pedalling: 0.05,
            self._everyday: 0.08,
            self._uneven: 0.05,
            self._buried: 0.08,
            self._pulseless: 0.10,
        }
        scene = list(shares)[rng.choice(len(shares), p=list(shares.values()))](rng)
        if rng.random() < 0.4:
            scene = replace(scene, ppg=synthesis.coloured(rng, scene.ppg))
        return _interrupted(rng, scene) if rng.random() < 0.07 else scene

    def _excerpt(self, rng: Generator) -> SceneSource:
        """A stretch of a real recording, played faster or slower."""
        channels = self._sources[rng.choice(len(self._sources), p=self._weights)]
        source = channels[rng.integers(len(channels))]
        fastest = min(_LONGEST_STRETCH, pulses.HIGHEST_BPM / source.bpm.max())
        speed = np.clip(np.exp(0.13 * rng.standard_normal()), 0.7, fastest)
        at = _positions(rng, len(source.ppg), speed)
        # A hand on a rail or a handlebar hardly moves, however hard its owner works.
        swing = log_uniform(rng, 0.1, 0.6) if rng.random() < 0.1 else log_uniform(rng, 0.6, 1.5)
        return SceneSource(
            ppg=_sampled(source.ppg, at),
            artefact=_sampled(source.artefact, at),
            acc_g=_sampled(source.acc_g, at) * swing,
            bpm=_sampled(source.bpm, at) * speed,
        )

    def _real(self, rng: Generator) -> Scene:
        excerpt = self._excerpt(rng)
        middle_s = (_SECONDS + np.maximum(_SECONDS - REFERENCE_WINDOW_S, 0)) / 2
        bpm = excerpt.bpm[(middle_s * RATE_HZ).astype(int)]
        return Scene(excerpt.ppg, excerpt.acc_g, bpm, np.ones(SCENE_S))

    def _unspoilt(self, rng: Generator) -> Scene:
        scene = self._real(rng)
        assert scene.acc_g is not None
        return _perhaps_ppg_alone(rng, scene, moving=motion_g(scene.acc_g) > _STILL_G)

    def _worsened(self, rng: Generator) -> Scene:
        """A real scene with more artefact and noise."""
        scene = self._real(rng)
        assert scene.acc_g is not None
        acc_g, ppg = scene.acc_g, scene.ppg
        if motion_g(acc_g) < 0.15 and rng.random() < 0.6:
            more_g, mark = self._motion(rng)
            acc_g = acc_g + more_g
        else:
            mark = synthesis.artefact(rng, acc_g)
        ppg = ppg + log_uniform(rng, 0.5, 6) * mark
        ppg += log_uniform(rng, 0.1, 2.5) * synthesis.noise(rng, _LENGTH)
        return replace(scene, ppg=synthesis.mishaps(rng, ppg, motion_g(acc_g)), acc_g=acc_g)

    def _transplanted(self, rng: Generator) -> Scene:
        """Real motion and its real artefact, over a synthetic pulse at an unrelated rate."""
        excerpt = self._excerpt(rng)
        bpm = pulses.heart_rate(rng, excerpt.acc_g)
        artefact_size = synthesis.band_of(excerpt.artefact).std()
        size = max(artefact_size * log_uniform(rng, 0.2, 1.5), 0.5)
        return _with_rate(excerpt.artefact + size * pulses.pulse(rng, bpm), excerpt.acc_g, bpm)

    def _synthetic(self, rng: Generator) -> Scene:
        moving = rng.random() < 0.65
        acc_g, disturbance = self._surroundings(rng, moving)
        bpm = pulses.heart_rate(rng, acc_g)
        ppg = synthesis.mishaps(rng, pulses.pulse(rng, bpm) + disturbance, motion_g(acc_g))
        return _perhaps_ppg_alone(rng, _with_rate(ppg, acc_g, bpm), moving)

    def _everyday(self, rng: Generator) -> Scene:
        """Rest, broken by spells of movement whose artefact the acceleration hardly explains."""
        acc_g, disturbance = self._surroundings(rng, moving=False)
        spells = synthesis.spells(rng, _LENGTH, rng.uniform(0.15, 0.7))
        acc_g = acc_g + self._fidgets(rng, spells)
        mark = synthesis.artefact(rng, acc_g) + rng.random() * spells * synthesis.noise(
            rng, _LENGTH
        )
        bpm = pulses.heart_rate(rng, acc_g)
        if rng.random() < 0.6:
            bpm = pulses.roused(rng, bpm, spells)
        ppg = pulses.pulse(rng, bpm) + 0.5 * disturbance + log_uniform(rng, 0.5, 6) * mark
        return _with_rate(ppg, acc_g, bpm)

    def _pedalling(self, rng: Generator) -> Scene:
        """A hand on a handlebar hardly moves, but each stroke presses on the sensor."""
        acc_g, disturbance = self._surroundings(rng, moving=False)
        strokes_g, mark = synthesis.rhythm(rng, _LENGTH)
        acc_g = acc_g + strokes_g * log_uniform(rng, 0.015, 0.1) / motion_g(strokes_g)
        if rng.random() < 0.6:
            acc_g = acc_g + self._fidgets(
                rng, synthesis.spells(rng, _LENGTH, rng.uniform(0.03, 0.3))
            )
        bpm = pulses.heart_rate(rng, acc_g, effort=rng.uniform(0.15, 0.9))
        mark *= log_uniform(rng, 0.5, 5) * np.exp(0.3 * synthesis.wander(rng, _LENGTH, 6))
        ppg = synthesis.mishaps(rng, pulses.pulse(rng, bpm) + disturbance + mark, 0.3)
        return _with_rate(ppg, acc_g, bpm)

    def _uneven(self, rng: Generator) -> Scene:
        """At rest: sharp slow pulses, wide swings with breathing, early beats, or no pattern."""
        acc_g, disturbance = self._surroundings(rng, moving=False)
        middle_bpm = log_uniform(rng, 40, 125)
        wave, bpm = pulses.beat_by_beat(
            rng, middle_bpm * (1 + 0.04 * synthesis.wander(rng, _LENGTH, 30))
        )
        ppg = synthesis.mishaps(rng, wave + 0.4 * disturbance, 0.0)
        return _perhaps_ppg_alone(rng, _with_rate(ppg, acc_g, bpm), moving=False)

    def _buried(self, rng: Generator) -> Scene:
        """A gait whose noise lies far above the pulse, so that most ridges are chance."""
        acc_g, disturbance = self._surroundings(rng, moving=True)
        bpm = pulses.heart_rate(rng, acc_g)
        jolts = 1 + rng.random() * synthesis.artefact(rng, acc_g)
        noise = log_uniform(rng, 1.5, 8) * synthesis.unit(jolts * synthesis.noise(rng, _LENGTH))
        # Half begin at rest, so that a sure track meets the noise as the heart speeds up.
        going = np.arange(_LENGTH) >= rng.choice([0, int(rng.integers(6, 25)) * RATE_HZ])
        acc_g = (acc_g - acc_g.mean(axis=0)) * np.maximum(going, 0.01)[:, None]
        rest_bpm = bpm - rng.random() * np.maximum(bpm.mean() - pulses.RESTING_BPM, 0)
        bpm = rest_bpm + (bpm - rest_bpm) * lagging(1.0 * going, rng.uniform(10, 30), RATE_HZ)
        ppg = pulses.pulse(rng, bpm) + np.maximum(going, 0.02) * (2 * disturbance + noise)
        return _with_rate(ppg, acc_g, bpm)

    def _pulseless(self, rng: Generator) -> Scene:
        moving = rng.random() < 0.7
        acc_g, disturbance = self._surroundings(rng, moving)
        ppg = synthesis.mishaps(rng, disturbance, 0.0) if rng.random() < 0.5 else disturbance
        if rng.random() < 0.3:
            ppg = synthesis.unit(ppg) + synthesis.stray_light(rng, _LENGTH)
        scene = Scene(ppg, acc_g, np.full(SCENE_S, np.nan), np.zeros(SCENE_S))
        # Without its acceleration, nothing could tell a rhythm from a pulse.
        return scene if moving else _perhaps_ppg_alone(rng, scene, moving)

    def _surroundings(self, rng: Generator, moving: bool) -> tuple[Floats, Floats]:
        """Acceleration, and all that is not pulse in a PPG whose pulse has unit size."""
        acc_g = log_uniform(rng, 0.0005, 0.02) * rng.standard_normal((_LENGTH, 3))
        quiet = rng.random() < (0.35 if moving else 0.55)
        disturbance = synthesis.noise(rng, _LENGTH) * (
            log_uniform(rng, 0.005, 0.3) if quiet else log_uniform(rng, 0.3, 1.8)
        )
        if moving:
            more_g, mark = self._motion(rng)
            acc_g = acc_g + more_g
            disturbance += log_uniform(rng, 0.3, 10) * mark
        return acc_g, disturbance

    def _motion(self, rng: Generator) -> tuple[Floats, Floats]:
        """Acceleration, and a mark of unit size that it leaves on the PPG."""
        draw = rng.random()
        if draw < 0.4:
            return synthesis.rhythm(rng, _LENGTH)
        acc_g = self._everyday_motion(rng) if draw < 0.7 else self._excerpt(rng).acc_g
        return acc_g, synthesis.artefact(rng, acc_g)

    def _fidgets(self, rng: Generator, spells: Floats) -> Floats:
        acc_g = self._everyday_motion(rng)
        return np.asarray(log_uniform(rng, 0.2, 1) * spells[:, None] * (acc_g - acc_g.mean(axis=0)))

    def _everyday_motion(self, rng: Generator) -> Floats:
        if not self._motions:
            return self._excerpt(rng).acc_g
        motion = self._motions[int(rng.integers(len(self._motions)))]
        return _sampled(motion, _positions(rng, len(motion), log_uniform(rng, 0.75, 1.2)))


def _positions(rng: Generator, available: int, speed: float) -> Floats:
    """Where to sample. Starts are favoured: they hold the rest and the onset of exercise."""
    room = available - 2 - _LENGTH * speed
    return np.asarray(np.clip(rng.uniform(-0.06, 1.03), 0, 1) * room + np.arange(_LENGTH) * speed)


def _sampled(values: Floats, positions: Floats) -> Floats:
    index = positions.astype(int)
    share = (positions - index).reshape(-1, *[1] * (values.ndim - 1))
    return np.asarray(values[index] + share * (values[index + 1] - values[index]))


def _with_rate(ppg: Floats, acc_g: Floats, bpm: Floats) -> Scene:
    beats = np.concatenate([[0], np.cumsum(bpm)])
    end, start = _SECONDS * RATE_HZ, np.maximum(_SECONDS - REFERENCE_WINDOW_S, 0) * RATE_HZ
    return Scene(ppg, acc_g, (beats[end] - beats[start]) / (end - start), np.ones(SCENE_S))


def _perhaps_ppg_alone(rng: Generator, scene: Scene, moving: bool) -> Scene:
    """Recordings without an accelerometer are mostly made sitting still."""
    return replace(scene, acc_g=None) if rng.random() < (0.03 if moving else 0.4) else scene


def _interrupted(rng: Generator, scene: Scene) -> Scene:
    """The sensor comes off for a while, and sees noise."""
    off_s = int(rng.integers(-10, SCENE_S - 8))
    on_s = max(off_s, 0) + rng.integers(10, 30)
    away = slice(max(off_s, 0) * RATE_HZ, on_s * RATE_HZ)
    size = synthesis.band_of(scene.ppg).std() * log_uniform(rng, 0.02, 2)
    ppg = scene.ppg.copy()
    ppg[away] = ppg[away.start] + size * synthesis.noise(rng, _LENGTH)[away]
    has_pulse = scene.has_pulse.copy()
    has_pulse[(off_s < _SECONDS) & (on_s + 5 > _SECONDS)] = np.nan
    has_pulse[(off_s + 4 <= _SECONDS) & (on_s >= _SECONDS)] = 0
    return replace(scene, ppg=ppg, has_pulse=has_pulse)
