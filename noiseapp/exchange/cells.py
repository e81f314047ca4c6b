"""Values and column names as other programs write them."""

import re

from noiseapp.questions.numbers import parse_number

_BLANKS = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "<null>", "none", "unknown", "nodata"}
_EXPONENT = re.compile(r"[+-]?[0-9]+(\.[0-9]*)?e[+-]?[0-9]{1,3}", re.I)
_LEVEL_WORDS = re.compile(r"\b(dnl|ldn)\b", re.I)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in _BLANKS)


def is_blank_or_zero(value: object) -> bool:
    return is_blank(value) or value in (0, "0")


def to_number(value: object, unit: str, factor: float = 1) -> float:
    """The value as a number in `unit`. `factor` is for one that does not state its own unit. Raises ValueError."""
    if isinstance(value, str):
        if not _EXPONENT.fullmatch(value.strip()):
            return parse_number(_LEVEL_WORDS.sub("", value) if unit == "dB" else value, unit, factor)
        value = float(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("Enter a number, in digits.")
    return round(max(-1e300, min(value, 1e300)) * factor, 8) + 0.0
