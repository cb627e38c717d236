"""A policy as a C++ header."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from steadybeat.device.image import c_source
from steadybeat.models.policy.core_form import DevicePolicy, core_tables
from steadybeat.models.policy.meanings import Meanings
from steadybeat.pomdp.policy import Policy

_ESTIMATORS = {
    "peaks": "kPeaks",
    "walk": "kWalk",
    "run": "kRun",
    "tracker": "kTracker",
    "tracker_slow": "kSlowTracker",
}
_ARRAYS = {
    "start": "float",
    "rewards": "float",
    "dynamics_of": "uint8_t",
    "transition_of": "uint8_t",
    "transitions": "float",
    "row_spans": "uint16_t",
    "row_observations": "uint8_t",
    "likelihoods": "float",
    "vectors": "float",
}


def render(device_policy: DevicePolicy, name: str) -> str:
    """Defines generated::k<Name>Policy.

    That is a DevicePolicy for a Planner if the policy is about heart rate. Otherwise it is the
    PolicyTables for an Agent, and comes with names for its states, actions and observations.
    """
    policy, meanings = device_policy.policy, device_policy.meanings
    pomdp = policy.pomdp
    title = _camel_case(name)
    prefix = f"k{title}Policy"
    definitions, members = _tables(policy, prefix)
    if meanings is None:
        scope = title if title[:1].isalpha() else f"Policy{title}"
        definitions += [
            _enumeration(f"{scope}State", pomdp.states),
            _enumeration(f"{scope}Action", pomdp.actions),
            _enumeration(f"{scope}Observation", pomdp.observations),
            f"constexpr PolicyTables {prefix} = {_braced(members)};",
        ]
        return c_source.header(["core/policy/agent.h"], definitions)
    definitions.append(f"constexpr PolicyTables {prefix}Tables = {_braced(members)};")
    return c_source.header(
        ["core/policy/planner.h"], definitions + _device_policy(meanings, prefix)
    )


def _tables(policy: Policy, prefix: str) -> tuple[list[str], list[str]]:
    """The arrays' definitions, and the members of the PolicyTables that points to them."""
    pomdp, tables = policy.pomdp, core_tables(policy)
    names = {key: prefix + _camel_case(key) for key in _ARRAYS}
    definitions = [
        c_source.array(c_type, names[key], tables[key]) for key, c_type in _ARRAYS.items()
    ]
    members = [
        f"/*state_count=*/{len(pomdp.states)}",
        f"/*action_count=*/{len(pomdp.actions)}",
        f"/*observation_count=*/{len(pomdp.observations)}",
        f"/*vector_block_count=*/{len(tables['vectors'])}",
        f"ObservationTiming::k{pomdp.timing.title()}Transition",
        f"/*discount=*/{c_source.float_literal(tables['discount'])}",
        f"/*tie_margin=*/{c_source.float_literal(tables['tie_margin'])}",
        *names.values(),
    ]
    return definitions, members


def _device_policy(meanings: Meanings, prefix: str) -> list[str]:
    def activity(word: str | None) -> str:
        return f"Activity::k{(word or 'unknown').title()}"

    actions = (
        f"{{Estimator::{_ESTIMATORS[a.estimator or 'peaks']}, "
        f"/*keeps_estimator=*/{_boolean(a.estimator is None)}, /*senses=*/{_boolean(a.senses)}, "
        f"/*lights_red=*/{_boolean(a.red)}}}"
        for a in meanings.actions
    )
    observations = (
        f"{{{activity(y.answer)}, {'kNoMotionBand' if y.motion_band is None else y.motion_band}}}"
        for y in meanings.observations
    )
    definitions = [
        f"constexpr Activity {prefix}States[] = {_braced(map(activity, meanings.activities))};",
        f"constexpr ActionMeaning {prefix}Actions[] = {_braced(actions)};",
        f"constexpr ObservationMeaning {prefix}Observations[] = {_braced(observations)};",
    ]
    edges = meanings.motion_edges_g
    if edges:
        definitions.append(c_source.array("float", f"{prefix}MotionEdgesG", edges))
    members = [
        *(prefix + part for part in ("Tables", "States", "Actions", "Observations")),
        f"/*motion_edge_count=*/{len(edges)}",
        f"{prefix}MotionEdgesG" if edges else "nullptr",
    ]
    return [*definitions, f"constexpr DevicePolicy {prefix} = {_braced(members)};"]


def _enumeration(scope: str, names: Sequence[str]) -> str:
    """Plain ints, as an Agent takes them. Names that C++ cannot tell apart get their numbers."""
    words = [_camel_case(name) for name in names]
    items = [
        f"k{word}" if word and words.count(word) == 1 else f"k{word}_{number}"
        for number, word in enumerate(words)
    ]
    return f"struct {scope} {{\n  enum : int {_braced(items, '  ')};\n}};"


def _boolean(value: bool) -> str:
    return "true" if value else "false"


def _braced(items: Iterable[str], indent: str = "") -> str:
    return "{\n" + "".join(f"    {item},\n" for item in items) + indent + "}"


def _camel_case(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return "".join(word[0].upper() + word[1:] for word in re.findall("[A-Za-z0-9]+", plain))
