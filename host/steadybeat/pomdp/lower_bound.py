"""Alpha vectors, improved at a set of beliefs.

Each vector is at most the value of a plan that could be carried out, so whenever the work stops,
their upper surface is a true lower bound.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from steadybeat.arrays import Floats, Ints
from steadybeat.pomdp import backup, matrices
from steadybeat.pomdp.clock import Clock
from steadybeat.pomdp.matrices import Matrix
from steadybeat.pomdp.model import Pomdp
from steadybeat.pomdp.policy import Policy

# Multiply-adds between two looks at the clock: some tens of milliseconds.
_WORK_PER_BATCH = 3e8
_NUMBERS_PER_BATCH = 4e6
_MOST_BLIND_STEPS = 1000
_MOST_EVALUATIONS = 40
# Fixed plans are valued over this share of the steps that the discount looks ahead.
_EVALUATED_REACH = 0.5
# Taking less than the whole step keeps the gains of plans that go round a cycle from swinging.
_DAMPING = 0.8
# Gains that differ by less than this share of the rewards' range will hardly change again.
_EVEN_GAINS = 1e-9


def blind_policy(pomdp: Pomdp, clock: Clock) -> Policy:
    """Where the search starts: for each action, the value of repeating it whatever is observed."""
    vectors, gains, done = np.zeros_like(pomdp.reward), pomdp.reward, 0
    while done < (pomdp.horizon or _MOST_BLIND_STEPS) and not clock.is_up:
        vectors += pomdp.discount**done * gains
        gains = np.array([t @ gain for t, gain in zip(pomdp.transition, gains, strict=True)])
        done += 1
        if pomdp.discount**done * np.ptp(gains, axis=1).max() <= 1e-12 * np.ptp(pomdp.reward):
            break
    # No later step gains less than the worst state does in this one.
    rest = gains.min(axis=1, keepdims=True) * weight_from(pomdp, done)
    return Policy(pomdp, vectors + rest, np.arange(len(vectors)))


def weight_from(pomdp: Pomdp, step: int) -> float:
    """The sum of the discounts of this step and all later ones."""
    discount = pomdp.discount
    if pomdp.horizon is None:
        return discount**step / (1 - discount)
    return float((discount ** np.arange(step, pomdp.horizon)).sum())


def through_horizon(pomdp: Pomdp, beliefs: Matrix, clock: Clock) -> Policy | None:
    """One backup at every belief for each stage of the horizon. None if time runs out."""
    vectors: Floats = np.zeros((1, len(pomdp.states)))
    actions: Ints = np.zeros(1, np.intp)
    for stages_left in reversed(range(pomdp.horizon or 0)):
        actions, follow = _best_plans(pomdp, beliefs, vectors, clock)
        if len(actions) < beliefs.shape[0]:
            return None
        actions, follow, _ = _distinct(actions, follow)
        vectors, later = backup.plan_values(pomdp, actions, follow, vectors), vectors
        if vectors.shape == later.shape and _are_even(pomdp, gains := vectors - later):
            # The plans have settled, so each further stage only adds the same gain, discounted.
            vectors += gains.min() * (pomdp.discount ** np.arange(1, stages_left + 1)).sum()
            break
    return pruned(Policy(pomdp, vectors, actions), beliefs)


def improved(policy: Policy, beliefs: Matrix, clock: Clock, looping: bool) -> tuple[Policy, float]:
    """One backup at every belief, and the most that any of them gained. None of them loses."""
    pomdp = policy.pomdp
    before, leaders = backup.best_vectors(beliefs, backup.as_columns(policy.vectors))
    actions, follow = _best_plans(pomdp, beliefs, policy.vectors, clock)
    if not len(actions):
        return policy, np.inf
    actions, follow, plan_of = _distinct(actions, follow)
    fresh = backup.plan_values(pomdp, actions, follow, policy.vectors)
    candidates = [(policy.vectors, policy.vector_actions), (fresh, actions)]

    if looping and len(plan_of) == len(before):
        # A backup looks one step further, and costs far more than valuing plans that are fixed. So
        # each old vector hands over to the new plan of a belief that it led, and the plans, now
        # a closed loop, are valued over many steps.
        heirs = np.arange(len(policy.vectors)) + len(fresh)
        heirs[leaders[::-1]] = plan_of[::-1]
        looped = _looped(pomdp, actions, heirs[follow], fresh, policy.vectors, clock)
        candidates.append((looped, actions))

    vectors, actions = (np.concatenate(parts) for parts in zip(*candidates[::-1], strict=True))
    after, kept = backup.best_vectors(beliefs, backup.as_columns(vectors))
    kept = np.unique(kept)
    return Policy(pomdp, vectors[kept], actions[kept]), float((after - before).max())


def retraced(policy: Policy, steps: Sequence[Floats], clock: Clock) -> Policy:
    """Backups along runs from their last step to their first, keeping the vectors that gain.

    A sweep of backups carries a reward one step nearer the start. This carries it all the way.
    """
    pomdp, vectors, actions = policy.pomdp, policy.vectors, policy.vector_actions
    for beliefs in reversed(steps):
        firsts, follow = _best_plans(pomdp, beliefs, vectors, clock)
        if len(firsts) < len(beliefs):
            break
        fresh = backup.plan_values(pomdp, firsts, follow, vectors)
        before, _ = backup.best_vectors(beliefs, vectors.T)
        after, leaders = backup.best_vectors(beliefs, fresh.T)
        kept = np.unique(leaders[after > before + _EVEN_GAINS * np.ptp(pomdp.reward)])
        vectors, actions = np.concatenate([vectors, fresh[kept]]), np.append(actions, firsts[kept])
    return Policy(pomdp, vectors, actions)


def _looped(
    pomdp: Pomdp, actions: Ints, follow: Ints, fresh: Floats, old: Floats, clock: Clock
) -> Floats:
    """The values of plans that follow each other, or past their own numbers the old vectors."""
    count = len(fresh)
    vectors = np.concatenate([fresh, old])
    values, least_gain = fresh, 0.0
    for _ in range(min(_MOST_EVALUATIONS, round(_EVALUATED_REACH / (1 - pomdp.discount)))):
        if clock.is_up:
            break
        values = backup.plan_values(pomdp, actions, follow, vectors)
        gains = values - vectors[:count]
        least_gain = float(gains.min())
        if _are_even(pomdp, gains):
            break
        vectors[:count] += _DAMPING * gains
    # MacQueen's bound: in a closed loop each later step gains at least the discount times what
    # the last one did. With a discount near 1 this saves thousands of steps.
    is_closed = follow.max() < count
    return np.asarray(values + max(least_gain, 0) * is_closed * weight_from(pomdp, 1))


def _are_even(pomdp: Pomdp, gains: Floats) -> bool:
    return bool(np.ptp(gains) <= _EVEN_GAINS * np.ptp(pomdp.reward))


def pruned(policy: Policy, beliefs: Matrix) -> Policy:
    """Only the vectors that are best at one of the beliefs."""
    kept = np.unique(backup.best_vectors(beliefs, backup.as_columns(policy.vectors))[1])
    return Policy(policy.pomdp, policy.vectors[kept], policy.vector_actions[kept])


def _best_plans(pomdp: Pomdp, beliefs: Matrix, vectors: Floats, clock: Clock) -> tuple[Ints, Ints]:
    """For as many of the beliefs as time allows, the best action and what to follow it with."""
    columns = backup.as_columns(vectors)
    actions = [np.empty(0, np.intp)]
    follows: list[Ints] = [np.empty((0, len(pomdp.observations)), np.int32)]
    for batch in _batches(pomdp, beliefs, len(vectors)):
        if clock.is_up:
            break
        values, follow = backup.look_ahead(pomdp, batch, columns)
        actions.append(values.argmax(axis=1))
        follows.append(follow[np.arange(len(values)), actions[-1]])
    action, follow = np.concatenate(actions), np.concatenate(follows)
    # What a belief cannot observe does not matter to it, but does to others that use its vector.
    for first in np.unique(action[(follow < 0).any(axis=1)]):
        spare = (pomdp.likelihood[first].T @ columns).argmax(axis=1)
        follow = np.where((action == first)[:, None] & (follow < 0), spare, follow)
    return action, follow


def _batches(pomdp: Pomdp, beliefs: Matrix, vector_count: int) -> Iterator[Matrix]:
    count = beliefs.shape[0]
    observations = len(pomdp.observations)
    if matrices.is_crowded(beliefs):
        entries, spread = beliefs.shape[1], float(observations)
    else:
        entries, spread = beliefs.nnz / count, pomdp.observations_per_state
    work = entries * spread * len(np.unique(pomdp.dynamics_of)) * vector_count
    numbers = observations * max(entries, len(pomdp.actions))
    size = max(1, int(min(_WORK_PER_BATCH / work, _NUMBERS_PER_BATCH / numbers)))
    return (beliefs[first : first + size] for first in range(0, count, size))


def _distinct(actions: Ints, follow: Ints) -> tuple[Ints, Ints, Ints]:
    """The distinct plans, and which of them each belief has."""
    plans = np.ascontiguousarray(np.column_stack([actions, follow]))
    whole_rows = plans.view(np.dtype((np.void, plans.strides[0]))).ravel()
    _, first, plan_of = np.unique(whole_rows, return_index=True, return_inverse=True)
    return actions[first], follow[first], plan_of
