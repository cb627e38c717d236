"""The network of the paper's Table 1 as plain arrays, run with NumPy."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import expit

from steadybeat.arrays import Floats, Strings
from steadybeat.pipeline.baselines import stored
from steadybeat.pipeline.classify import Activities
from steadybeat.research.lab.lstm.inputs import WINDOW_SHAPE, windows_at
from steadybeat.signals.recording import Recording

UNITS = 32
CLASSES = 3
NORM_EPSILON = 1e-3
LSTM_LAYERS = ("lstm1", "lstm2")
_LSTM_SHAPES = {"input": (UNITS, 4 * UNITS), "state": (UNITS, 4 * UNITS), "bias": (4 * UNITS,)}
# In Keras's order. The table gives the first layer 128 parameters, which leaves none for a bias.
SHAPES: dict[str, tuple[int, ...]] = {
    "dense": (WINDOW_SHAPE[1], UNITS),
    **{f"norm_{part}": (UNITS,) for part in ("scale", "shift", "mean", "variance")},
    **{f"{layer}_{part}": shape for layer in LSTM_LAYERS for part, shape in _LSTM_SHAPES.items()},
    "output": (UNITS, CLASSES),
    "output_bias": (CLASSES,),
}

_WINDOWS_AT_ONCE = 2048


@dataclass(frozen=True, eq=False)
class Lstm:
    weights: Mapping[str, Floats]
    labels: tuple[str, ...]
    trained_on: tuple[str, ...]

    def front(self) -> tuple[Floats, Floats]:
        """The first dense layer and the batch normalisation, as one matrix and one bias."""
        w = self.weights
        gain = w["norm_scale"] / np.sqrt(w["norm_variance"] + NORM_EPSILON)
        return w["dense"] * gain, w["norm_shift"] - w["norm_mean"] * gain

    def scores(self, windows: Floats) -> Floats:
        """Log odds, up to a constant, for each of `labels`."""
        matrix, bias = self.front()
        sequence = list(windows.swapaxes(0, 1) @ matrix + bias)
        for layer in LSTM_LAYERS:
            from_input, from_state, bias = (self.weights[f"{layer}_{p}"] for p in _LSTM_SHAPES)
            state = cell = np.zeros((len(windows), UNITS))
            for step, value in enumerate(sequence):
                gates = value @ from_input + state @ from_state + bias
                admit, keep, new, show = np.split(gates, 4, axis=1)
                cell = expit(keep) * cell + expit(admit) * np.tanh(new)
                sequence[step] = state = expit(show) * np.tanh(cell)
        return np.asarray(sequence[-1] @ self.weights["output"] + self.weights["output_bias"])

    def predict(self, windows: Floats) -> Strings:
        batches = np.array_split(windows, len(windows) // _WINDOWS_AT_ONCE + 1)
        answers = np.concatenate([self.scores(batch).argmax(axis=1) for batch in batches])
        return np.asarray(np.array(self.labels)[answers])

    def classify(self, recording: Recording) -> Activities:
        """For each whole second, from the three before it; "" if a sensor is missing in them."""
        time_s = np.arange(1, int(recording.duration_s) + 1)
        windows, whole = windows_at(recording, time_s)
        return Activities(time_s, np.where(whole, self.predict(windows), ""))

    def to_json(self) -> str:
        words = {"labels": self.labels, "trained_on": self.trained_on}
        return stored.to_json("lstm", words, self.weights)


def load_lstm(path: Path | None = None) -> Lstm:
    file = stored.open_model(path or stored.shipped_path("lstm"), "lstm")
    weights = {name: file.array(name, *shape) for name, shape in SHAPES.items()}
    labels = file.words("labels")
    if (weights["norm_variance"] < 0).any():
        raise file.damaged("a variance is negative")
    if not len(labels) == len(set(labels)) == CLASSES or not all(map(str.isidentifier, labels)):
        raise file.damaged(f"'labels' must be {CLASSES} different words")
    return Lstm(weights, labels, file.words("trained_on"))
