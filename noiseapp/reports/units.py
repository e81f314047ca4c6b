"""Lengths in a project's own unit. Documents, the engine and worksheets are always in feet."""

from typing import NamedTuple

from calc_engine.common.decibels import round_half_up
from calc_engine.common.fields import METRES_PER_FOOT
from calc_engine.common.sentence import Quantity, Sentence, SentencePart
from calc_engine.common.text import amount_text, number_text, with_unit


class Units(NamedTuple):
    symbol: str
    per_foot: float

    def scale(self, unit: str) -> float:
        """What one of the document's units is worth here."""
        return {"ft": self.per_foot, "sq ft": self.per_foot**2}.get(unit, 1)

    def named(self, unit: str) -> str:
        return {"ft": self.symbol, "sq ft": f"sq {self.symbol}"}.get(unit, unit)

    def length(self, feet: float) -> str:
        return with_unit(number_text(feet * self.per_foot), self.symbol)

    def amount(self, value: float, unit: str) -> str:
        return amount_text(value * self.scale(unit), self.named(unit))

    def render(self, text: str) -> str:
        """A `Sentence` with its quantities in these units. Any other text comes back as it is."""
        return "".join(map(self._render_part, text.parts)) if isinstance(text, Sentence) else text

    def _render_part(self, part: SentencePart) -> str:
        if isinstance(part, str):
            return part
        if self.scale(part.unit) == 1:
            return part.text
        values = [part.value] if isinstance(part, Quantity) else [part.start, part.end]
        # Rounded first as the API writes it in feet, so that the one figure converts to the other.
        return " to ".join(self.amount(round_half_up(value, 2), part.unit) for value in values)


FEET = Units("ft", 1)
METRES = Units("m", METRES_PER_FOOT)
UNITS = {units.symbol: units for units in (FEET, METRES)}
