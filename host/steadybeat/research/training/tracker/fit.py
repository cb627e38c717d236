"""The tracker's training loop."""

import math
from collections import Counter, deque
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

import steadybeat._core as _core
from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.models.tracker import FIXED_POINT, LARGEST_WEIGHT, ONE, SHAPES, TrackerModel
from steadybeat.pipeline.samples import to_samples
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets import wisdm
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.training.tracker.optimiser import Soap
from steadybeat.research.training.tracker.pulses import HIGHEST_BPM, LOWEST_BPM
from steadybeat.research.training.tracker.scenes import SHORTEST_SOURCE_S, SceneMaker
from steadybeat.research.training.tracker.sources import RATE_HZ, regular, sources_of
from steadybeat.research.training.tracker.synthesis import motion_g

_BATCH = 16
# Making a scene costs as much as learning from it, so each is used twice on average.
_NEW_SCENES_PER_STEP = 8
_SCENES_KEPT = 4000
_LEARNING_RATE = 0.015
_WARM_UP_SHARE = 0.03
_VIGOROUS_G = 0.25


def everyday_motions(data: Path | None = None, progress: Progress = silent) -> list[Floats]:
    """WISDM's watch acceleration, with the vigorous bouts four times over."""
    bouts = wisdm.load(data, (*wisdm.EVERYDAY, "walk", "run"), progress=progress)
    motions = [
        regular(bout.recording.acc_g)
        for bout in bouts
        if bout.recording.acc_g and bout.recording.duration_s > SHORTEST_SOURCE_S
    ]
    return motions + 3 * [motion for motion in motions if motion_g(motion) > _VIGOROUS_G]


def fit(
    trials: Sequence[Trial],
    motions: Sequence[Floats],
    steps: int,
    seed: int = 0,
    progress: Progress = silent,
    task: str = "Training the tracker",
) -> TrackerModel:
    """The network, the filter and their own confidence, which is not yet corrected."""
    from steadybeat.research.training.tensorflow import tf
    from steadybeat.research.training.tracker.network import Network

    maker = scene_maker(trials, motions)
    rng = np.random.default_rng(seed)
    network = Network.untrained(rng)
    optimisers = {name: Soap(*_matrix_shape(name)) for name in network.variables}
    gradients_of = tf.function(network.gradients)

    examples = deque((example(maker, rng) for _ in range(_BATCH)), _SCENES_KEPT)
    for step in range(steps):
        progress(task, step, steps)
        examples.extend(example(maker, rng) for _ in range(_NEW_SCENES_PER_STEP))
        batch = [examples[i] for i in rng.choice(len(examples), _BATCH, replace=False)]
        columns = (np.stack(column) for column in zip(*batch, strict=True))
        gradients = [np.asarray(each) for each in gradients_of(*columns)]
        size = max(1.0, math.hypot(*map(np.linalg.norm, gradients)))
        for (name, variable), gradient in zip(network.variables.items(), gradients, strict=True):
            change = _learning_rate(step, steps) * optimisers[name].direction(gradient / size)
            limit = LARGEST_WEIGHT / ONE if name in FIXED_POINT else np.inf
            variable.assign(np.float32(np.clip(variable.numpy() - change, -limit, limit)))
    return network.to_model(tuple(sorted({trial.dataset for trial in trials})))


def _learning_rate(step: int, steps: int) -> float:
    """It rises quickly, and then falls in a straight line."""
    return _LEARNING_RATE * min((step + 1) / (_WARM_UP_SHARE * steps + 1), 1 - step / steps)


def _matrix_shape(name: str) -> tuple[int, int]:
    """Each layer of an array is a matrix of outputs by inputs."""
    shape = SHAPES[name][1:] if name in ("convolution", "context") else SHAPES[name]
    return (shape[0], math.prod(shape[1:])) if shape else (1, 1)


def scene_maker(trials: Sequence[Trial], motions: Sequence[Floats]) -> SceneMaker:
    """A set's share grows with the square root of its number of people. A small one then counts,
    but its few people are not seen so often that they are learnt by heart."""
    sources = []
    for trial in trials:
        recording = trial.recording
        channels = sources_of(trial) if recording.ppg and recording.acc_g else []
        if not channels or len(channels[0].ppg) < SHORTEST_SOURCE_S * RATE_HZ:
            raise SteadybeatError(
                f"{recording.name} cannot train the tracker, which needs {SHORTEST_SOURCE_S} s of "
                "PPG, acceleration and reference rate."
            )
        if not LOWEST_BPM <= (middle_bpm := np.median(channels[0].bpm)) <= HIGHEST_BPM:
            raise SteadybeatError(
                f"The reference of {recording.name} is about {middle_bpm:.0f}, which is no heart "
                "rate in beats a minute."
            )
        sources.append(channels)
    sizes = Counter(trial.dataset for trial in trials)
    people = Counter(dataset for dataset, _ in {(t.dataset, t.subject) for t in trials})
    weights = [people[trial.dataset] ** 0.5 / sizes[trial.dataset] for trial in trials]
    return SceneMaker(sources, np.array(weights), motions)


def example(maker: SceneMaker, rng: Generator) -> tuple[Any, ...]:
    """The core's features of a new scene, and its labels for the same seconds."""
    scene = maker.make(rng)
    bins, window = _core.tracker_features(to_samples(scene.recording()))
    return (
        bins,
        window,
        *(np.float32(label[-len(bins) :]) for label in (scene.bpm, scene.has_pulse)),
    )
