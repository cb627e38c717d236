"""A CSV that is written as things happen, and says when and by what."""

from datetime import datetime, timedelta
from pathlib import Path

from steadybeat.device.link.events import Connected
from steadybeat.device.origin import origin_of
from steadybeat.files.append_only import AppendOnlyFile
from steadybeat.signals.origin import ORIGIN_COLUMNS, rows_with_origin


class OriginFile:
    """Until the first row, `header` and `device` may change."""

    def __init__(self, path: Path, header: str, *, overwrite: bool) -> None:
        self._file = AppendOnlyFile(path, header, overwrite=overwrite)
        self.header = header
        self.device = Connected("", "", None)
        self._has_rows = False

    def append(self, rows: list[str], now_s: float) -> None:
        """`now_s` is the present moment as a `time_s`."""
        origin = None
        if rows and not self._has_rows:
            self._file.header = ",".join([self.header, *ORIGIN_COLUMNS])
            start = datetime.now().astimezone() - timedelta(seconds=now_s)
            origin = origin_of(self.device, start)
        if rows:
            self._file.append(rows_with_origin(rows, origin))
            self._has_rows = True

    def close(self) -> None:
        self._file.close()
