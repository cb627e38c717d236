"""How long work tells its caller where it is, and a bar that shows it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Called with what is being done, the steps finished, and the steps in all.
Progress = Callable[[str, int, int], None]


def silent(task: str, done: int, total: int) -> None:
    """The default for library calls."""


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On standard error: a bar on a terminal, and in a log one line as each task starts."""
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    with rich.progress.Progress(
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(),
        rich.progress.MofNCompleteColumn(),
        rich.progress.TimeRemainingColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    ) as bar:
        row = bar.add_task("", total=None)
        current = ""

        def update(task: str, done: int, total: int) -> None:
            nonlocal current
            if task != current:
                current = task
                bar.reset(row, description=task, total=total)
                if not console.is_terminal:
                    print(f"{task} ...", file=sys.stderr)
            bar.update(row, completed=done, total=total)

        yield update
