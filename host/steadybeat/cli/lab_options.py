"""The flags that several `lab` commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

ModelFlag = Annotated[
    Path | None, typer.Option(metavar="FILE", help="From `lab train`, in place of the shipped one.")
]
ExerciseFlag = Annotated[
    bool, typer.Option("--exercise", help="Add SPC, BAMI-I and wrist-exercise to GalaxyPPG.")
]
ActivitySetFlag = Annotated[
    Literal["bami1-uncut", "biagetti"],
    typer.Option(metavar="NAME", help="bami1-uncut, or biagetti, the set of Wei (2023)."),
]
