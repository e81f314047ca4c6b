"""Lengths in a project's own unit. Documents, the engine and worksheets are always in feet."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from calc_engine.common.fields import METRES_PER_FOOT
from calc_engine.common.text import amount_text, number_text, with_unit

_NUMBER = r"\d[\d,]*(?:\.\d+)?"
_LENGTH = rf"(?:(?P<start>{_NUMBER}) to )?(?P<feet>{_NUMBER}) ft\b"  # one length, or a range of them


class Units(NamedTuple):
    symbol: str
    per_foot: float
    names: tuple[str, ...] = ()  # users' own words, which `convert` leaves as they are

    def scale(self, unit: str) -> float:
        """What one of the document's units is worth here."""
        return {"ft": self.per_foot, "sq ft": self.per_foot**2}.get(unit, 1)

    def named(self, unit: str) -> str:
        return {"ft": self.symbol, "sq ft": f"sq {self.symbol}"}.get(unit, unit)

    def length(self, feet: float) -> str:
        return with_unit(number_text(feet * self.per_foot), self.symbol)

    def amount(self, value: float, unit: str) -> str:
        return amount_text(value * self.scale(unit), self.named(unit))

    def keeping(self, names: Iterable[str | None]) -> "Units":
        with_lengths = {name for name in (*self.names, *names) if name and re.search(_LENGTH, name)}
        return self._replace(names=tuple(sorted(with_lengths, key=len, reverse=True)))

    def convert(self, sentence: str) -> str:
        """One of our own sentences, with each length in these units. Any name in it must be among `names`."""
        if self.per_foot == 1:
            return sentence
        pattern = "|".join([*map(re.escape, self.names), _LENGTH])
        return re.sub(pattern, self._converted, sentence)

    def _converted(self, found: re.Match[str]) -> str:
        ends = [self.length(float(text.replace(",", ""))) for text in found.group("start", "feet") if text]
        return " to ".join(ends) or found[0]


FEET = Units("ft", 1)
METRES = Units("m", METRES_PER_FOOT)
UNITS = {units.symbol: units for units in (FEET, METRES)}
