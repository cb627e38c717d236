"""The policy file: JSON that holds the problem, its meanings and its alpha vectors."""

import json
import shlex
from pathlib import Path
from typing import Any, cast

import numpy as np

from steadybeat.errors import SteadybeatError
from steadybeat.files.fields import Fields, prefix_errors
from steadybeat.files.reading import read_json
from steadybeat.files.shipped import MODELS
from steadybeat.files.versions import FileFormat
from steadybeat.files.writing import write_atomically
from steadybeat.models.policy.core_form import DevicePolicy, check_fits_device
from steadybeat.models.policy.meanings import ActionMeaning, Meanings, ObservationMeaning
from steadybeat.pomdp import matrices
from steadybeat.pomdp.model import TIMINGS, Pomdp, Timing
from steadybeat.pomdp.policy import Policy
from steadybeat.signals.names import ACTIVITIES, ESTIMATORS

FORMAT = FileFormat(
    kind="a policy file",
    tag="steadybeat-policy",
    version=2,  # version 1 has no `red`, and never lights it
    fix="Make one with `steadybeat policy solve MODEL -o FILE`.",
)
SHIPPED_POLICIES = ("default", "fft", "paper-a", "paper-b")


def load_policy(name_or_path: str | Path) -> DevicePolicy:
    """A shipped policy by its name, or a file that `steadybeat policy solve` wrote."""
    path = (
        MODELS / f"{name_or_path}.json" if name_or_path in SHIPPED_POLICIES else Path(name_or_path)
    )
    if not path.suffix and not path.exists():
        raise SteadybeatError(
            f"There is no policy called {str(name_or_path)!r}. Use one of "
            f"{', '.join(SHIPPED_POLICIES)}, or name a policy file."
        )
    if path.suffix.lower() in (".toml", ".pomdp"):
        solved = path.with_suffix(".json")
        raise SteadybeatError(
            f"{path} describes a problem, and is not yet a policy. Solve it first: "
            + shlex.join(["steadybeat", "policy", "solve", str(path), "-o", str(solved)])
        )
    if path.suffix.lower() == ".alpha":
        raise SteadybeatError(
            f"{path} holds vectors without their problem. Solve it again, to a name that ends in "
            ".json, and use that file."
        )
    document = read_json(path)
    FORMAT.check(document, path)
    fields = Fields(document)
    with prefix_errors(f"{path} is damaged", "Or solve the policy again."):
        pomdp = _read_pomdp(fields)
        meanings = _read_meanings(fields.table("meanings")) if "meanings" in fields else None
        vectors = fields.numbers("vectors", (None, len(pomdp.states)))
        actions = cast(Any, fields.numbers("vector_actions", (None,)))
        return DevicePolicy(Policy(pomdp, vectors, actions), meanings)


def save_policy(device_policy: DevicePolicy, path: str | Path) -> None:
    policy, meanings = device_policy.policy, device_policy.meanings
    pomdp = policy.pomdp
    check_fits_device(pomdp)
    movers, transition_of = np.unique(pomdp.transition_of, return_inverse=True)
    observers, likelihood_of = np.unique(pomdp.likelihood_of, return_inverse=True)
    document = {
        **FORMAT.header,
        "states": pomdp.states,
        "actions": pomdp.actions,
        "observations": pomdp.observations,
        "timing": pomdp.timing,
        "discount": pomdp.discount,
        "horizon": pomdp.horizon,
        "meanings": meanings and _meanings_document(meanings),
        "start": pomdp.start.tolist(),
        "rewards": pomdp.reward.tolist(),
        "transition_of": transition_of.tolist(),
        "transitions": [matrices.dense(pomdp.transition[a]).tolist() for a in movers],
        "likelihood_of": likelihood_of.tolist(),
        "likelihoods": pomdp.likelihood[observers].tolist(),
        "vector_actions": policy.vector_actions.tolist(),
        "vectors": policy.vectors.tolist(),
    }
    write_atomically(Path(path), _laid_out(document) + "\n")


def _laid_out(value: Any, indent: str = "") -> str:
    """JSON with each innermost list or table on one line."""
    members = value.values() if isinstance(value, dict) else value
    is_nested = isinstance(value, dict | list | tuple) and any(
        isinstance(member, dict | list | tuple) for member in members
    )
    if not is_nested:
        return json.dumps(value)
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f"{inner}{json.dumps(key)}: {_laid_out(m, inner)}" for key, m in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return "[\n" + ",\n".join(inner + _laid_out(m, inner) for m in members) + f"\n{indent}]"


def _meanings_document(meanings: Meanings) -> dict[str, Any]:
    return {
        "states": [{"activity": activity} for activity in meanings.activities],
        "actions": [vars(action) for action in meanings.actions],
        "observations": [vars(observation) for observation in meanings.observations],
        "motion_edges_g": meanings.motion_edges_g,
    }


def _read_pomdp(fields: Fields) -> Pomdp:
    states, actions, observations = map(fields.names, ("states", "actions", "observations"))

    def by_action(kind: str, columns: int) -> list[Any]:
        tables = fields.numbers(f"{kind}s", (None, len(states), columns))
        indices = fields.numbers(f"{kind}_of", (len(actions),))
        if not np.isin(indices, np.arange(len(tables))).all():
            raise fields.wrong(f"{kind}_of", f"a list of places in `{kind}s`")
        return [tables[int(index)] for index in indices]

    return Pomdp(
        states=states,
        actions=actions,
        observations=observations,
        transition=by_action("transition", len(states)),
        likelihood=np.array(by_action("likelihood", len(observations))),
        reward=fields.numbers("rewards", (len(actions), len(states))),
        start=fields.numbers("start", (len(states),)),
        timing=cast(Timing, fields.word("timing", TIMINGS)),
        discount=fields.number("discount"),
        horizon=fields.optional_whole_number("horizon"),
    )


def _read_meanings(fields: Fields) -> Meanings:
    def entries(key: str, *members: str) -> list[Fields]:
        tables = fields.tables(key)
        for table in tables:
            table.allow(members)
        return tables

    return Meanings(
        tuple(s.optional_word("activity", ACTIVITIES) for s in entries("states", "activity")),
        tuple(
            ActionMeaning(a.optional_word("estimator", ESTIMATORS), a.flag("senses"), a.flag("red"))
            for a in entries("actions", "estimator", "senses", "red")
        ),
        tuple(
            ObservationMeaning(
                y.optional_word("answer", ACTIVITIES), y.optional_whole_number("motion_band")
            )
            for y in entries("observations", "answer", "motion_band")
        ),
        tuple(fields.numbers("motion_edges_g", (None,)).tolist()),
    )
