"""The LSTM and the device's activity network on the same windows of unseen subjects."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from steadybeat.arrays import Strings
from steadybeat.errors import SteadybeatError
from steadybeat.pipeline.classify import classify
from steadybeat.research.lab.lstm.inputs import labelled_windows
from steadybeat.research.lab.lstm.model import Lstm
from steadybeat.research.lab.lstm.sets import Session

_DEVICE_LABELS = {"rest", "walk", "run"}


@dataclass(frozen=True, eq=False)
class Comparison:
    """Each array has an entry for each window."""

    subject: Strings
    truth: Strings
    answers: dict[str, Strings]  # by network

    def figures(self, network: str) -> dict[str, float]:
        is_right = self.answers[network] == self.truth
        recalls = {
            f"recall, {label}": float(is_right[self.truth == label].mean())
            for label in np.unique(self.truth)
        }
        return {
            "accuracy": float(is_right.mean()),
            "mean recall": float(np.mean(list(recalls.values()))),
            **recalls,
            **{str(s): float(is_right[self.subject == s].mean()) for s in np.unique(self.subject)},
        }

    def to_dict(self) -> dict[str, object]:
        return {"windows": len(self.truth), **{name: self.figures(name) for name in self.answers}}

    def to_text(self) -> str:
        columns = [self.figures(name) for name in self.answers]
        lines = [f"{f'{len(self.truth)} windows':16}" + "".join(f"{n:>8}" for n in self.answers)]
        lines += [f"{row:16}" + "".join(f"{c[row]:8.1%}" for c in columns) for row in columns[0]]
        return "\n".join(lines)


def compare(model: Lstm, sessions: Sequence[Session]) -> Comparison:
    unknown = {each.label for s in sessions for each in s.stretches} - set(model.labels)
    if unknown:
        raise SteadybeatError(
            f"This model does not know {' or '.join(sorted(unknown))}. "
            "Give --model one from `steadybeat lab train lstm` with the same --dataset."
        )
    unseen = [session for session in sessions if session.subject not in model.trained_on]
    if not unseen:
        raise SteadybeatError(
            "The model was trained on every subject here. Download the whole set."
        )
    has_device = set(model.labels) == _DEVICE_LABELS
    rows = []
    for session in unseen:
        windows, truth, ends_s = labelled_windows(session)
        rows.append([np.full(len(truth), session.subject), truth, model.predict(windows)])
        if has_device:
            each_second = classify(session.recording).activity
            answers = each_second[np.minimum(ends_s.astype(int), len(each_second)) - 1]
            rows[-1].append(np.where(np.isin(answers, ("sit", "stand")), "rest", answers))
    subject, truth, *columns = map(np.concatenate, zip(*rows, strict=True))
    return Comparison(subject, truth, dict(zip(("lstm", "device"), columns, strict=False)))
