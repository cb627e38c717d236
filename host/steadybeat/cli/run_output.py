"""Showing one run, and writing the files that were asked for."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from steadybeat.cli.terminal import printable, tell
from steadybeat.errors import SteadybeatError
from steadybeat.files.figure_file import FIGURE_SUFFIXES, figure_bytes
from steadybeat.files.writing import STANDARD_OUTPUT, check_writable, write_atomically

if TYPE_CHECKING:
    from steadybeat.review.run import Run


@dataclass(frozen=True)
class Targets:
    csv: Path | None = None
    html: Path | None = None
    tcx: Path | None = None

    @property
    def files(self) -> dict[str, Path]:
        return {kind: path for kind, path in vars(self).items() if path and path != STANDARD_OUTPUT}

    def check(self, inputs: list[Path]) -> None:
        if STANDARD_OUTPUT in (self.html, self.tcx):
            raise SteadybeatError("Only -o can write to standard output. Name a file.")
        for path in self.files.values():
            check_writable(path, inputs)
        check_distinct(list(self.files.values()))


def check_distinct(outputs: list[Path]) -> None:
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise SteadybeatError("Two outputs have the same name. Give each its own.")


def deliver(run: "Run", targets: Targets, tcx: bytes = b"") -> None:
    """Everything is made before anything is written, so a refusal leaves no files."""
    from steadybeat.review.summary import summary_lines

    contents: dict[str, str | bytes] = {"tcx": tcx}
    if "csv" in targets.files:
        contents["csv"] = run.readings.to_csv()
    if targets.html:
        contents["html"] = _report(run, targets.html)
    for kind, path in targets.files.items():
        write_atomically(path, contents[kind])

    stream = sys.stdout
    if targets.csv == STANDARD_OUTPUT:
        sys.stdout.write(run.readings.to_csv())
        stream = sys.stderr
    can_draw = stream.isatty() and stream.encoding.lower().startswith("utf")
    for line in summary_lines(run, trend=can_draw):
        print(printable(line), file=stream, flush=True)
    if targets.files:
        tell(f"Wrote {', '.join(map(str, targets.files.values()))}.")


def _report(run: "Run", path: Path) -> str | bytes:
    if path.suffix.lower() in FIGURE_SUFFIXES:
        from steadybeat.review.figure import run_figure

        return figure_bytes(run_figure(run), path)
    from steadybeat.review.report.page import report_page

    return report_page(run)
