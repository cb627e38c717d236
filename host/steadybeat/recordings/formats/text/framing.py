"""What terminals and loggers put around a board's lines."""

from dataclasses import dataclass

import polars as pl

_STAMP = r"(?:[0-9]{4}-[0-9]{2}-[0-9]{2}[ T])?[0-9]{1,2}:[0-9]{2}:[0-9]{2}(?:[.:,][0-9]+)?"
_PREFIXES = (
    rf"^\s*({_STAMP}) ?-?> ?",  # the Arduino serial monitor and PlatformIO
    rf"^\s*\[({_STAMP})\] ?",  # Tera Term and minicom
    rf"^({_STAMP}) ",  # phone terminals
)
_TABBED = rf"^({_STAMP})\t"  # CoolTerm
_WRAPPERS = (
    r"""^b['"](.*?)(?:\\r)?(?:\\n)?['"]$""",  # pyserial's bytes, printed
    r"^\s*[(\[](.*?),?[)\]],?\s*$",  # tuples and lists, as MicroPython prints them
    r'^"([^"]*[,;\t][^"]*[,;\t][^"]*)"[,;]*$',  # a spreadsheet that held each line in one cell
)


@dataclass(frozen=True)
class Framing:
    prefix: str | None
    wrapper: str | None

    def stamps(self, lines: pl.Series) -> pl.Series:
        return lines.str.extract(self.prefix or "()")

    def inside(self, lines: pl.Series) -> pl.Series:
        if self.prefix:
            lines = lines.str.replace(self.prefix, "")
        return lines.str.replace(self.wrapper, "$1") if self.wrapper else lines


def find_framing(lines: pl.Series) -> Framing:
    def on_most(pattern: str, lines: pl.Series) -> bool:
        return 2 * int(lines.str.contains(pattern).sum()) > len(lines)

    *marked, spaced = _PREFIXES
    prefix = next((pattern for pattern in marked if on_most(pattern, lines)), None)
    # Before cells that are also parted by spaces, a time is simply the first column.
    if prefix is None and on_most(
        spaced + r"\s*(?:[^\s0-9-].*[=:\[]|.*[;\t]|\S*,\S*(?:,|$))", lines
    ):
        prefix = spaced
    # A tab parts the time from a whole line only if the commas after it cannot be decimal marks.
    if prefix is None and on_most(_TABBED + r"(?:[^\t]*=|\d{5,},\d{5,}$|(?:[^\t,]*,){3})", lines):
        prefix = _TABBED
    inner = Framing(prefix, None).inside(lines)
    return Framing(prefix, next((w for w in _WRAPPERS if on_most(w, inner)), None))
