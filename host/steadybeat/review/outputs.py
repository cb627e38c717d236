"""The kinds of file that a run can become. Each one's code is loaded only when it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

from steadybeat.errors import SteadybeatError
from steadybeat.recordings.folders import READINGS_ENDING
from steadybeat.signals.origin import with_origin

if TYPE_CHECKING:
    from steadybeat.review.run import Run


@dataclass(frozen=True)
class Kind:
    ending: str  # of its files in a folder
    make: Callable[["Run"], str | bytes]
    needs_start: bool = False


def content(kind: str, run: "Run", *, guessed_start: datetime | None = None) -> str | bytes:
    """One of KINDS. Raises SteadybeatError for TCX or FIT with no start, or no ok reading.

    A guess serves only the kinds that cannot do without a start.
    """
    if guessed_start and KINDS[kind].needs_start:
        run = replace(run, start=guessed_start)
    return KINDS[kind].make(run)


def _readings(run: "Run") -> str:
    return with_origin(run.readings.to_csv(), run.origin)


def _report(run: "Run") -> str:
    from steadybeat.review.report.page import report_page

    return report_page(run)


def _tcx(run: "Run") -> bytes:
    from steadybeat.review.tcx import tcx

    return tcx(run, _start(run, "TCX"))


def _fit(run: "Run") -> bytes:
    from steadybeat.review.fit import fit

    return fit(run, _start(run, "FIT"))


def _start(run: "Run", form: str) -> datetime:
    if run.start is None:
        raise SteadybeatError(
            f"{run.name} is undated, and {form} needs a date. Replay it with --start TIME, as in "
            "--start 2026-05-17T09:30."
        )
    return run.start


# Those that can be refused come last, so that one of many files still gets the others.
KINDS = {
    "csv": Kind(READINGS_ENDING, _readings),
    "html": Kind(".html", _report),
    "tcx": Kind(".tcx", _tcx, needs_start=True),
    "fit": Kind(".fit", _fit, needs_start=True),
}
