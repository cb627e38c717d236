"""Every input, learner and balancing on unseen subjects, beside calling everything clean."""

import itertools
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, get_args

import numpy as np
from sklearn import metrics

from steadybeat.arrays import Bools, Floats
from steadybeat.progress import Progress, silent
from steadybeat.research.lab.noisy.choices import Balance, Input, Learner, Recipe
from steadybeat.research.lab.noisy.corpus import Corpus
from steadybeat.research.lab.noisy.learning import held_out_scores
from steadybeat.research.lab.noisy.model import NOISY_SCORE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BASELINE = "always clean"
# The learner that the thesis found best for each input.
_DRAWN = ("features extra-trees smote", "fft extra-trees smote", "raw boosting smote")


@dataclass(frozen=True)
class Figures:
    accuracy: float
    f1_clean: float  # only the larger class can have the thesis's F1, which is above its accuracy
    f1_noisy: float
    balanced_accuracy: float
    auc: float


def figures_of(is_noisy: Bools, scores: Floats) -> Figures:
    marked = scores > NOISY_SCORE
    return Figures(
        float(metrics.accuracy_score(is_noisy, marked)),
        float(metrics.f1_score(~is_noisy, ~marked)),
        float(metrics.f1_score(is_noisy, marked)),
        float(metrics.balanced_accuracy_score(is_noisy, marked)),
        float(metrics.roc_auc_score(is_noisy, scores)),
    )


@dataclass(frozen=True, eq=False)
class Comparison:
    subjects: int
    threshold_g: float
    is_noisy: Bools
    scores: dict[str, Floats]

    def to_dict(self) -> dict[str, object]:
        return {
            "epochs": len(self.is_noisy),
            "subjects": self.subjects,
            "threshold_g": self.threshold_g,
            "noisy_share": float(self.is_noisy.mean()),
            "methods": {n: asdict(figures_of(self.is_noisy, s)) for n, s in self.scores.items()},
        }

    def to_text(self) -> str:
        lines = [self._heading(), f"{'':32}accuracy  F1 clean  F1 noisy  balanced       AUC"]
        for name, scores in self.scores.items():
            *shares, auc = asdict(figures_of(self.is_noisy, scores)).values()
            lines.append(f"{name:30}" + "".join(f"{s:10.1%}" for s in shares) + f"{auc:10.3f}")
        return "\n".join(lines)

    def roc_figure(self) -> "Figure":
        from matplotlib.figure import Figure

        figure = Figure(figsize=(6, 5.4), layout="constrained")
        axes = figure.subplots()
        for name in (*_DRAWN, BASELINE):
            false, true, _ = metrics.roc_curve(self.is_noisy, self.scores[name])
            label = f"{name.removesuffix(' smote')}: AUC {metrics.auc(false, true):.2f}"
            axes.plot(false, true, "k:" if name == BASELINE else "-", label=label)
        axes.set(xlabel="share of clean epochs marked", ylabel="share of noisy epochs marked")
        axes.set_title(self._heading(), fontsize="medium")
        axes.legend(loc="lower right")
        return figure

    def _heading(self) -> str:
        return (
            f"{len(self.is_noisy)} epochs of {self.subjects} subjects; "
            f"{self.is_noisy.mean():.1%} are noisy (over {self.threshold_g:.2f} g)"
        )


def compare(corpus: Corpus, progress: Progress = silent) -> Comparison:
    is_noisy = corpus.is_noisy
    recipes = list(itertools.product(get_args(Input), get_args(Learner), get_args(Balance)))
    scores: dict[str, Floats] = {BASELINE: np.zeros(len(is_noisy))}
    for done, recipe in enumerate(recipes):
        progress("Cross-validating", done, len(recipes))
        scores[" ".join(recipe)] = held_out_scores(Recipe(*recipe), corpus)
    return Comparison(len(corpus.subjects), corpus.threshold_g, is_noisy, scores)
