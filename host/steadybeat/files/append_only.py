"""A text file that is written as things happen, and is fit to read whenever the writer dies."""

import contextlib
import errno
import os
from pathlib import Path
from typing import BinaryIO

from steadybeat.errors import SteadybeatError
from steadybeat.files.writing import check_writable


class AppendOnlyFile:
    """Nothing is created or replaced until there is a first row to keep. Until then, `header` may
    change."""

    def __init__(self, path: Path, header: str, *, overwrite: bool) -> None:
        check_writable(path)
        self.path = path
        self.header = header
        self._overwrite = overwrite or (path.exists() and not path.is_file())
        self._file: BinaryIO | None = None
        self._whole_bytes = 0
        if not self._overwrite and os.path.lexists(path):
            raise self._refusal(FileExistsError())
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise self._refusal(PermissionError(errno.EACCES, os.strerror(errno.EACCES)))

    def append(self, lines: str) -> None:
        """Hands whole lines to the operating system at once, where a kill cannot reach them."""
        data = (lines if self._whole_bytes else f"{self.header}\n{lines}").encode()
        try:
            if self._file is None:
                self._file = self.path.open("wb" if self._overwrite else "xb", buffering=0)
            written = 0
            while written < len(data):
                written += self._file.write(data[written:])
        except OSError as error:
            self._drop_cut_line()
            raise self._refusal(error) from error
        self._whole_bytes += len(data)

    def close(self) -> None:
        if self._file is not None:
            with contextlib.suppress(OSError):  # a pipe cannot be synchronised
                os.fsync(self._file.fileno())
            self._file.close()
            self._file = None

    def _drop_cut_line(self) -> None:
        if self._file is None:
            return
        with contextlib.suppress(OSError):
            self._file.truncate(self._whole_bytes)
        self.close()
        if not self._whole_bytes and self.path.is_file():
            self.path.unlink()

    def _refusal(self, error: OSError) -> SteadybeatError:
        if isinstance(error, FileExistsError):
            return SteadybeatError(
                f"{self.path} exists. Choose another name, or give --force to replace it."
            )
        full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        cause = "the disk is full" if full else error.strerror
        kept = " What was written before is whole." if self._whole_bytes else ""
        fix = "Free some space" if full else "Fix that"
        return SteadybeatError(
            f"Cannot write {self.path}: {cause}.{kept} {fix}, or write elsewhere."
        )
