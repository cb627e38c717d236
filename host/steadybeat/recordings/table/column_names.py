"""What a column's name says about its contents. Of several candidates the lowest rank wins."""

import re
from dataclasses import dataclass
from typing import Literal

from steadybeat.recordings.table import units

Quantity = Literal["time", "ppg", "acc", "gyro", "mag", "ref_bpm", "activity", "rate", "counter"]


@dataclass(frozen=True)
class Meaning:
    quantity: Quantity
    rank: int = 0
    unit: str = ""
    axis: str = ""  # x, y or z for motion; the colour of light for PPG
    family: str = ""  # the same for the three axes of one sensor


ARRIVAL_RANK = 4  # a time stamped by the receiver, which is late by a varying amount
PLAIN_AXIS_RANK = 6  # x, y or z with no word for its sensor
ANY_SIGNAL_RANK = 9  # a name such as "value", which could be anything

_LONGEST_NAME_WORDS = 10


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TIME = _words(
    "time times timestamp timestamps stamp datetime date elapsed epoch epoc unix unixtime utc "
    "uptime timer clock tick ticks zeit zeitstempel temps tiempo tempo tijd czas "
    "время 时间 時間 시간"
)
_SHORT_TIME = _words("t ts tm")
_TIMED_SENSORS = _words("ppg bvp pleth acc accel imu")
_CLOCK_OWNERS = _words("sensor device current now board arduino mcu")
_NOT_TIME = _words("delta dt diff interval duration zone timezone offset step period rr ibi beat")
_ARRIVAL = _words("phone host pc received receive arrival system logging monitor server")
_PPG = _words("ppg pleth plethysmogram plethysmograph photoplethysmogram photoplethysmograph bvp")
_COLOURS = {
    **dict.fromkeys(("ir", "infrared", "infra", "nir", "红外"), "ir"),
    **dict.fromkeys(("green", "grn"), "green"),
    **dict.fromkeys(("red", "红光"), "red"),
}
_COLOUR_LETTERS = {"r": "red", "g": "green"}
_NOT_PPG = _words(
    "status quality sqi ambient amb avg average mean bpm hr rate spo flag valid peak peaks ibi "
    "ppi current gain dc ratio threshold confidence foot onset id index min max"
)
_FILLERS = _words(
    "raw value values val signal sig count counts led data adc wrist finger cal sensor channel "
    "ch chan reading sample samples buffer axis light wave waveform imu motion mpu lsm ds bmi adxl"
)
_ANY_SIGNAL = _words(
    "value values signal sig data raw adc analog voltage amplitude reading pulse puls pulso heart "
    "heartbeat"
)
_STEMS: dict[Quantity, str] = {
    "acc": "ac|acc|accl|acce|acel|accel|accele(?:ration|rometer)|beschleunigung|gf|g?force|加速度",
    "gyro": "gy|gyr|gyro|gyroscope|rotation|angular",
    "mag": "mag|magn|magnet|magnetic|magnetometer",
}
_STEM_LETTERS: dict[str, Quantity] = {"a": "acc", "g": "gyro", "w": "gyro", "m": "mag", "b": "mag"}
_WITHOUT_GRAVITY = _words("linear lin user gravity grav")
_WITH_GRAVITY = _words("with including incl")
# Of two accelerometers, the one that does not clip, or the one that is sure to include gravity.
_PREFERRED = _words("wide wr gf gforce force total")
_EXACT: dict[str, Quantity] = {
    r"(ref|reference|true|truth|gt|ecg)(bpm|hr|heartrate)(bpm)?|(bpm|hr)(ref|true|ecg)": "ref_bpm",
    r"activity(label|name)?": "activity",
    r"(fs|sfreq|srate|sr|(sample|sampling)(rate|freq|frequency))(hz)?": "rate",
    r"n|i|no|nr|idx|index|seq|counter|row|unnamed0|sample(no|nr|number|index|id)?": "counter",
}


def meaning_of(name: str, unit: str = "") -> Meaning | None:
    text = units.plain(name[:200])
    notes = re.findall(r"[(\[]([^)\]]*)[)\]]", text)
    unit = unit or (notes[-1].strip() if notes else "")
    text = re.sub(r"[(\[][^)\]]*[)\]]", " ", text)
    # Capitals may start words (irValue) or mean nothing (Pleth, TIMESTAMP).
    camel = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", text)
    found = []
    for spelling in (text, camel):
        words = re.findall(r"[^\W\d_]+|\d+", spelling.lower())
        if 0 < len(words) <= _LONGEST_NAME_WORDS:
            found.append(_exact(words) or _time(words, unit) or _motion(words, unit) or _ppg(words))
    return next(filter(None, found), None)


