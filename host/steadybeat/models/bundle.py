"""Everything that the core is given besides samples."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from steadybeat.models.activity import ActivityModel, load_activity_model
from steadybeat.models.filters import FilterParameters, load_filter_parameters
from steadybeat.models.policy.policy_file import load_policy
from steadybeat.models.tracker import TrackerModel, load_tracker_model
from steadybeat.pomdp.policy import Policy

NameOrPath = str | PathLike[str]


@dataclass(frozen=True, eq=False)
class Models:
    policy: Policy
    activity: ActivityModel
    tracker: TrackerModel
    parameters: FilterParameters


def load_models(
    *,
    policy: NameOrPath = "default",
    activity_model: NameOrPath | None = None,
    tracker_model: NameOrPath | None = None,
    parameters: NameOrPath = "table-1",
) -> Models:
    """The shipped ones, except where a file or another shipped name is given."""
    return Models(
        policy=load_policy(_name_or_path(policy)),
        activity=load_activity_model(None if activity_model is None else Path(activity_model)),
        tracker=load_tracker_model(tracker_model),
        parameters=load_filter_parameters(_name_or_path(parameters)),
    )


def _name_or_path(choice: NameOrPath) -> str | Path:
    return choice if isinstance(choice, str) else Path(choice)
