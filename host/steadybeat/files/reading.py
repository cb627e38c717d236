"""Reading the small text files that people edit, however their editor saved them."""

import codecs
import json
import re
import tomllib
from pathlib import Path
from typing import Any

from steadybeat.errors import SteadybeatError

MAX_TEXT_BYTES = 64 << 20

# UTF-32 comes first because its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_PAGE = "cp1252"
_WINDOWS_PAGES = [_WESTERN_PAGE, "cp1250", "cp1251", "cp1253", "cp932", "gbk", "cp949", "cp950"]
_PROBE_BYTES = 4096


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the zero bytes of UTF-16 give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    probe = data[:_PROBE_BYTES]
    even, odd = probe[0::2].count(0), probe[1::2].count(0)
    if max(even, odd) > len(probe) / 4 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """Text in UTF-8, UTF-16, UTF-32 or a Windows code page, with its lines ended by \\n."""
    if encoding := marked_encoding(data):
        text = data.decode(encoding, errors="replace")
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text = data.decode(code_page(data), errors="replace")
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff")).rstrip("\x1a")


def code_page(data: bytes) -> str:
    # Western text has its accents singly among ASCII letters, too few for statistics to judge.
    if not re.search(rb"[\x80-\xff]{3}", data):
        return _WESTERN_PAGE
    import charset_normalizer

    best = charset_normalizer.from_bytes(data, cp_isolation=_WINDOWS_PAGES).best()
    return best.encoding if best else _WESTERN_PAGE


def read_bytes(path: Path, max_bytes: int) -> bytes:
    """A whole file or pipe that is neither empty nor larger than `max_bytes`."""
    too_large = SteadybeatError(
        f"{path} is larger than the limit of {max_bytes >> 20} MiB. Check that it is the right "
        "file, or split it."
    )
    try:
        if path.is_dir():
            raise SteadybeatError(f"{path} is a folder. Name a file in it.")
        if path.stat().st_size > max_bytes:
            raise too_large
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(max_bytes + 1)
    except FileNotFoundError:
        raise SteadybeatError(f"{path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise SteadybeatError(f"Cannot read {path}: {error.strerror}.") from error
    if len(data) > max_bytes:
        raise too_large
    if not data:
        raise SteadybeatError(f"{path} is empty. Check that it was saved or copied in full.")
    return data


def read_text(path: Path | str, max_bytes: int = MAX_TEXT_BYTES) -> str:
    text = decode(read_bytes(Path(path), max_bytes))
    if "\0" in text:
        raise SteadybeatError(f"{path} is not a text file. Check that it is the right file.")
    if not text.strip():
        raise SteadybeatError(f"{path} is empty. Check that it was saved or copied in full.")
    return text


def read_toml(path: Path | str) -> dict[str, Any]:
    text = read_text(path)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", place)
        raise _syntax_error(path, "TOML", cause, text, int(line[1]) if line else None) from error
    except (RecursionError, ValueError) as error:
        raise _unwieldy(path) from error


def read_json(path: Path | str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members: dict[str, Any] = {}
        for key, value in pairs:
            if key in members:
                raise SteadybeatError(f"{path} gives {key!r} twice. Remove one of them.")
            members[key] = value
        return members

    text = read_text(path)
    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise _syntax_error(path, "JSON", error.msg, text, error.lineno) from error
    except (RecursionError, ValueError) as error:
        raise _unwieldy(path) from error


def _unwieldy(path: Path | str) -> SteadybeatError:
    return SteadybeatError(
        f"{path} nests too deeply or holds a number too long to read. Check that it is the right "
        "file."
    )


def _syntax_error(
    path: Path | str, syntax: str, cause: str, text: str, line_number: int | None
) -> SteadybeatError:
    lines = text.rstrip().split("\n")
    line_number = min(line_number or len(lines), len(lines))
    line = lines[line_number - 1].strip()[:80]
    fix = "Fix that line"
    if re.search("[\u201c\u201d\u2018\u2019]", line):
        fix = "Use straight quotes"
    elif "\u00a0" in line:
        fix = "Replace its no-break spaces with plain ones"
    elif re.search(r"[=:]\s*-?\d+,\d", line):
        fix = "Write decimals with a point"
    return SteadybeatError(
        f"{path}, line {line_number}, is not valid {syntax} ({cause}). {fix}: {line}"
    )
