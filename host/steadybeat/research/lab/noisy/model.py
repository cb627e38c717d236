"""An ensemble of trees as plain arrays, and the marking of a recording with it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import expit

from steadybeat.arrays import Bools, Floats, Ints
from steadybeat.pipeline.baselines import stored
from steadybeat.research.lab.noisy.epochs import EPOCH_S, INPUT_SIZES, epochs_of
from steadybeat.signals.recording import Recording

NOISY_SCORE = 0.5
LEAF = -1


@dataclass(frozen=True, eq=False)
class Trees:
    """The nodes of all trees in one list. A node's left child is the next node."""

    input: str
    is_boosted: bool  # the leaves then add up to log odds, and otherwise to the score itself
    roots: Ints
    feature: Ints  # or LEAF
    number: Floats  # a leaf's value, or the most that goes left
    right: Ints

    def scores(self, inputs: Floats) -> Floats:
        """From 0 for clean to 1 for noisy."""
        values, numbers = inputs.astype(np.float32), self.number.astype(np.float32)
        rows = np.arange(len(values))[:, None]
        node = np.tile(self.roots, (len(values), 1))
        while (inner := self.feature[node] != LEAF).any():
            goes_left = values[rows, self.feature[node]] <= numbers[node]
            node = np.where(inner, np.where(goes_left, node + 1, self.right[node]), node)
        total = self.number[node].sum(axis=1)
        return np.asarray(expit(total) if self.is_boosted else total.clip(0, 1))

    def to_json(self) -> str:
        arrays = {name: value for name, value in vars(self).items() if name != "input"}
        arrays["is_boosted"] = int(self.is_boosted)
        return stored.to_json("noisy", {"input": [self.input]}, arrays)


def load_trees(path: Path | None = None) -> Trees:
    file = stored.open_model(path or stored.shipped_path("noisy"), "noisy")
    name = " ".join(file.words("input"))
    if name not in INPUT_SIZES:
        raise file.damaged(f"'input' must be one of {', '.join(INPUT_SIZES)}")
    feature = file.array("feature", None, least=LEAF, most=INPUT_SIZES[name] - 1).astype(int)
    count = len(feature)
    right = file.array("right", count, least=0, most=count - 1).astype(int)
    if (right <= np.arange(count))[feature != LEAF].any():
        raise file.damaged("a tree leads back into itself")
    roots = file.array("roots", None, least=0, most=count - 1).astype(int)
    is_boosted = bool(file.array("is_boosted", least=0, most=1))
    return Trees(name, is_boosted, roots, feature, file.array("number", count), right)


@dataclass(frozen=True, eq=False)
class Marks:
    """An epoch that is flat or has a gap is noisy, with a score of 1."""

    end_s: Ints
    score: Floats

    @property
    def is_noisy(self) -> Bools:
        return self.score > NOISY_SCORE

    def to_csv(self) -> str:
        rows = zip(self.end_s, self.is_noisy, self.score, strict=True)
        lines = (f"{end - EPOCH_S},{end},{int(noisy)},{score:.3f}\n" for end, noisy, score in rows)
        return "start_s,end_s,noisy,score\n" + "".join(lines)


def mark(recording: Recording, trees: Trees) -> Marks:
    epochs = epochs_of(recording)
    scores = trees.scores(epochs.inputs[trees.input])
    return Marks(epochs.end_s, np.where(epochs.has_signal, scores, 1))
