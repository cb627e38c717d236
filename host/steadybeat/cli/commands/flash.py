from pathlib import Path
from typing import Annotated

import typer

from steadybeat.cli.model_options import ModelOptions, with_model_options
from steadybeat.cli.panels import DEVICE
from steadybeat.cli.terminal import printable, tell
from steadybeat.signals.names import CORE_METHODS

app = typer.Typer()


@app.command(rich_help_panel=DEVICE)
@with_model_options
def flash(
    context: typer.Context,
    board: Annotated[
        str, typer.Option(metavar="B", help="original, or rev2 if the board says Rev2.")
    ] = "original",
    placement: Annotated[str, typer.Option(metavar="WHERE", help="wrist or finger.")] = "wrist",
    method: Annotated[str, typer.Option(metavar="M", help=f"{', '.join(CORE_METHODS)}.")] = "auto",
    swap_red_infrared: Annotated[
        bool, typer.Option("--swap-red-infrared", help="For a clone with its LEDs swapped.")
    ] = False,
    hold_rate: Annotated[
        bool, typer.Option(help="Keep sending watches a rate through 20 s of doubt.")
    ] = True,
    store_workouts: Annotated[
        bool, typer.Option(help="Keep each worn second in the device's flash, for sync.")
    ] = True,
    port: Annotated[
        str | None, typer.Option(metavar="P", help="The board's port, if there are several.")
    ] = None,
    build_only: Annotated[
        bool, typer.Option("--build-only", help="Upload nothing, and print the image's path.")
    ] = False,
    build_dir: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Where to build, instead of in your cache folder."),
    ] = None,
    *,
    models: ModelOptions,
) -> None:
    """Build the firmware and upload it to a board on USB.

    The choices become its settings, which `config` can change later.

    Parameters apply to the chosen placement. A finger has table-2 by default.
    """
    from steadybeat.device.image import flashing

    # The flag's default is the wrist's preset, which a finger gets only if it is named.
    source = context.get_parameter_source("parameters")
    names_parameters = source is not None and source.name != "DEFAULT"
    image = flashing.Image(
        board=board,
        placement=placement,
        method=method,
        swap_red_infrared=swap_red_infrared,
        hold_rate=hold_rate,
        store_workouts=store_workouts,
        policy=models.policy,
        activity_model=models.activity_model,
        tracker_model=models.tracker_model,
        parameters=models.parameters if names_parameters else None,
    )
    folder = build_dir or flashing.default_folder()
    flashing.prepare_project(image, folder)
    flashing.platformio_command()  # the fix for a missing tool comes before that for a board
    if not build_only:
        port = port or flashing.find_port()

    tell(f"Building for the {board} board, on the {placement}, in {folder} ...")
    built = flashing.build(image, folder)
    if port is None or build_only:
        print(printable(str(built)))
        return
    flashing.upload(image, folder, port)
    print(printable(f"Uploaded to {port}. Check it with `steadybeat doctor`."))
