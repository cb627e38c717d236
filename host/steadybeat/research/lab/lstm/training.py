"""Training the LSTM with Keras."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from steadybeat.errors import SteadybeatError
from steadybeat.progress import Progress, silent
from steadybeat.research.lab.lstm.inputs import WINDOW_SHAPE, labelled_windows, oversampled
from steadybeat.research.lab.lstm.model import CLASSES, NORM_EPSILON, SHAPES, UNITS, Lstm
from steadybeat.research.lab.lstm.sets import Session
from steadybeat.research.training.tensorflow import tf

# The paper gives none of these.
_DROPOUT = 0.2
_BATCH = 128
_FIRST_LEARNING_RATE = 3e-3


def network() -> Any:
    layers = tf.keras.layers
    return tf.keras.Sequential(
        [
            layers.Input(WINDOW_SHAPE),
            layers.Dense(UNITS, use_bias=False),
            layers.BatchNormalization(epsilon=NORM_EPSILON, momentum=0.9),
            layers.LSTM(UNITS, return_sequences=True),
            layers.Dropout(_DROPOUT),
            layers.LSTM(UNITS),
            layers.Dropout(_DROPOUT),
            layers.Dense(CLASSES),
        ]
    )


def fit(sessions: Sequence[Session], epochs: int, seed: int, progress: Progress = silent) -> Lstm:
    windows, names, _ = map(np.concatenate, zip(*map(labelled_windows, sessions), strict=True))
    labels, answers = np.unique(names, return_inverse=True)
    if len(labels) != CLASSES:
        raise SteadybeatError(
            f"The training subjects show {' and '.join(labels) or 'no activity'}, and the network "
            f"needs {CLASSES} activities. Download the whole data set."
        )
    rows = oversampled(answers)
    steps = -(-len(rows) // _BATCH)
    tf.keras.utils.set_random_seed(seed)
    model = network()
    rate = tf.keras.optimizers.schedules.CosineDecay(_FIRST_LEARNING_RATE, epochs * steps)
    model.compile(
        tf.keras.optimizers.Adam(rate, clipnorm=1.0),
        tf.keras.losses.SparseCategoricalCrossentropy(from_logits=True),
    )
    rng = np.random.default_rng(seed)
    for epoch in range(epochs):
        progress("Training", epoch, epochs)
        for batch in np.resize(rng.permutation(rows), (steps, _BATCH)):
            model.train_on_batch(windows[batch], answers[batch])
    weights = dict(zip(SHAPES, model.get_weights(), strict=True))
    return Lstm(weights, tuple(labels.tolist()), tuple(sorted({s.subject for s in sessions})))
