"""The flags of every command that runs the core or builds it.

@app.command()
@with_model_options
def replay(file: Path, method: MethodFlag = "auto", *, models: ModelOptions) -> None:
    readings = replay_with(recording, method, models.load())
"""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from steadybeat.cli.flag_groups import flag_group
from steadybeat.signals.names import METHODS

if TYPE_CHECKING:
    from steadybeat.models.bundle import Models

MethodFlag = Annotated[
    str,
    typer.Option(
        "--method", metavar="M", help=f"{', '.join(METHODS)}. With auto, the policy chooses."
    ),
]
SeedFlag = Annotated[
    int, typer.Option(metavar="N", min=0, max=2**31 - 1, help="The same seed gives the same model.")
]
DataFlag = Annotated[
    Path | None,
    typer.Option(
        "--data", metavar="PATH", help="A data set's zip or folder, or the folder above it."
    ),
]


def _flag(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel="Models")


@dataclass(frozen=True)
class ModelOptions:
    policy: Annotated[str, _flag("--policy", "P", "default, fft, paper-a, paper-b, or a file.")] = (
        "default"
    )
    activity_model: Annotated[
        Path | None, _flag("--activity-model", "FILE", "From `train activity`.")
    ] = None
    tracker_model: Annotated[
        Path | None, _flag("--tracker-model", "FILE", "From `train tracker`.")
    ] = None
    parameters: Annotated[
        str, _flag("--parameters", "P", "For the filters and oxygen: table-1, table-2, or a file.")
    ] = "table-1"

    @property
    def files(self) -> list[Path]:
        """What an output must not overwrite."""
        return [Path(choice) for choice in vars(self).values() if choice is not None]

    def load(self) -> "Models":
        from steadybeat.models.bundle import load_models

        return load_models(**vars(self))


with_model_options = flag_group("models", ModelOptions)