def _exact(words: list[str]) -> Meaning | None:
    joined = "".join(words)
    return next(
        (Meaning(kind) for form, kind in _EXACT.items() if re.fullmatch(form, joined)), None
    )


def _time(words: list[str], unit: str) -> Meaning | None:
    if len(words) == 1 and (run_on := re.fullmatch(r"(time(?:stamp)?|t)([mun]s|sec)", words[0])):
        words = list(run_on.groups())
    unit_words = [word for word in words if units.seconds_per(word)]
    others = set(words) - set(unit_words)
    named = others & _TIME or (others & _SHORT_TIME and others <= _SHORT_TIME | _TIMED_SENSORS)
    only_a_unit = unit_words and others <= _CLOCK_OWNERS and "min" not in words
    if not (named or only_a_unit) or others & _NOT_TIME:
        return None
    if not units.seconds_per(unit):
        # A stray "s" inside a long name, such as a device's, is no unit.
        unit = next((w for w in reversed(unit_words) if len(w) > 1 or w == words[-1]), unit)
    if words == ["time", "s"]:
        rank = 0
    elif others & _ARRIVAL:
        rank = ARRIVAL_RANK
    elif others & {"sensor", "device"}:
        rank = 1
    else:
        rank = 2 if units.seconds_per(unit) else 3
    return Meaning("time", rank, unit)


def _motion(words: list[str], unit: str) -> Meaning | None:
    stems = "|".join((*_STEMS.values(), *_STEM_LETTERS))
    parts: list[str] = []
    for word in words:
        joined = re.fullmatch(f"(?:({stems})([xyz])|([xyz])({stems}|axis))", word)
        parts += filter(None, joined.groups()) if joined else [word]
    axes = [index for index, word in enumerate(parts) if word in ("x", "y", "z")]
    for length in (3, 2, 1):
        tail = "".join(parts[-length:])
        if len(parts) - length > (axes[0] if axes else 0) and units.is_known(tail):
            unit, parts = unit or tail, parts[:-length]
            break
    if len(axes) > 1 or (set(parts) & _WITHOUT_GRAVITY and not set(parts) & _WITH_GRAVITY):
        return None
    axis = parts.pop(axes[0]) if axes else ""
    sensor, rank = _sensor(parts, axis, unit)
    if sensor is None:
        return None
    rank += any(word.startswith("uncal") for word in parts) - bool(set(parts) & _PREFERRED)
    return Meaning(sensor, rank, unit, axis, " ".join(w for w in parts if axis or not w.isdigit()))


def _sensor(words: list[str], axis: str, unit: str) -> tuple[Quantity | None, int]:
    for sensor in ("gyro", "mag", "acc"):  # an angular acceleration is no acceleration
        if any(re.fullmatch(_STEMS[sensor], word) for word in words if axis or len(word) > 2):
            return sensor, 1
    telling = [word for word in words if word not in _FILLERS and not word.isdigit()]
    if axis and len(telling) == 1 and telling[0] in _STEM_LETTERS:
        in_g = telling == ["g"] and units.per_g(unit)
        return "acc" if in_g else _STEM_LETTERS[telling[0]], 3
    if units.degrees_per_second(unit):
        return "gyro", 4
    if re.fullmatch(r"[mun]?t|m?gauss|ga", unit.lower()):
        return "mag", 4
    if units.per_g(unit) == units.GRAVITY_M_S2 or (axis and units.per_g(unit)):
        return "acc", 4
    return ("acc" if axis and not telling else None), PLAIN_AXIS_RANK


def _ppg(words: list[str]) -> Meaning | None:
    if len(words) == 1 and (
        run_on := re.fullmatch(
            r"(raw|ppg|led)?(ir|red|green|ppg|pulse)(value|raw|led|signal)?", words[0]
        )
    ):
        words = list(filter(None, run_on.groups()))
    letters = [word for word in words if not word.isdigit()]
    if set(letters) & _NOT_PPG:
        return None
    colour = next((_COLOURS[word] for word in letters if word in _COLOURS), "")
    if colour or set(letters) & _PPG:
        unknown = set(letters) - _PPG - _FILLERS - set(_COLOURS)
        return Meaning("ppg", 1 if unknown else 0, axis=colour)
    if len(words) == 1 and words[0] in _COLOUR_LETTERS:
        return Meaning("ppg", 0, axis=_COLOUR_LETTERS[words[0]], family="letter")
    if len(words) == 2 and letters in (["channel"], ["ch"], ["chan"], ["led"], ["ledc"]):
        return Meaning("ppg", 2)
    if set(letters) & _ANY_SIGNAL and set(letters) <= _ANY_SIGNAL | _FILLERS:
        return Meaning("ppg", ANY_SIGNAL_RANK)
    return None
