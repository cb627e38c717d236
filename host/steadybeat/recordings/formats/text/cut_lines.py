"""Lines that have all their cells, but have lost digits at one end."""

import polars as pl

_LAST_NUMBER = r"([0-9.]*)\s*$"
_NEIGHBOURS = 10
_MOST_JUDGED_BREAKS = 50  # in a batch of lines


def lacks_its_end(line: str, recent: pl.Series) -> bool:
    """A last line with no line end has lost digits if its last number is unusually short."""
    digits = (
        pl.concat([recent, pl.Series("line", [line])]).str.extract(_LAST_NUMBER).str.len_chars()
    )
    return len(digits) > 3 and bool((digits[-1] < digits[:-1]).all())


def lacks_its_start(lines: pl.Series) -> bool:
    """A serial port may be opened in the middle of a number."""
    first, *later = lines.head(_NEIGHBOURS + 1).str.extract(r"^\s*([0-9.]*)").to_list()
    return _has_lost_digits(first, later)


def broken_off(lines: pl.Series, used: pl.Series) -> list[int]:
    """Rows that a reset ended in the middle of a number. A message follows them."""
    ends = (used & ~used.shift(-1, fill_value=True)).arg_true().head(_MOST_JUDGED_BREAKS)
    broken = []
    for row in ends:
        *earlier, last = lines[max(0, row - _NEIGHBOURS) : row + 1].str.extract(_LAST_NUMBER)
        if _has_lost_digits(last, earlier):
            broken.append(row)
    return broken


def _has_lost_digits(number: str, neighbours: list[str]) -> bool:
    """Whether it is a whole number far too small for a level that is otherwise steady."""
    wholes = [other.partition(".")[0][:20] for other in neighbours]
    if len(wholes) < _NEIGHBOURS or not all(map(str.isdecimal, [number, *wholes])) or number == "0":
        return False
    levels = [int(whole) for whole in wholes]
    return len(number) < min(map(len, wholes)) - 1 and max(levels) < 1.1 * min(levels)
