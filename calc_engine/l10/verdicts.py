"""An hour's level against the criteria of 23 CFR 772 (Table 1), and against a project's own limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from calc_engine.common.decibels import round_half_up
from calc_engine.common.tables import read_table
from calc_engine.common.text import amount_text, level_text
from calc_engine.common.worksheet import Rounded
from calc_engine.criteria.hud import CLOSE_CALL_DB
from calc_engine.l10.document import L10Site

HourlyDescriptor = Literal["l10", "leq"]
Outcome = Literal["met", "approached", "exceeded", "undecided"]
NAMES: dict[HourlyDescriptor, str] = {"l10": "L10", "leq": "Hourly Leq"}
CRITERIA = {row["activity"]: row for row in read_table("l10_criteria")}
APPROACH_DB = 1
INDOORS, UNCHECKED = "D", ("D", "E")
MAY_STILL_BE_AN_IMPACT = (
    "Even below the criterion there can be an impact (23 CFR 772.11): a state may set a wider margin, and a "
    "substantial increase over the existing level, of 5 to 15 dB as the state defines it, counts too."
)
_PASSIVE = {"met": "met", "approached": "approached", "exceeded": "exceeded", "undecided": "left to the building"}


@dataclass(slots=True)
class HourlyVerdict:
    """`activity` is null for the project's own limit. An indoor criterion is undecided until the building is known."""

    descriptor: HourlyDescriptor
    activity: str | None
    limit: float
    level: Rounded
    outcome: Outcome
    is_met: bool
    label: str
    meaning: str

    @property
    def against(self) -> str:
        limit = amount_text(self.limit, "dB")
        if self.activity:
            return f"the {limit} criterion for activity {self.activity}"
        return f"the project's {limit} limit"


def _outcome(shown: float, limit: float, activity: str | None) -> Outcome:
    if not activity:
        return "met" if shown <= limit else "exceeded"
    if shown < limit - APPROACH_DB:
        return "met"
    return "undecided" if activity == INDOORS else "approached" if shown <= limit else "exceeded"


def _verdict(descriptor: HourlyDescriptor, level: float, limit: float, activity: str | None) -> HourlyVerdict:
    """Decided on the level as shown, to 0.1 dB, so that the number and the words never disagree."""
    shown = round_half_up(level, 1)
    outcome = _outcome(shown, limit, activity)
    verdict = HourlyVerdict(descriptor, activity, limit, level, outcome, outcome == "met", "", "")
    name, against = NAMES[descriptor], verdict.against
    verdict.label, verdict.meaning = {
        ("met", False): ("Within the limit", f"{name} is not above {against}."),
        ("exceeded", False): ("Over the limit", f"{name} is above {against}."),
        ("met", True): (
            "Below the criterion",
            f"{name} is more than {APPROACH_DB} dB below {against}. {MAY_STILL_BE_AN_IMPACT}",
        ),
        ("approached", True): (
            "Approaches the criterion",
            f"{name} is within {APPROACH_DB} dB of {against}, which 23 CFR 772 counts as a noise impact.",
        ),
        ("exceeded", True): (
            "Exceeds the criterion",
            f"{name} is above {against}, which 23 CFR 772 counts as a noise impact.",
        ),
        ("undecided", True): (
            "Depends on the building",
            f"{name} is predicted outdoors, and {against} holds indoors. To stay clear of it, the building must keep "
            f"out more than {level_text(shown - limit + APPROACH_DB)} dB.",
        ),
    }[outcome, bool(activity)]
    return verdict


def verdicts(site: L10Site, l10: float | None, leq: float | None) -> Iterator[HourlyVerdict]:
    """L10 comes first, and for each level the project's own limit."""
    levels: list[tuple[HourlyDescriptor, float | None, float | None]]
    levels = [("l10", l10, site.limit_l10), ("leq", leq, site.limit_leq)]
    for descriptor, level, own in levels:
        if level is not None and own is not None:
            yield _verdict(descriptor, level, own, None)
        if level is not None and site.activity:
            yield _verdict(descriptor, level, float(CRITERIA[site.activity][descriptor]), site.activity)


def verdict_warnings(site: L10Site, found: list[HourlyVerdict]) -> Iterator[str]:
    for verdict in found:
        shown, whole = round_half_up(verdict.level, 1), round_half_up(verdict.level)
        edges = {verdict.limit: verdict.against}
        if verdict.activity:
            edges[verdict.limit - APPROACH_DB] = f"where it begins to approach {verdict.against}"
        nearest = min(edges, key=lambda edge: abs(shown - edge))
        if abs(shown - nearest) <= CLOSE_CALL_DB + 1e-9:
            outcome = _outcome(whole, verdict.limit, verdict.activity)
            would_be = "would still be" if outcome == verdict.outcome else "would be"
            yield (
                f"{NAMES[verdict.descriptor]}, at {level_text(shown)} dB, is within {CLOSE_CALL_DB} dB of "
                f"{edges[nearest]}, closer than any method can tell. In whole decibels ({whole:.0f}) the "
                f"{'criterion' if verdict.activity else 'limit'} {would_be} {_PASSIVE[outcome]}."
            )
    if found and site.activity in UNCHECKED:
        yield f"Our criteria for activity {site.activity} have not been checked against the current text of 23 CFR 772."
