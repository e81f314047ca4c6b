"""HUD's site acceptability standards (24 CFR 51.103 and 51.104)."""

import math
from dataclasses import dataclass
from typing import Literal

from calc_engine.common.decibels import round_half_up
from calc_engine.common.text import level_text
from calc_engine.common.worksheet import Texts

Category = Literal["acceptable", "normally_unacceptable", "unacceptable"]
ACCEPTABLE_DB = 65
MORE_ATTENUATION_DB = 70
UNACCEPTABLE_DB = 75
CLOSE_CALL_DB = 0.5
FROM_BUILDING_FT = 6.5  # where the standards apply (24 CFR 51.103)
USUAL_CONSTRUCTION_DB = 20  # what HUD's guidebook takes a building to keep out
_QUIET_OUTDOORS = (
    "HUD's limits also hold wherever the use of the site calls for quiet outdoor space (24 CFR 51.103), which a "
    "better building does not protect. Assess each such place, such as a patio or a playground, as a site of its own."
)


@dataclass(frozen=True, slots=True)
class Verdict:
    """`extra_attenuation_db` is what buildings need beyond usual construction; null where no figure is enough.

    `conditions` is what else HUD's rules ask at such a level.
    """

    category: Category
    label: str
    extra_attenuation_db: int | None
    meaning: str
    conditions: Texts = ()

    @property
    def summary(self) -> str:
        extra = f", with {self.extra_attenuation_db} dB of extra attenuation" if self.extra_attenuation_db else ""
        return f"{self.label.lower()}{extra}"


def _conditions(where: str) -> tuple[str, ...]:
    statement = (
        f"{where}, 24 CFR 51.104(b) calls for an environmental impact statement, unless it is waived. Our copy of that "
        "rule is from before June 2026, so check its current text."
    )
    return statement, _QUIET_OUTDOORS


def _normally_unacceptable(above_db: int, up_to_db: int, extra_db: int) -> Verdict:
    meaning = (
        f"The level is above {above_db} dB and not above {up_to_db} dB. Housing assisted by HUD needs special "
        f"approval here, and buildings that keep out {extra_db} dB more noise than usual construction does."
    )
    conditions = _conditions("If the site is in a largely undeveloped area")
    return Verdict("normally_unacceptable", "Normally unacceptable", extra_db, meaning, conditions)


_UP_TO = {
    ACCEPTABLE_DB: Verdict(
        "acceptable", "Acceptable", 0,
        "The level is not above 65 dB. By HUD's standard, housing may go here with usual construction.",
    ),
    MORE_ATTENUATION_DB: _normally_unacceptable(ACCEPTABLE_DB, MORE_ATTENUATION_DB, 5),
    UNACCEPTABLE_DB: _normally_unacceptable(MORE_ATTENUATION_DB, UNACCEPTABLE_DB, 10),
}  # fmt: skip
_ABOVE = Verdict(
    "unacceptable", "Unacceptable", None,
    "The level is above 75 dB. Housing assisted by HUD may go here only if it, and the measures against the noise, "
    "are approved case by case.", _conditions(f"Above {UNACCEPTABLE_DB} dB"),
)  # fmt: skip


def hud_verdict(ldn: float) -> Verdict:
    """HUD's verdict on the level as shown, to 0.1 dB, so that the number and the words never disagree."""
    shown = round_half_up(ldn, 1)
    return next((verdict for limit, verdict in _UP_TO.items() if shown <= limit), _ABOVE)


def close_call(ldn: float) -> str | None:
    """A warning for a level so near a limit that rounding could decide the verdict."""
    shown, whole = round_half_up(ldn, 1), round_half_up(ldn)
    for limit in _UP_TO:
        if abs(shown - limit) <= CLOSE_CALL_DB:
            verdict = hud_verdict(whole)
            outcome = "would still be" if verdict == hud_verdict(ldn) else "would be"
            exact = math.floor(100 * ldn + 1e-7) / 100  # cut short and not rounded: 65.496 must not read as 65.50
            return (
                f"{level_text(ldn)} dB is within {CLOSE_CALL_DB} dB of HUD's {limit} dB limit, closer than any method "
                f"can tell. In whole decibels ({exact:.2f} is {whole:.0f}) the site {outcome} {verdict.summary}."
            )
    return None
