"""What shows that two traffic counts are of one road: its name, its direction and the year of each."""

import datetime
import math
import re
from collections.abc import Iterable
from typing import Any

from noiseapp.exchange.headings import read_heading
from noiseapp.exchange.headings.units import words_of

_YEAR = re.compile(r"(?<![0-9.])(19[5-9][0-9]|20[0-9]{2})(?![0-9])")
_DIRECTION = re.compile(r"([nsew])b?|(north|south|east|west)(bound)?")
_STREET = re.compile("st|street|ave?|avenue|rd|road|blvd|boulevard|dr|drive|ln|lane")
_NO_NAME = ("0", "unnamed", "unnamed road", "unnamed street", "no name")
_OPPOSITES = [{"n", "s"}, {"e", "w"}]
_EPOCH_MILLISECONDS = (1e11, 4.1e12)  # 1973 to 2099, as ArcGIS writes a date


def columns_of(headings: Iterable[str], *quantities: str) -> list[str]:
    """The headings that name one of the quantities, with those that do so exactly first."""
    found = [it for it in headings if read_heading(it).quantity in quantities]
    return sorted(found, key=lambda it: not read_heading(it).is_exact)


def year_in(value: object) -> int | None:
    """The year of a number, a date or a date's text."""
    if isinstance(value, int | float) and _EPOCH_MILLISECONDS[0] < value < _EPOCH_MILLISECONDS[1]:
        return datetime.datetime.fromtimestamp(value / 1000, datetime.UTC).year
    return int(found[0]) if (found := _YEAR.search(str(value)[:40])) else None


def split_direction(name: object) -> tuple[str, str]:
    """ "I-5 Northbound" is "i 5" and "n". The direction is "" where the name has none."""
    all_words = words_of(str(name).removesuffix(".0"))
    words = [word for word in all_words if word != "bound" and not _DIRECTION.fullmatch(word)]
    if " ".join(words) in _NO_NAME:
        return "", ""
    if words and _STREET.fullmatch(" ".join(words)):  # the letter is the name, as in "E Street"
        return " ".join(all_words), ""
    return " ".join(words), next((word[0] for word in reversed(all_words) if _DIRECTION.fullmatch(word)), "")


def are_opposite(one: str, other: str) -> bool:
    return {one, other} in _OPPOSITES


def are_alike(one: Any, other: Any, most_ratio: float = 2) -> Any:
    """Whether two counts, or arrays of them, are near enough to be of one road. Its ramp would have far less."""
    return (one <= most_ratio * other) & (other <= most_ratio * one)


def excess_text(counted: float, right: float) -> str:
    """How much too loud a road is with this much traffic counted, such as "3 dB"."""
    return f"{round(10 * math.log10(counted / right), 1):g} dB" if 0 < right <= counted else "several dB"
