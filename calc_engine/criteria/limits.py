"""A project's own limits, by land use."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from calc_engine.common.decibels import round_half_up
from calc_engine.common.fields import Name, Part, choice, quantity
from calc_engine.common.source import Descriptor
from calc_engine.common.text import amount_text, level_text
from calc_engine.common.worksheet import Rounded
from calc_engine.criteria.hud import ACCEPTABLE_DB, CLOSE_CALL_DB

MOST_LIMITS = 30
DESCRIPTORS = {"ldn": "Ldn", "cnel": "CNEL"}


class Limit(Part):
    """The highest outdoor level that a plan or ordinance allows for one use of land."""

    land_use: Annotated[Name, Field(title="Land use", min_length=1)]
    level: Annotated[float, quantity("Limit", "dB", 30, 100)]
    descriptor: Annotated[Descriptor, choice("Descriptor", DESCRIPTORS)] = "ldn"

    @property
    def amount(self) -> str:
        return f"{amount_text(self.level, 'dB')} {DESCRIPTORS[self.descriptor]}"

    @property
    def label(self) -> str:
        if self is HUD_LIMIT:
            return f"HUD's limit of {self.level:g} dB"
        return f"the limit of {self.amount} for {self.land_use}"

    def is_met(self, level: float | None) -> bool:
        """Whether the level as shown is within the limit. Rounding never takes a level over it."""
        return level is None or min(level, round_half_up(level, 1)) <= self.level

    def close_call(self, level: float, label: str | None = None) -> list[str]:
        if round(abs(round_half_up(level, 1) - self.level), 6) > CLOSE_CALL_DB:
            return []
        outcome = "met" if self.is_met(round_half_up(level)) else "exceeded"
        return [
            f"{level_text(level)} dB is within {CLOSE_CALL_DB} dB of {label or self.label}, closer than any method can "
            f"tell. In whole decibels it would be {outcome}."
        ]


HUD_LIMIT = Limit.model_construct(land_use="Housing", level=float(ACCEPTABLE_DB), descriptor="ldn")


@dataclass(slots=True)
class LimitResult:
    """`level` is the site's, in the limit's descriptor. `applies` marks the limit of the site's own land use.

    A site with no level has not been shown to meet any limit.
    """

    limit: Limit
    level: Rounded | None
    is_met: bool
    applies: bool
