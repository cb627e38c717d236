"""The device file: a short TOML description from which a POMDP is built. See docs/policy.md."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import cast

import numpy as np

from steadybeat.arrays import Floats
from steadybeat.errors import SteadybeatError
from steadybeat.files.fields import Fields, is_number, prefix_errors, suggestion
from steadybeat.files.reading import read_toml
from steadybeat.files.versions import FileFormat
from steadybeat.models.policy.meanings import (
    ActionMeaning,
    DeviceProblem,
    Meanings,
    ObservationMeaning,
)
from steadybeat.pomdp.model import TIMINGS, Pomdp, Timing, distributions
from steadybeat.pomdp.settings import SolverSettings
from steadybeat.signals.names import ACTIVITIES, ESTIMATORS

FORMAT = FileFormat(kind="a device file", version=2, fix="Begin it with 'version = 2'.")
DEFAULT_DISCOUNT = 0.95
# Far more than a device takes, and few enough to refuse a runaway product of sensors at once.
_MOST_OF_EACH = 256

# The two sensors that the heart-rate firmware has, and its word for keeping the estimator.
_NETWORK, _MOTION, _LAST = "network", "motion", "last"

_Names = tuple[str, ...]
# The readings that make up one observation, as (sensor, reading's index) pairs.
_Readings = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class _Sensor:
    readings: _Names
    likelihood: Floats
    cost: float
    always: bool
    edges_g: tuple[float, ...]


def read_device(path: str | Path) -> tuple[DeviceProblem, SolverSettings]:
    document = {"version": 1} | read_toml(path)  # people write these, and may leave it out
    FORMAT.check(document, path)
    fields = Fields(document)
    with prefix_errors(path):
        fields.allow(
            (
                *("version", "states", "start", "timing", "discount", "horizon"),
                *("activities", "transitions", "sensors", "actions", "solver"),
            )
        )
        return _problem(fields), _settings(fields.table("solver"))


def _settings(fields: Fields) -> SolverSettings:
    fields.allow(("seed", "beliefs", "grid", "max_vectors"))
    return SolverSettings(**{key: fields.whole_number(key) for key in fields})


def _problem(fields: Fields) -> DeviceProblem:
    states = fields.names("states")
    actions = _members(fields, "actions")
    _check_count(len(states), "states")
    _check_count(len(actions), "actions")
    for action in actions.values():
        action.allow(("reward", "cost", "sensors", "transitions", "estimator", "red"))
    is_heart = any("estimator" in action for action in actions.values())
    sensors = {
        name: _sensor(table, name, states, is_heart)
        for name, table in _members(fields, "sensors").items()
    }
    used = [_sensors_used(action, sensors) for action in actions.values()]
    observations = _observations(used, sensors)
    for owner, key in ((fields, "activities"), *((action, "red") for action in actions.values())):
        if key in owner and not is_heart:
            raise SteadybeatError(
                f"`{owner.name(key)}` needs actions that name an `estimator`. Add or drop it."
            )

    rewards = [
        _per_state(action, "reward", states, 0.0)
        - _per_state(action, "cost", states, 0.0)
        - sum(sensors[name].cost for name in names)
        for action, names in zip(actions.values(), used, strict=True)
    ]
    shared = _transitions(fields, states) if "transitions" in fields else None
    horizon = fields.optional_whole_number("horizon")
    pomdp = Pomdp(
        states=states,
        actions=tuple(actions),
        observations=tuple(_observation_name(readings, sensors) for readings in observations),
        transition=[_transitions(action, states, shared) for action in actions.values()],
        likelihood=np.array([_likelihood(n, observations, sensors, len(states)) for n in used]),
        reward=np.array(rewards),
        start=_per_state(fields, "start", states, 0.0 if "start" in fields else 1 / len(states)),
        timing=cast(Timing, fields.optional_word("timing", TIMINGS) or "after"),
        discount=fields.number("discount", DEFAULT_DISCOUNT if horizon is None else 1.0),
        horizon=horizon,
    )
    meanings = _meanings(fields, used, observations, sensors) if is_heart else None
    return DeviceProblem(pomdp, meanings)


def _members(fields: Fields, key: str) -> dict[str, Fields]:
    group = fields.table(key)
    return {name: group.table(name) for name in group}


def _check_count(count: int, kind: str) -> None:
    if not 1 <= count <= _MOST_OF_EACH:
        raise SteadybeatError(f"There are {count} {kind}. A device has from 1 to {_MOST_OF_EACH}.")


def _per_state(fields: Fields, key: str, names: Sequence[str], default: float | None) -> Floats:
    """One number for all, a list in the order of `names`, or a table by name."""
    if key not in fields or is_number(fields[key]):
        return np.full(len(names), fields.number(key, default))
    if not isinstance(fields[key], dict):
        return fields.numbers(key, (len(names),))
    table = fields.table(key)
    table.allow(names)
    return np.array([table.number(name, default) for name in names])


def _rows(fields: Fields, key: str, states: _Names, columns: _Names) -> Floats:
    """A row for each state: a list of lists, or a table by state. A missing row is all zero."""
    if not isinstance(fields[key], dict):
        return fields.numbers(key, (len(states), len(columns)))
    table = fields.table(key)
    table.allow(states)
    return np.array([_per_state(table, state, columns, 0.0) for state in states])


def _chances(fields: Fields, key: str, rows: Floats, states: _Names) -> Floats:
    place = fields.name(key)
    return np.asarray(distributions(rows, lambda i: f"The chances in `{place}` for {states[i]!r}"))


def _one_of(fields: Fields, *keys: str) -> str:
    given = [key for key in keys if key in fields]
    if len(given) != 1:
        raise SteadybeatError(f"`{fields.place}` needs exactly one of `{'`, `'.join(keys)}`.")
    return given[0]


def _transitions(owner: Fields, states: _Names, shared: Floats | None = None) -> Floats:
    if "transitions" not in owner:
        if shared is None:
            raise SteadybeatError(
                f"Nothing says how the state changes under `{owner.place}`. Add [transitions] "
                "with `dwell_steps` or a `matrix`."
            )
        return shared
    fields = owner.table("transitions")
    fields.allow(("matrix", "dwell_steps", "stay", "jumps"))
    form = _one_of(fields, "matrix", "dwell_steps", "stay")
    if form == "matrix":
        if "jumps" in fields:
            raise SteadybeatError(
                f"`{fields.name('jumps')}` has no use beside a `matrix`. Drop it."
            )
        rows = _rows(fields, form, states, states)
        if shared is not None and isinstance(fields[form], dict):
            unnamed = [state not in fields[form] for state in states]
            rows[unnamed] = shared[unnamed]
        return _chances(fields, form, rows, states)

    amounts = _per_state(fields, form, states, None)
    if form == "dwell_steps" and (amounts < 1).any():
        raise fields.wrong(form, "1 or more for each state")
    leave = 1 / amounts if form == "dwell_steps" else 1 - amounts
    if ((leave < 0) | (leave > 1)).any():
        raise fields.wrong(form, "from 0 to 1 for each state")
    jumps: Floats = np.ones((len(states),) * 2)
    if "jumps" in fields:
        jumps = _rows(fields, "jumps", states, states)
    np.fill_diagonal(jumps, 0)
    totals = jumps.sum(axis=1)
    stuck = (jumps < 0).any(axis=1) | ((totals == 0) & (leave > 0))
    if stuck.any():
        raise SteadybeatError(
            f"`{fields.name('jumps')}` must give {states[stuck.argmax()]!r} another state to go "
            "to, and no negative weight."
        )
    return np.diag(1 - leave) + jumps * (leave / np.where(totals > 0, totals, 1))[:, None]


def _sensor(fields: Fields, name: str, states: _Names, is_heart: bool) -> _Sensor:
    if is_heart and name not in (_NETWORK, _MOTION):
        raise SteadybeatError(
            f"The heart-rate firmware has no sensor {name!r}. Use {_NETWORK} or {_MOTION}."
        )
    is_motion = is_heart and name == _MOTION
    fields.allow(("accuracy", "matrix", "cost", "always", "edges_g" if is_motion else "readings"))
    edges_g = tuple(fields.numbers("edges_g", (None,)).tolist()) if is_motion else ()
    if is_motion:
        readings = tuple(f"band{band}" for band in range(len(edges_g) + 1))
    elif "readings" in fields:
        readings = fields.names("readings")
    else:
        readings = ACTIVITIES if is_heart else states
    if len(readings) < 2:
        raise SteadybeatError(f"`{fields.place}` needs at least two readings to tell anything.")

    if _one_of(fields, "accuracy", "matrix") == "matrix":
        likelihood = _chances(fields, "matrix", _rows(fields, "matrix", states, readings), states)
    else:
        accuracy = _per_state(fields, "accuracy", states, None)[:, None]
        if ((accuracy < 0) | (accuracy > 1)).any():
            raise fields.wrong("accuracy", "from 0 to 1")
        if not set(states) <= set(readings):
            raise SteadybeatError(
                f"`{fields.name('accuracy')}` needs a reading named after each state. Give a "
                "`matrix` instead."
            )
        is_right = np.array(states)[:, None] == np.array(readings)
        likelihood = np.where(is_right, accuracy, (1 - accuracy) / (len(readings) - 1))
    return _Sensor(readings, likelihood, fields.number("cost", 0.0), fields.flag("always"), edges_g)


def _sensors_used(action: Fields, sensors: dict[str, _Sensor]) -> _Names:
    asked = action.names("sensors") if "sensors" in action else ()
    for name in asked:
        if name not in sensors:
            raise SteadybeatError(
                f"`{action.name('sensors')}` names {name!r}, which is not under [sensors]. "
                f"{suggestion(name, sensors)}"
            )
    return tuple(name for name, sensor in sensors.items() if sensor.always or name in asked)


def _observations(used: list[_Names], sensors: dict[str, _Sensor]) -> list[_Readings]:
    """Every combination of readings that some action can get, those of fewer sensors first."""
    groups = sorted(dict.fromkeys(used), key=len)
    sizes = [[len(sensors[name].readings) for name in group] for group in groups]
    _check_count(sum(map(math.prod, sizes)), "combinations of readings")
    return [
        tuple(zip(group, indices, strict=True))
        for group, counts in zip(groups, sizes, strict=True)
        for indices in itertools.product(*map(range, counts))
    ]


def _observation_name(readings: _Readings, sensors: dict[str, _Sensor]) -> str:
    return "_".join(f"{name}_{sensors[name].readings[i]}" for name, i in readings) or "nothing"


def _likelihood(
    used: _Names, observations: list[_Readings], sensors: dict[str, _Sensor], states: int
) -> Floats:
    """Given the state, the sensors err independently of each other."""
    likelihood = np.zeros((states, len(observations)))
    for column, readings in enumerate(observations):
        if tuple(name for name, _ in readings) == used:
            likelihood[:, column] = math.prod(sensors[n].likelihood[:, i] for n, i in readings)
    return likelihood


def _action_meaning(action: Fields, sensors: _Names) -> ActionMeaning:
    estimator = action.word("estimator", (*ESTIMATORS, _LAST))
    return ActionMeaning(
        None if estimator == _LAST else estimator, _NETWORK in sensors, action.flag("red")
    )


def _meanings(
    fields: Fields, used: list[_Names], observations: list[_Readings], sensors: dict[str, _Sensor]
) -> Meanings:
    states, named = fields.names("states"), fields.table("activities")
    named.allow(states)
    return Meanings(
        tuple(
            named.optional_word(s, ACTIVITIES) or (s if s in ACTIVITIES else None) for s in states
        ),
        tuple(map(_action_meaning, _members(fields, "actions").values(), used)),
        tuple(
            ObservationMeaning(
                sensors[_NETWORK].readings[parts[_NETWORK]] if _NETWORK in parts else None,
                parts.get(_MOTION),
            )
            for parts in map(dict, observations)
        ),
        sensors[_MOTION].edges_g if _MOTION in sensors else (),
    )
