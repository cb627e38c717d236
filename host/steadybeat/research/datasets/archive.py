"""Finding a data set, and reading it alike from a zip or a folder."""

import os
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from steadybeat.errors import SteadybeatError

DATA_VARIABLE = "STEADYBEAT_DATA"


@dataclass(frozen=True)
class DatasetSource:
    """A public data set: its zip or folder name, where to get it, and a file that marks it."""

    name: str
    url: str
    marker: str  # a regular expression for the end of a path inside it


class Archive:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._zip: zipfile.ZipFile | None = None
        if path.is_dir():
            self._names = [p.relative_to(path).as_posix() for p in path.rglob("*") if p.is_file()]
            return
        try:
            self._zip = zipfile.ZipFile(path)
        except (OSError, zipfile.BadZipFile) as error:
            raise SteadybeatError(f"{path} is not a readable zip file: {error}.") from error
        self._names = self._zip.namelist()

    def find(self, pattern: str) -> list[str]:
        """The sorted paths whose last parts match the regular expression."""
        wanted = re.compile(f"(^|/)({pattern})$")
        return sorted(name for name in self._names if wanted.search(name))

    def read(self, name: str) -> bytes:
        try:
            return self._zip.read(name) if self._zip else (self.path / name).read_bytes()
        except (OSError, KeyError, EOFError, zipfile.BadZipFile, zlib.error) as error:
            raise SteadybeatError(
                f"Cannot read {name} in {self.path}: {error}. Download the data set again."
            ) from error


def open_source(source: DatasetSource, data: Path | None = None) -> Archive:
    """`data`, or else STEADYBEAT_DATA, is the set itself or a folder that holds it by its name."""
    fix = (
        f"Download it from {source.url}, save it as {source.name}.zip or unpack it to a folder "
        f"{source.name}, and name the folder above it with --data or {DATA_VARIABLE}."
    )
    root = data or Path(os.environ.get(DATA_VARIABLE) or "data")
    for path in (root / f"{source.name}.zip", root / source.name, root):
        if path.exists() and (archive := Archive(path)).find(source.marker):
            return archive
    raise SteadybeatError(f"The data set {source.name} is not in {root}. {fix}")
