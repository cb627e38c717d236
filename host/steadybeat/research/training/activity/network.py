"""Sindorf and Redkar's network in TensorFlow: fitting it, and converting it to int8."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from steadybeat.arrays import Bools, Floats
from steadybeat.models.activity import BLANK_CHECKSUM, METADATA_NAME, sealed
from steadybeat.progress import Progress
from steadybeat.research.training.tensorflow import tf
from steadybeat.signals.names import ACTIVITIES

HIDDEN_UNITS = (20, 10)

_BATCH = 512
_ROUNDS = 40
_LEARNING_RATE = 0.01
_WEIGHT_DECAY = 0.02
_CALIBRATION_ROWS = 2000

# The loss is (1 - p^q) / q. Unlike cross-entropy, its limit as q falls to 0, it gives up on an
# example that is plainly mislabelled, such as the seconds before a subject starts to jog.
_NOISE_TOLERANCE = 0.3


def _scores(weights: Sequence[Any], inputs: Any) -> Any:
    """`weights` holds each layer's kernel and then its bias."""
    for index in range(0, len(weights), 2):
        inputs = tf.nn.bias_add(tf.matmul(inputs, weights[index]), weights[index + 1])
        if index + 2 < len(weights):
            inputs = tf.nn.relu(inputs)
    return inputs


def fit(
    inputs: Floats, answers: Bools, steps: int, rng: np.random.Generator, progress: Progress
) -> list[Floats]:
    """Weights that favour, for each row of inputs, any of the answers marked right."""
    weights = []
    for fan_in, units in pairwise((inputs.shape[1], *HIDDEN_UNITS, len(ACTIVITIES))):
        kernel = rng.normal(0, fan_in**-0.5, (fan_in, units))
        weights += [tf.Variable(kernel, dtype=tf.float32), tf.Variable(tf.zeros(units))]
    optimiser = tf.keras.optimizers.AdamW(
        tf.keras.optimizers.schedules.CosineDecay(_LEARNING_RATE, steps), weight_decay=_WEIGHT_DECAY
    )
    optimiser.build(weights)

    def run_round(batches: Any, right: Any) -> None:
        for step in tf.range(len(batches)):
            with tf.GradientTape() as tape:
                chances = tf.nn.softmax(_scores(weights, batches[step]))
                chance = tf.reduce_sum(chances * right[step], axis=1) + 1e-7
                loss = tf.reduce_mean(1 - chance**_NOISE_TOLERANCE) / _NOISE_TOLERANCE
            optimiser.apply(tape.gradient(loss, weights), weights)

    compiled = tf.function(run_round, jit_compile=True)
    for done in range(_ROUNDS):
        progress("Training", done, _ROUNDS)
        rows = rng.integers(len(inputs), size=(-(-steps // _ROUNDS), _BATCH))
        compiled(inputs[rows], answers[rows].astype(np.float32))
    return [weight.numpy() for weight in weights]


def convert(weights: Sequence[Floats], inputs: Floats) -> bytes:
    """An int8 network that ends in scores: a softmax would not change which is highest."""

    def calibration() -> Iterator[list[Floats]]:
        for row in inputs[:: max(1, len(inputs) // _CALIBRATION_ROWS)]:
            yield [row[None]]

    network = tf.function(lambda features: _scores(weights, features), autograph=False)
    graph = network.get_concrete_function(tf.TensorSpec((1, inputs.shape[1])))
    converter = tf.lite.TFLiteConverter.from_concrete_functions([graph], tf.Module())
    converter.optimizations = [tf.lite.Optimize.DEFAULT]
    converter.representative_dataset = calibration
    converter.target_spec.supported_ops = [tf.lite.OpsSet.TFLITE_BUILTINS_INT8]
    converter.inference_input_type = converter.inference_output_type = tf.int8
    # The default, a scale for each channel, gives wrong output on the board's TFLite Micro.
    converter._experimental_disable_per_channel_quantization_for_dense_layers = True
    with _native_messages_hidden():
        return bytes(converter.convert())


@contextmanager
def _native_messages_hidden() -> Iterator[None]:
    """The converter's C++ prints its settings whatever the log level. Its failures still raise."""
    kept = os.dup(2)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
            yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def with_metadata(content: bytes, metadata: dict[str, Any]) -> bytes:
    """The network with `metadata` in place of the converter's own, and a checksum over it all."""
    from tensorflow.lite.tools import flatbuffer_utils

    model = flatbuffer_utils.convert_bytearray_to_object(content)
    for entry in model.metadata or ():
        model.buffers[entry.buffer].data = None
    text = json.dumps(metadata | {"sha256": BLANK_CHECKSUM}, separators=(",", ":"))
    buffer = flatbuffer_utils.schema_fb.BufferT()
    buffer.data = np.frombuffer(text.encode(), np.uint8)
    entry = flatbuffer_utils.schema_fb.MetadataT()
    entry.name, entry.buffer = METADATA_NAME, len(model.buffers)
    model.buffers.append(buffer)
    model.metadata = [entry]
    return sealed(bytes(flatbuffer_utils.convert_object_to_bytearray(model)))
