"""The ways in which files spell their units."""

import math
import re
import unicodedata

GRAVITY_M_S2 = 9.80665

_SECONDS = {
    r"s|secs?|seconds?|sek|sekunden": 1.0,
    r"ms|msecs?|millis|millisecs?|milliseconds?": 1e-3,
    r"us|usecs?|micros|microsecs?|microseconds?": 1e-6,
    r"ns|nsecs?|nanos|nanosecs?|nanoseconds?": 1e-9,
    r"mins?|minutes?": 60.0,
}
_PER_G = {
    r"gs?": 1.0,
    r"mg|millig": 1000.0,
    r"ms2|mss|mps2|msec2|mpers2": GRAVITY_M_S2,
    r"cms2": 100 * GRAVITY_M_S2,
    r"164g|g64": 64.0,
}
_DEGREES_PER_SECOND = {
    r"dps|degs1?|degsec|degreess(ec|econd)?": 1.0,
    r"mdps": 1e-3,
    r"rads1?|radsec|rad": math.degrees(1),
}


def plain(text: str) -> str:
    """Text with the micro, degree and square signs in ASCII."""
    text = unicodedata.normalize("NFKC", text)
    return text.replace("\u03bc", "u").replace("\u00b0", "deg")


def seconds_per(unit: str) -> float | None:
    return None if re.search(r"[/^]", unit) else _look_up(_SECONDS, unit)


def per_g(unit: str) -> float | None:
    """How many of the unit make 1 g. A number stands for that many counts."""
    try:
        return float(unit) if 0 < float(unit) < math.inf else None
    except ValueError:
        return _look_up(_PER_G, unit)


def degrees_per_second(unit: str) -> float | None:
    return _look_up(_DEGREES_PER_SECOND, unit)


def is_known(unit: str) -> bool:
    return any(_look_up(table, unit) for table in (_SECONDS, _PER_G, _DEGREES_PER_SECOND))


def _look_up(spellings: dict[str, float], unit: str) -> float | None:
    letters = re.sub(r"[^a-z0-9]", "", plain(unit).lower())
    return next((size for form, size in spellings.items() if re.fullmatch(form, letters)), None)


def spoken_duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    minutes, seconds = divmod(round(seconds), 60)
    return (
        f"{minutes} min {seconds} s" if minutes < 120 else f"{minutes // 60} h {minutes % 60} min"
    )
