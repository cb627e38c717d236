"""The words of a .pomdp file, each with its line. Line ends mean no more than spaces do."""

import io
import math
from collections import deque

from steadybeat.errors import SteadybeatError

END = ""
KEYWORDS = ("discount", "values", "states", "actions", "observations", "start", "T", "O", "R")


class LineError(SteadybeatError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


def quoted(word: str) -> str:
    return repr(word[:40]) if word else "the end of the file"


def as_number(word: str) -> float | None:
    """None for a word that is no number, though float() may take it, such as "inf" or "1_0"."""
    try:
        number = float(word)
    except ValueError:
        return None
    return number if math.isfinite(number) and "_" not in word else None


class Tokens:
    def __init__(self, text: str) -> None:
        self._lines = enumerate(io.StringIO(text.replace("\N{MINUS SIGN}", "-")), 1)
        self._ahead: deque[tuple[str, int]] = deque()
        self.line = 1  # of the word that was taken last

    def peek(self, offset: int = 0) -> str:
        while len(self._ahead) <= offset:
            number, line = next(self._lines, (0, None))
            if line is None:
                return END
            words = line.partition("#")[0].replace(":", " : ").replace("*", " * ").split()
            self._ahead.extend([(word, number) for word in words])
        return self._ahead[offset][0]

    def take(self) -> str:
        if not self._ahead and self.peek() == END:
            return END
        word, self.line = self._ahead.popleft()
        return word

    def take_if(self, word: str) -> bool:
        found = (self._ahead[0][0] if self._ahead else self.peek()) == word
        if found:
            self.line = self._ahead.popleft()[1]
        return found

    def error(self, cause: str) -> LineError:
        return LineError(self.line, cause)

    def at_statement(self) -> bool:
        """Whether the next word begins a statement, or the file has ended."""
        word, following = self.peek(), self.peek(1)
        is_start_list = word == "start" and following in ("include", "exclude")
        return word == END or following == ":" or is_start_list

    def words(self, most: int) -> list[str]:
        """The words up to the next statement. It stops early at one more than `most`."""
        words: list[str] = []
        while len(words) <= most and not self.at_statement():
            words.append(self.take())
        return words

    def numbers(self, count: int, what: str, are_chances: bool = False) -> list[float]:
        """Exactly `count` numbers."""
        numbers: list[float] = []
        while len(numbers) < count:
            word = self.peek()
            if word in ("-", "+"):
                word = self.take() + self.peek()
            number = as_number(word)
            if number is None:
                raise self._missing_number(count, len(numbers), what)
            self.take()
            if are_chances and not 0 <= number <= 1.001:
                raise self.error(f"{word} is not a probability. It must be from 0 to 1.")
            numbers.append(number)
        if as_number(self.peek()) is not None:
            self.take()
            raise self.error(f"{what} takes {_counted(count)}, and has more. Remove the others.")
        return numbers

    def _missing_number(self, count: int, found: int, what: str) -> LineError:
        if self.at_statement():
            return self.error(f"{what} takes {_counted(count)}, but has {found}. Add the rest.")
        word = self.take()
        fix = "Write decimals with a point, and only spaces between numbers." if "," in word else ""
        return self.error(
            f"{quoted(word)} is not a number. {fix or f'{what} takes {_counted(count)}.'}"
        )


def _counted(count: int) -> str:
    return "one number" if count == 1 else f"{count} numbers"
