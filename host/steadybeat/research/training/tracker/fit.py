"""The tracker's training loop."""

from collections import Counter, deque
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

import steadybeat._core as _core
from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.models.tracker import LARGEST_WEIGHT, ONE, TrackerModel
from steadybeat.pipeline.samples import to_samples
from steadybeat.progress import Progress, silent
from steadybeat.research.datasets import wisdm
from steadybeat.research.datasets.heart import Trial
from steadybeat.research.training.tracker.scenes import SHORTEST_SOURCE_S, SceneMaker
from steadybeat.research.training.tracker.sources import RATE_HZ, regular, sources_of
from steadybeat.research.training.tracker.synthesis import motion_g

_BATCH = 16
# Making a scene costs as much as learning from it, so each is used twice on average.
_NEW_SCENES_PER_STEP = 8
_SCENES_KEPT = 4000
_LEARNING_RATE = 0.01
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
) -> TrackerModel:
    from steadybeat.research.training.tensorflow import tf
    from steadybeat.research.training.tracker.network import Network

    maker = scene_maker(trials, motions)
    rng = np.random.default_rng(seed)
    network = Network.untrained(rng)
    variables = list(network.variables.values())
    warm_up = max(1, round(_WARM_UP_SHARE * steps))
    schedule = tf.keras.optimizers.schedules.CosineDecay(
        0.0, steps, 0.01, warmup_target=_LEARNING_RATE, warmup_steps=warm_up
    )
    optimiser = tf.keras.optimizers.Adam(schedule, beta_2=0.98, global_clipnorm=1.0)
    optimiser.build(variables)

    def apply(gradients: list[Any]) -> None:
        optimiser.apply(gradients, variables)
        for weights in variables[:3]:
            weights.assign(tf.clip_by_value(weights, -LARGEST_WEIGHT / ONE, LARGEST_WEIGHT / ONE))

    apply_compiled = tf.function(apply, jit_compile=True)
    learn = tf.function(lambda *batch: apply_compiled(network.gradients(*batch)))

    examples = deque((example(maker, rng) for _ in range(_BATCH)), _SCENES_KEPT)
    for step in range(steps):
        progress("Training the tracker", step, steps)
        examples.extend(example(maker, rng) for _ in range(_NEW_SCENES_PER_STEP))
        batch = [examples[i] for i in rng.choice(len(examples), _BATCH, replace=False)]
        learn(*(np.stack(column) for column in zip(*batch, strict=True)))
    return network.to_model(tuple(sorted({trial.dataset for trial in trials})))


def scene_maker(trials: Sequence[Trial], motions: Sequence[Floats]) -> SceneMaker:
    """A set's share grows with the square root of its size, so that a small one still counts."""
    sources = []
    for trial in trials:
        recording = trial.recording
        channels = sources_of(trial) if recording.ppg and recording.acc_g else []
        if not channels or len(channels[0].ppg) < SHORTEST_SOURCE_S * RATE_HZ:
            raise SteadybeatError(
                f"{recording.name} cannot train the tracker, which needs {SHORTEST_SOURCE_S} s of "
                "PPG, acceleration and reference rate."
            )
        sources.append(channels)
    sizes = Counter(trial.dataset for trial in trials)
    return SceneMaker(sources, np.array([sizes[t.dataset] ** -0.5 for t in trials]), motions)


def example(maker: SceneMaker, rng: Generator) -> tuple[Any, ...]:
    """The core's features of a new scene, and its labels for the same seconds."""
    scene = maker.make(rng)
    bins, window = _core.tracker_features(to_samples(scene.recording()))
    return (
        bins,
        window,
        *(np.float32(label[-len(bins) :]) for label in (scene.bpm, scene.has_pulse)),
    )
