"""The tracker as TensorFlow can differentiate it.

The network is trained through the Bayes filter, so it learns the evidence that makes the filter
right, rather than the best guess from one window. Its features come from the core, and a test
holds its output to the core's.
"""

from typing import Any

import numpy as np
from numpy.random import Generator

from steadybeat.models.tracker import (
    FIXED_POINT,
    LARGEST_WEIGHT,
    ONE,
    SHAPES,
    TrackerModel,
)
from steadybeat.research.training.tensorflow import tf
from steadybeat.research.training.tracker.pulses import EFFORT_BPM, RESTING_BPM
from steadybeat.signals.scoring import TOLERANCE_BPM

Tensor = Any

_BINS = 68
_BPM_PER_RATE = 60 * 25 / 1024
_RATES_BPM = ((17.5 + np.arange(2 * _BINS)) * _BPM_PER_RATE).astype(np.float32)
_LAYERS, _CHANNELS = SHAPES["convolution"][:2]
_STEPS = SHAPES["step"][0]
_MEMORY = SHAPES["confidence"][0] - 1
_FILTER = ("step", "jump", "recurrence", "confidence")
# The order of the variables, and of their gradients.
_LEARNT = (*FIXED_POINT, *_FILTER)
# As in rate_distribution.cpp and confidence.cpp of firmware/core/heart/tracker.
_NEAR_BPM = 7.3
_MASS_FLOOR, _LOG_ODDS_SCALE = 0.003, 0.2
_AGREEMENT_FLOOR, _LOG_AGREEMENT_SCALE = 0.02, 0.3
_PEAK_SCALE = 3

_LABEL_NOISE_BPM = 1.3
# A little loss on each window alone keeps the early gradient from drowning in the filter.
_LIKELIHOOD_WEIGHT = 0.1
# A rate shown as good when there is no pulse is the worst mistake.
_PULSELESS_WEIGHT = 4.0
# Cross-entropy alone thinks 100 BPM off no worse than 10.
_DISTANCE_WEIGHT = 0.02


