"""Everything that the core is given besides samples."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from steadybeat.models.activity import ActivityModel, load_activity_model
from steadybeat.models.filters import FilterParameters, load_filter_parameters
from steadybeat.models.policy.core_form import DevicePolicy
from steadybeat.models.policy.policy_file import load_policy
from steadybeat.models.tracker import TrackerModel, load_tracker_model

NameOrPath = str | PathLike[str]


@dataclass(frozen=True, eq=False)
class Models:
    policy: DevicePolicy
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
    """Loads models for the `models` argument of `simulate` and `Simulator`.

    Args:
        policy: "default", "fft", "paper-a", "paper-b", or a file from `steadybeat policy solve`.
        activity_model: A file from `steadybeat train activity`, or None for the shipped one.
        tracker_model: A file from `steadybeat train tracker`, or None for the shipped one.
        parameters: "table-1", "table-2", or a file from `steadybeat tune`.

    Raises:
        SteadybeatError: If a name is unknown, or a file is missing, damaged or too new.

    Example:
        readings = simulate(read("walk.csv"), models=load_models(policy="mine.json"))
    """
    return Models(
        policy=load_policy(_name_or_path(policy)),
        activity=load_activity_model(None if activity_model is None else Path(activity_model)),
        tracker=load_tracker_model(tracker_model),
        parameters=load_filter_parameters(_name_or_path(parameters)),
    )


def _name_or_path(choice: NameOrPath) -> str | Path:
    return choice if isinstance(choice, str) else Path(choice)
