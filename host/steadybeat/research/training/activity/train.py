"""Training an activity model."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

import steadybeat._core as _core
from steadybeat.arrays import Ints
from steadybeat.errors import SteadybeatError, require_extra
from steadybeat.models.activity import FORMAT, ActivityModel, parse_activity_model
from steadybeat.progress import Progress, silent
from steadybeat.research.training.activity.bouts import (
    OWN,
    Split,
    public_bouts,
    split_by_subject,
    split_own,
)
from steadybeat.research.training.activity.examples import make_examples
from steadybeat.research.training.activity.scores import ROWS, confusion_of
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording

STEPS = 40_000
# A few minutes of one's own recordings are learnt far sooner than the public sets.
_STEPS_ON_OWN_ALONE = 4000

_FEATURE_SETS = {3: _core.FeatureSet.WRIST, 9: _core.FeatureSet.PAPER}

# Inputs are limited to this many standard deviations, which eight bits then divide finely.
_INPUT_LIMIT = 4.0
_LEAST_SPREAD = 1e-3


def train_activity(
    recordings: Sequence[Recording] = (),
    *,
    public: bool = True,
    data: Path | None = None,
    axes: int = 3,
    seed: int = 0,
    steps: int | None = None,
    progress: Progress = silent,
) -> ActivityModel:
    """Train on labelled recordings and, if `public`, on the public data sets under `data`."""
    if axes not in _FEATURE_SETS:
        raise SteadybeatError(
            f"A model has 3 axes or 9 (with gyroscope and magnetometer), not {axes}."
        )
    if not public and not recordings:
        raise SteadybeatError("There is nothing to train on. Name labelled recordings.")
    require_extra("tensorflow", "train", "Training")
    split = split_own(recordings, nine_axes=axes == 9)
    if public:
        shared = split_by_subject(public_bouts(data, axes == 9, progress))
        split = Split(shared.training + split.training, shared.held_out + split.held_out)
    steps = steps or (STEPS if public else _STEPS_ON_OWN_ALONE)
    return train_on(split, _FEATURE_SETS[axes], seed, steps, progress)


def train_on(
    split: Split,
    features: _core.FeatureSet,
    seed: int = 0,
    steps: int = STEPS,
    progress: Progress = silent,
) -> ActivityModel:
    rng = np.random.default_rng(seed)
    examples = make_examples(split.training, features, rng, progress)
    centre = examples.features.mean(axis=0, dtype=np.float64).round(4)
    spread = examples.features.std(axis=0, dtype=np.float64).round(4).clip(_LEAST_SPREAD)
    inputs = ((examples.features - centre) / spread).clip(-_INPUT_LIMIT, _INPUT_LIMIT)
    inputs = inputs.astype(np.float32)

    # TensorFlow takes seconds to load, so bad input is refused first.
    from steadybeat.research.training.activity import network

    content = network.convert(network.fit(inputs, examples.answers, steps, rng, progress), inputs)
    metadata = {
        **FORMAT.header,
        "features": features.name.lower(),
        "centre": centre.tolist(),
        "spread": spread.tolist(),
        "held_out_subjects": sorted({bout.subject for bout in split.held_out} - {OWN}),
    }

    def finished(confusion: Ints) -> ActivityModel:
        file = network.with_metadata(content, metadata | {"confusion": confusion.tolist()})
        return parse_activity_model(file, "just trained")

    unscored = finished(np.zeros((len(ROWS), len(ACTIVITIES)), np.int64))
    return finished(confusion_of(unscored, split.held_out))
