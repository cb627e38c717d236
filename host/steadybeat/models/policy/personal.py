"""Fitting how long activities last, and what follows them, to a wearer's own labels."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.errors import SteadybeatError
from steadybeat.models.policy.meanings import DeviceProblem
from steadybeat.pomdp import matrices
from steadybeat.pomdp.model import Pomdp
from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import Recording

# The model's own transitions count as much as this many bouts of each activity.
PRIOR_BOUTS = 3
# ... but an activity that the model never lets end counts as one that lasts an hour.
_LONGEST_BOUT_S = 3600
_UNLABELLED = -1


def count_transitions(recordings: Iterable[Recording]) -> Floats:
    """How often each activity (row) was followed a second later by each (column)."""
    counts = np.zeros((len(ACTIVITIES),) * 2)
    for recording in recordings:
        labels = _label_each_second(recording)
        pairs = np.column_stack([labels[:-1], labels[1:]])
        pairs = pairs[(pairs != _UNLABELLED).all(axis=1)]
        if not len(pairs):
            raise SteadybeatError(
                f"{recording.name} has no two seconds in a row with an activity label. Give it an "
                f"`activity` column that holds {', '.join(ACTIVITIES)}."
            )
        np.add.at(counts, tuple(pairs.T), 1)
    return counts


def _label_each_second(recording: Recording) -> Ints:
    if not recording.activity:
        return np.empty(0, np.intp)
    seconds = recording.start_s + np.arange(int(recording.duration_s) + 1)
    latest = np.searchsorted(recording.activity.time_s, seconds, side="right") - 1
    labels = recording.activity.values[latest, 0]
    known = (latest >= 0) & np.isin(labels, np.arange(len(ACTIVITIES)))
    return np.where(known, labels, _UNLABELLED).astype(np.intp)


def with_fitted_transitions(problem: DeviceProblem, counts: Floats) -> DeviceProblem:
    """The posterior mean, with the model's own transitions as a Dirichlet prior.

    Labels say nothing of a state that has no activity, nor of which of an activity's states the
    wearer was in, so those chances keep the model's proportions.
    """
    pomdp = problem.pomdp
    activities = problem.meanings.activities if problem.meanings else pomdp.states
    belongs = np.array([[own == activity for activity in ACTIVITIES] for own in activities], float)
    labelled = belongs.any(axis=1)
    if not (belongs @ counts @ belongs.T).any():
        raise SteadybeatError(
            "None of this model's states stands for an activity in the labels. Name its states "
            f"{', '.join(ACTIVITIES)}, or leave out --labels."
        )
    if pomdp.transition_of.any():
        raise SteadybeatError(
            "This model's transitions depend on the action, and labels do not say which was "
            "taken. Give all actions the same transitions, or leave out --labels."
        )
    counts = counts * belongs.any(axis=0)
    fitted = matrices.dense(pomdp.transition[0]).copy()
    for state in np.flatnonzero(labelled):
        row, activity = fitted[state], belongs[state].argmax()
        prior = row @ belongs
        if not prior.any():
            continue
        ending = 1 - prior[activity] / prior.sum()
        prior_s = PRIOR_BOUTS / max(ending, 1 / _LONGEST_BOUT_S)
        posterior = prior_s * prior / prior.sum() + counts[activity]
        posterior *= prior.sum() / posterior.sum()
        within = np.where(prior > 0, belongs * row[:, None], belongs)
        totals = within.sum(axis=0)
        row[labelled] = (within @ (posterior / np.where(totals > 0, totals, 1)))[labelled]
    return replace(problem, pomdp=replace(pomdp, transition=[fitted] * len(pomdp.actions)))


def dwell_steps(pomdp: Pomdp) -> Floats:
    """How many steps each state lasts on average under the first action."""
    with np.errstate(divide="ignore"):
        return np.asarray(1 / (1 - pomdp.transition[0].diagonal()))
