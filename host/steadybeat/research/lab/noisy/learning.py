"""Growing the thesis's three ensembles, with either of its fixes for unbalanced classes."""

from typing import Any

import numpy as np
from sklearn import ensemble
from sklearn.neighbors import NearestNeighbors
from sklearn.utils.class_weight import compute_sample_weight

from steadybeat.arrays import Bools, Floats
from steadybeat.errors import SteadybeatError
from steadybeat.research.lab.noisy.choices import Recipe
from steadybeat.research.lab.noisy.corpus import Corpus
from steadybeat.research.lab.noisy.model import LEAF, Trees

_SMOTE_NEIGHBOURS = 5
# Small enough to ship as text.
_FOREST = {"n_estimators": 50, "max_depth": 9, "min_samples_leaf": 5}


def smote(inputs: Floats, is_noisy: Bools, seed: int) -> tuple[Floats, Bools]:
    """Evens the classes with points between each rare example and one of its neighbours."""
    rng = np.random.default_rng(seed)
    rare_label = is_noisy.mean() < 0.5
    rare = inputs[is_noisy == rare_label]
    count = len(inputs) - 2 * len(rare)
    search = NearestNeighbors(n_neighbors=_SMOTE_NEIGHBOURS).fit(rare)
    neighbours = search.kneighbors(return_distance=False)
    first = rng.integers(len(rare), size=count)
    second = neighbours[first, rng.integers(_SMOTE_NEIGHBOURS, size=count)]
    made = rare[first] + rng.random((count, 1)) * (rare[second] - rare[first])
    return np.concatenate([inputs, made]), np.append(is_noisy, np.full(count, rare_label))


def grow(recipe: Recipe, inputs: Floats, is_noisy: Bools, seed: int) -> Any:
    """The fitted scikit-learn ensemble."""
    if min(is_noisy.sum(), (~is_noisy).sum()) <= _SMOTE_NEIGHBOURS:
        raise SteadybeatError(
            f"There are {is_noisy.sum()} noisy and {(~is_noisy).sum()} clean epochs, too few to "
            "learn from. Download the whole data sets."
        )
    if recipe.balance == "smote":
        inputs, is_noisy = smote(inputs, is_noisy, seed)
    learner = {
        "random-forest": ensemble.RandomForestClassifier(**_FOREST),
        "extra-trees": ensemble.ExtraTreesClassifier(**_FOREST),
        "boosting": ensemble.GradientBoostingClassifier(init="zero", max_features="sqrt"),
    }[recipe.learner].set_params(random_state=seed)
    return learner.fit(inputs, is_noisy, compute_sample_weight("balanced", is_noisy))


def trees_of(fitted: Any, input_name: str) -> Trees:
    is_boosted = isinstance(fitted, ensemble.GradientBoostingClassifier)
    trees = [each.tree_ for each in np.ravel(fitted.estimators_)]
    roots = np.cumsum([0, *(tree.node_count for tree in trees[:-1])])
    share = fitted.learning_rate if is_boosted else 1 / len(trees)
    columns = []
    for root, tree in zip(roots, trees, strict=True):
        is_leaf = tree.children_left < 0
        # Rounded down, a threshold splits single-precision inputs exactly as it did.
        threshold = tree.threshold.astype(np.float32)
        threshold = np.where(
            threshold > tree.threshold, np.nextafter(threshold, -np.inf), threshold
        )
        columns.append(
            (
                np.where(is_leaf, LEAF, tree.feature),
                np.where(is_leaf, (share * tree.value[:, 0, -1]).round(6), threshold),
                np.where(is_leaf, 0, root + tree.children_right),
            )
        )
    return Trees(input_name, is_boosted, roots, *map(np.concatenate, zip(*columns, strict=True)))


def fit(recipe: Recipe, inputs: Floats, is_noisy: Bools, seed: int = 0) -> Trees:
    return trees_of(grow(recipe, inputs, is_noisy, seed), recipe.input)


def held_out_scores(recipe: Recipe, corpus: Corpus, learn_from: Bools | None = None) -> Floats:
    """Each epoch's score from trees that saw nothing of its subject."""
    inputs, is_noisy, folds = corpus.inputs[recipe.input], corpus.is_noisy, corpus.fold
    scores = np.empty(len(inputs))
    for fold in np.unique(folds):
        held = folds == fold
        seen = ~held if learn_from is None else ~held & learn_from
        scores[held] = fit(recipe, inputs[seen], is_noisy[seen]).scores(inputs[held])
    return scores