class Network:
    """Variables have the shapes of the core's arrays. `jump` is kept as a logarithm."""

    def __init__(self, arrays: dict[str, Any]) -> None:
        self.variables = {name: tf.Variable(np.float32(arrays[name])) for name in _LEARNT}

    @classmethod
    def untrained(cls, rng: Generator) -> "Network":
        spreads = {
            "convolution": 0.18,
            "output": 0.03,
            "context": 0.05,
            "recurrence": 0.15,
            "long_input": 0.25,
        }
        arrays = {
            name: spreads.get(name, 0.0) * rng.standard_normal(SHAPES[name]) for name in _LEARNT
        }
        arrays["step"][:, -1] = -np.abs(np.arange(_STEPS) - _STEPS // 2)
        arrays["jump"] = np.log(1e-3)
        arrays["confidence"] = 1.5 * rng.standard_normal(_MEMORY + 1)
        return cls(arrays)

    def to_model(self, trained_on: tuple[str, ...]) -> TrackerModel:
        arrays = {name: np.asarray(variable) for name, variable in self.variables.items()}
        for name in FIXED_POINT:
            fixed = np.rint(arrays[name] * ONE).clip(-LARGEST_WEIGHT, LARGEST_WEIGHT)
            arrays[name] = fixed.astype(np.int16)
        arrays["jump"] = np.asarray(np.exp(arrays["jump"]))
        arrays["resting_bpm"] = np.array(RESTING_BPM, np.float32)
        arrays["effort_bpm"] = np.array(EFFORT_BPM, np.float32)
        arrays["calibration"] = np.zeros(SHAPES["calibration"], np.float32)
        return TrackerModel({name: arrays[name] for name in SHAPES}, trained_on)

    def gradients(
        self, bins: Tensor, window: Tensor, bpm: Tensor, has_pulse: Tensor
    ) -> list[Tensor]:
        """Of the loss, in the order of `variables`.

        In two halves, because XLA suits the loops over time and oneDNN the convolutions.
        """
        window = tf.cast(window, tf.float32) / ONE
        with tf.GradientTape() as tape:
            evidence = self._evidence(bins, window)
        of_evidence, of_filter = self._filter_gradients(*evidence, window, bpm, has_pulse)
        network = [self.variables[name] for name in FIXED_POINT]
        return [*tape.gradient(list(evidence), network, of_evidence), *of_filter]

    def _evidence(self, bins: Tensor, window: Tensor) -> tuple[Tensor, Tensor]:
        scenes, seconds = tf.shape(bins)[0], tf.shape(bins)[1]
        mixing = tf.concat([tf.eye(_CHANNELS), tf.transpose(self.variables["long_input"])], 0)
        features = tf.reshape(tf.cast(bins, tf.float32), [-1, mixing.shape[0]])
        hidden = tf.reshape(features @ (mixing / ONE), [-1, _BINS, _CHANNELS])
        for layer in range(_LAYERS):
            context = tf.reshape(
                _affine(self.variables["context"][layer], window), [-1, 1, _CHANNELS]
            )
            hidden = _convolved(self.variables["convolution"][layer], hidden, 2**layer)
            hidden = tf.nn.relu(hidden + context)
        logits = _convolved(self.variables["output"], hidden, 1)
        return (
            tf.reshape(logits, [scenes, seconds, 2 * _BINS]),
            tf.reshape(hidden, [scenes, seconds, _BINS, _CHANNELS]),
        )

    @tf.function(jit_compile=True)  # type: ignore[untyped-decorator]
    def _filter_gradients(
        self, logits: Tensor, hidden: Tensor, window: Tensor, true_bpm: Tensor, has_pulse: Tensor
    ) -> Any:
        with tf.GradientTape() as tape:
            tape.watch([logits, hidden])
            likelihood = tf.nn.softmax(logits)
            belief, bpm, odds = self._track(likelihood, hidden, window)

            pulsing = tf.cast(has_pulse == 1, tf.float32)
            true_bpm = tf.where(has_pulse == 1, true_bpm, 0.0)
            truth = tf.nn.softmax(
                -0.5 * ((_RATES_BPM - true_bpm[..., None]) / _LABEL_NOISE_BPM) ** 2
            )
            fit = tf.math.log(belief + 1e-5) + _LIKELIHOOD_WEIGHT * tf.math.log(likelihood + 1e-6)
            distance = tf.reduce_sum(belief * tf.abs(_RATES_BPM - true_bpm[..., None]), -1)
            right = pulsing * tf.cast(tf.abs(bpm - true_bpm) <= TOLERANCE_BPM, tf.float32)
            weight = pulsing + _PULSELESS_WEIGHT * tf.cast(has_pulse == 0, tf.float32)
            loss = tf.reduce_mean(
                weight * tf.nn.sigmoid_cross_entropy_with_logits(right, odds)
                + pulsing * (_DISTANCE_WEIGHT * distance - tf.reduce_sum(truth * fit, -1))
            )
        return tape.gradient(loss, ([logits, hidden], [self.variables[n] for n in _FILTER]))

    def _track(self, likelihood: Tensor, hidden: Tensor, window: Tensor) -> tuple[Tensor, ...]:
        """The belief, its median, and the log-odds that the median is right."""
        belief, agreement = self._filter(likelihood, window)
        fixed_belief = tf.stop_gradient(belief)
        below = tf.cumsum(fixed_belief, -1, exclusive=True)
        places = tf.reduce_sum(tf.clip_by_value((0.5 - below) / (fixed_belief + 1e-12), 0, 1), -1)
        bpm = _RATES_BPM[0] + _BPM_PER_RATE * (places - 0.5)

        near = tf.cast(tf.abs(_RATES_BPM - bpm[..., None]) <= _NEAR_BPM, tf.float32)
        masses = [tf.reduce_sum(each * near, -1) for each in (belief, likelihood)]
        odds = [(mass + _MASS_FLOOR) / (1 + _MASS_FLOOR - mass) for mass in masses]
        cues = [
            *(_LOG_ODDS_SCALE * _log2(each) for each in odds),
            _LOG_AGREEMENT_SCALE * _log2(agreement + _AGREEMENT_FLOOR),
            _PEAK_SCALE * tf.reduce_max(belief, -1),
        ]
        by_bin = fixed_belief[..., ::2] + fixed_belief[..., 1::2]
        activations = tf.matmul(by_bin[:, :, None], hidden)[:, :, 0]
        inputs = tf.concat([activations, window, tf.stop_gradient(tf.stack(cues, -1))], -1)
        return belief, bpm, self._confidence(inputs)

    def _filter(self, likelihood: Tensor, window: Tensor) -> tuple[Tensor, Tensor]:
        rates = 2 * _BINS
        floor = tf.exp(self.variables["jump"]) / rates

        def second(
            state: tuple[Tensor, Tensor], now: tuple[Tensor, Tensor]
        ) -> tuple[Tensor, Tensor]:
            padded = tf.pad(state[0], [[0, 0], [_STEPS // 2] * 2])
            moved = tf.stack([padded[:, at : at + rates] for at in reversed(range(_STEPS))], 1)
            joint = (tf.reduce_sum(moved * now[1][..., None], 1) + floor) * now[0]
            total = tf.reduce_sum(joint, 1)
            return joint / total[:, None], total * rates

        steps = tf.nn.softmax(_affine(self.variables["step"], window))
        start = (tf.ones_like(likelihood[:, 0]) / rates, likelihood[:, 0, 0])
        belief, agreement = tf.scan(second, (_swapped(likelihood), _swapped(steps)), start)
        return _swapped(belief), tf.transpose(agreement)

    def _confidence(self, inputs: Tensor) -> Tensor:
        weights = self.variables["recurrence"]
        of_inputs = tf.concat([weights[:, : -_MEMORY - 1], weights[:, -1:]], 1)
        of_memory = tf.transpose(weights[:, -_MEMORY - 1 : -1])

        def second(memory: Tensor, drive: Tensor) -> Tensor:
            gate, candidate = tf.split(tf.nn.softsign(drive + memory @ of_memory), 2, 1)
            return memory + (0.5 + 0.5 * gate) * (candidate - memory)

        drives = _swapped(_affine(of_inputs, inputs))
        memory = _swapped(tf.scan(second, drives, tf.zeros_like(drives[0, :, :_MEMORY])))
        return _affine(self.variables["confidence"][None], memory)[..., 0]


def _affine(weights: Tensor, inputs: Tensor) -> Tensor:
    """Each row of `weights` ends with its bias."""
    return tf.einsum("sti,oi->sto", inputs, weights[:, :-1]) + weights[:, -1]


def _convolved(weights: Tensor, hidden: Tensor, dilation: int) -> Tensor:
    """Dilates by folding the axis, which every TensorFlow build can differentiate."""
    folded = tf.reshape(hidden, [-1, _BINS // dilation, dilation, _CHANNELS])
    result = tf.nn.conv2d(folded, tf.transpose(weights, [1, 2, 0])[:, None], 1, "SAME")
    return tf.reshape(result, [-1, _BINS, weights.shape[0]])


def _swapped(values: Tensor) -> Tensor:
    return tf.transpose(values, [1, 0, 2])


def _log2(values: Tensor) -> Tensor:
    return tf.math.log(values) / np.log(2)
