"""Saving readings as they come."""

from pathlib import Path

from steadybeat.files.growing_file import GrowingFile
from steadybeat.link.events import Event
from steadybeat.signals.readings import CSV_HEADER, Reading


class ReadingsFile(GrowingFile):
    def __init__(self, path: Path, *, overwrite: bool) -> None:
        super().__init__(path, CSV_HEADER, overwrite=overwrite)

    def take(self, event: Event) -> None:
        if isinstance(event, Reading):
            self.append(f"{event.to_csv_row()}\n")
