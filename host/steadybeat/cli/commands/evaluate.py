import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from steadybeat.cli.model_options import DataFlag, MethodFlag, ModelOptions, with_model_options
from steadybeat.cli.panels import RECORDINGS
from steadybeat.cli.terminal import printable, tell
from steadybeat.progress import progress_bar

if TYPE_CHECKING:
    from steadybeat.research.evaluation import Summary

app = typer.Typer()


@app.command(rich_help_panel=RECORDINGS)
@with_model_options
def evaluate(
    dataset: Annotated[
        str,
        typer.Argument(
            metavar="DATASET",
            help="spc-running, spc-arm, spc2015 (both), bami1 or wrist-exercise; "
            "or a recording with a reference, or a folder of them.",
        ),
    ],
    data: DataFlag = None,
    method: MethodFlag = "auto",
    channels: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=3,
            help="PPG channels to use.",
            show_default="1, or all where there are red and infrared",
        ),
    ] = None,
    smooth: Annotated[
        bool, typer.Option("--smooth", help="Look ahead: take each rate from the whole recording.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Write JSON.")] = False,
    *,
    models: ModelOptions,
) -> None:
    """Measure the error on each recording of a data set."""
    from steadybeat.pipeline.replay import check_method
    from steadybeat.research import evaluation
    from steadybeat.research.datasets.trials import load_trials

    check_method(method)
    loaded = models.load()
    trials = load_trials(dataset, data)
    channels = channels or evaluation.usual_channels(trials)
    with progress_bar() as progress:
        scores = evaluation.evaluate(trials, method, loaded, channels, progress, smooth=smooth)
    rows = [
        (trial.recording.name, evaluation.summarise([each]))
        for trial, each in zip(trials, scores, strict=True)
    ]
    overall = evaluation.summarise(scores)
    in_sample = evaluation.is_in_sample(trials, method, loaded)

    if as_json:
        result = {"dataset": dataset, "method": method, "channels": channels, "smooth": smooth}
        recordings = [{"name": name, **asdict(summary)} for name, summary in rows]
        result |= {**asdict(overall), "in_sample": in_sample, "recordings": recordings}
        print(json.dumps(result, indent=2))
    else:
        _print_table([*rows, (f"all {len(rows)}", overall)])
    if smooth:
        tell("These readings looked ahead. A device cannot, so these are not its figures.")
    if in_sample:
        tell(
            "The estimator was trained on this data set, so these figures are in-sample. "
            "Its model card has the figures for unseen subjects."
        )


def _print_table(rows: "list[tuple[str, Summary]]") -> None:
    width = max(len("recording"), *(len(printable(name)) for name, _ in rows))
    print(f"{'recording':{width}}  error, BPM      ok  ok but >10 BPM off")
    for name, summary in rows:
        wrong = "" if summary.wrong_share_of_ok is None else f"{summary.wrong_share_of_ok:.1%}"
        print(
            f"{printable(name):{width}}  {summary.mae:10.2f}  {summary.ok_share:6.1%}  {wrong:>18}"
        )
