"""From one file to its run: reading it, replaying it, and noting what the user should know."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any

from steadybeat.errors import SteadybeatError, SteadybeatWarning
from steadybeat.files.reading import read_text
from steadybeat.models.bundle import Models, load_models
from steadybeat.pipeline.replay import replay_with
from steadybeat.recordings.folders import RecordingFiles, acceleration_beside
from steadybeat.recordings.formats.text.readings_lines import HoldsReadingsError
from steadybeat.recordings.reader import read_with_summary
from steadybeat.recordings.saved_readings import holds_readings, parse_readings
from steadybeat.recordings.table.options import FileOptions
from steadybeat.review.outputs import KINDS
from steadybeat.review.part import Part
from steadybeat.review.run import USUAL_MAX_BPM, Run
from steadybeat.review.run_clock import clock
from steadybeat.signals.explanations import counted
from steadybeat.signals.origin import Origin, choice_words

Say = Callable[[str], None]


@dataclass(frozen=True, kw_only=True)
class Job:
    """What to do with each file. `models` holds the arguments of `load_models`."""

    file_options: FileOptions
    models: Mapping[str, Any]
    method: str = "auto"
    smooth: bool = False
    channels: int = 3
    max_bpm: int = USUAL_MAX_BPM
    start: datetime | None = None
    part: Part = field(default_factory=Part)

    @cached_property
    def loaded_models(self) -> Models:
        return load_models(**self.models)

    def run_for(
        self, source: RecordingFiles, kinds: Iterable[str], say: Say
    ) -> tuple[Run, datetime | None]:
        """The chosen part, and a guess at its start if one of those kinds of output needs it."""
        whole = self.run(source, say)
        return self.part.of(whole), _guess_start(whole, source.path, kinds, say)

    def run(self, source: RecordingFiles, say: Say) -> Run:
        """The whole file.

        `say` is told what was understood as soon as that is known, and then any warnings.
        """
        with _gathered_warnings() as doubts:
            if holds_readings(source.path):
                run = self._saved(read_text(source.path), source.path, say)
            else:
                try:
                    run = self._replayed(source, say)
                except HoldsReadingsError as found:
                    run = self._saved(found.text, source.path, say)
        for doubt in doubts:
            say(f"Warning: {doubt}")
        if self.start:
            origin = run.origin and replace(run.origin, start=_with_zone(self.start))
            run = replace(run, start=self.start, origin=origin)
        return replace(run, warnings=tuple(doubts), looked_ahead=self.smooth, max_bpm=self.max_bpm)

    def _saved(self, text: str, path: Path, say: Say) -> Run:
        if self.smooth:
            raise SteadybeatError(
                f"{path} holds readings, and --smooth needs the samples that they came from. Leave "
                "it out, or name a recording, such as 'steadybeat record' saves."
            )
        readings, origin = parse_readings(text, path)
        # A saved part, or a device that was on before the file began, has no earlier time to claim.
        from_s = max(int(readings.time_s[0]) - 1, 0)
        note = f"Read {path.name}: {counted(len(readings), 'reading')}, taken as saved."
        if from_s:
            note += f" They begin at {clock(from_s)}, and --start, --from and --to count from 0:00."
        say(note)
        return Run(
            name=Path(path.name.removesuffix(".gz")).stem,
            readings=readings,
            start=origin.start if origin else None,
            origin=origin,
            first_s=from_s,
            from_s=from_s,
            notes=(note,),
        )

    def _replayed(self, source: RecordingFiles, say: Say) -> Run:
        options = replace(self.file_options, acc=source.acc) if source.acc else self.file_options
        result = read_with_summary(source.path, options, "ppg")
        say(result.summary)
        if options.acc is None and (beside := acceleration_beside(source.path)):
            say(f"Its acceleration seems to be in {beside.name}. To use it, add --acc {beside}")
        recording = result.recording.with_ppg_channels(self.channels)
        readings = replay_with(recording, self.method, self.loaded_models, smooth=self.smooth)
        policy = Path(self.models.get("policy", "default")).name
        under = f", under the policy {policy}" if self.method == "auto" else ""
        learnt = any(name.startswith("tracker") for name in set(readings.filter.tolist()))
        trained_on = self.loaded_models.tracker.trained_on if learnt else ()
        return Run(
            name=recording.name,
            readings=readings,
            recording=recording,
            start=recording.start,
            origin=result.origin and _as_replayed(result.origin, policy, self.method),
            notes=(result.summary, f"Replayed with the method {self.method}{under}."),
            in_sample=any(name in trained_on for name in result.laid_out_like),
        )


def _as_replayed(origin: Origin, policy: str, method: str) -> Origin:
    """The device's settings must not pass for those that made these rates."""
    used = choice_words(policy, method)
    if not origin.settings or origin.settings.startswith(f"{used} /"):
        return origin
    return replace(origin, settings=f"replayed with {used} / recorded with {origin.settings}")


def _with_zone(start: datetime) -> datetime:
    return start if start.tzinfo else start.astimezone()


def _guess_start(run: Run, path: Path, kinds: Iterable[str], say: Say) -> datetime | None:
    """A file that says nothing of its date was most likely saved as its recording ended."""
    forms = " and ".join(kind.upper() for kind in kinds if KINDS[kind].needs_start)
    if not forms or run.start or run.origin or not path.is_file():
        return None
    start = datetime.fromtimestamp(path.stat().st_mtime) - timedelta(seconds=run.to_s)
    say(
        f"Warning: The times in {path.name} have no dates, so for {forms} it starts at "
        f"{start:%Y-%m-%d %H:%M:%S} and ends when the file was last changed. --start sets "
        "another time."
    )
    return start


@contextmanager
def _gathered_warnings() -> Iterator[list[str]]:
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", SteadybeatWarning)
        yield messages
    messages += dict.fromkeys(str(warning.message) for warning in caught)
