"""From a heading to its quantity, unit and year."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from noiseapp.exchange.headings.units import CONVERTIBLE, COUNT, splits, stated_unit, words_of
from noiseapp.exchange.headings.vocabulary import FRA, HINTS, NAMES, STATED, UNITS_OF

_YEAR = re.compile("19[5-9][0-9]|20[0-9]{2}")
_NAMES = [(re.compile(it.pattern.replace(" ", "")), it) for it in NAMES]
_HINTS = [(re.compile(rf"\b({it.pattern})\b"), re.compile(rf"\b({it.unless or '(?!)'})\b"), it) for it in HINTS]
_SIX_TO_SIX = re.compile(r"\b6 (0 )?(am (to )?6 (0 )?pm|pm (to )?6 (0 )?am)\b")
_ONE_DIRECTION = re.compile(r"\b(dir|directional|ab|ba|(one|1) ?way|[nsew]b|(north|south|east|west) ?bound)\b")


@dataclass(frozen=True)
class Heading:
    """`is_exact` says that the whole heading is a name of its quantity. Otherwise it only has a word that hints at it.

    `unit` is stated, or implied as a day is by "AADT". `words` leave out the year.
    """

    words: tuple[str, ...]
    year: int | None
    quantity: str | None = None
    unit: str = ""
    is_exact: bool = False
    convention: str = ""

    def unit_like(self, our_unit: str) -> str:
        """The unit that it states of the kind of `our_unit`, whatever its quantity, or ""."""
        units = COUNT if our_unit == "vehicles" else CONVERTIBLE.get(our_unit, ())
        return self.unit if self.unit in units else stated_unit(self.words, units)

    @property
    def is_one_direction(self) -> bool:
        return bool(_ONE_DIRECTION.search(" ".join(self.words)))


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    words = words_of(text)
    years = [word for word in words if _YEAR.fullmatch(word)]
    heading = Heading(tuple(word for word in words if word not in years), int(years[-1]) if years else None)
    if short_year := re.search(r"adt ([0-9]{2})$", " ".join(words)):
        heading = Heading(tuple(words[:-1]), 1950 + (int(short_year[1]) + 50) % 100)
    return _by_hours(heading) or _by_name(heading) or _by_hint(heading) or heading


def _by_hours(heading: Heading) -> Heading | None:
    """Such as "Day trains (6 AM to 6 PM)", as FRA's form has it."""
    if hours := _SIX_TO_SIX.search(" ".join(heading.words)):
        quantity = "day_trains" if hours[0].endswith("pm") else "night_trains"
        return replace(heading, quantity=quantity, is_exact="trains" in heading.words, convention=FRA)
    return None


def _by_name(heading: Heading) -> Heading | None:
    for text, unit in splits(heading.words):
        for pattern, name in _NAMES:
            fits = unit in UNITS_OF.get(name.quantity, ()) if unit else name.implied_unit != STATED
            if fits and pattern.fullmatch(text):
                if unit in ("", "vehicles") and name.implied_unit not in ("", STATED):
                    unit = name.implied_unit
                return replace(heading, quantity=name.quantity, unit=unit, is_exact=True, convention=name.convention)
    return None


def _by_hint(heading: Heading) -> Heading | None:
    text = " ".join(heading.words)
    for pattern, unless, hint in _HINTS:
        if pattern.search(text) and not unless.search(text):
            unit = stated_unit(heading.words, UNITS_OF.get(hint.quantity, ()))
            return replace(heading, quantity=hint.quantity, unit=unit)
    return None
