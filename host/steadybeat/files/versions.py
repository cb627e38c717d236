"""The one check that a file is of the right format, in a version that this Steadybeat reads."""

from dataclasses import dataclass
from typing import Any

from steadybeat.errors import SteadybeatError
from steadybeat.files.fields import is_number


@dataclass(frozen=True, kw_only=True)
class FileFormat:
    """Every version from 1 to `version` must keep opening."""

    kind: str  # with its article: "a tracker model"
    version: int  # the one that is written
    fix: str  # how to get a sound file
    tag: str | None = None  # what a file has under "format", if it has that key

    @property
    def header(self) -> dict[str, Any]:
        """The fields that a file begins with."""
        return ({"format": self.tag} if self.tag else {}) | {"version": self.version}

    def check(self, document: object, name: object) -> int:
        """The version of a parsed file. `name` stands for the file in an error."""
        if not isinstance(document, dict) or (self.tag and document.get("format") != self.tag):
            raise SteadybeatError(f"{name} is not {self.kind}. {self.fix}")
        version: Any = document.get("version")
        if not is_number(version) or version != int(version) or version < 1:
            raise SteadybeatError(
                f"{name} is not {self.kind}, or is damaged: 'version' must be a whole number "
                f"from 1, without quotes. {self.fix}"
            )
        if version > self.version:
            raise SteadybeatError(
                f"{name} is {self.kind} of version {version:g}, and this Steadybeat reads up to "
                f"version {self.version}. Upgrade Steadybeat."
            )
        return int(version)
