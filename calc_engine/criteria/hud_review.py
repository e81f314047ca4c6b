"""What a HUD environmental review asks for: the screening checklist, and a total without the background."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from calc_engine.common.decibels import add_levels
from calc_engine.common.fields import Part, switch
from calc_engine.common.sentence import Sentence, feet, lower_first
from calc_engine.common.source import Family, LineSource, Source, SourceResult
from calc_engine.common.text import list_text
from calc_engine.common.worksheet import Rounded, Row, Worksheet
from calc_engine.criteria.hud import Verdict, close_call, hud_verdict
from calc_engine.sources.hud.method import REFERENCE, HudSource

YEARS_AHEAD = 10
ROAD_NEARBY_FT, RAILWAY_NEARBY_FT = 1000, 3000  # how far HUD's screening looks


class HudChecklist(Part):
    """The preparer's answers to HUD's screening questions. One that is left out is shown as open."""

    road_nearby: Annotated[bool | None, switch(Sentence("Major road within ", feet(ROAD_NEARBY_FT)))] = None
    railway_nearby: Annotated[bool | None, switch(Sentence("Railway within ", feet(RAILWAY_NEARBY_FT)))] = None
    airport_nearby: Annotated[bool | None, switch("Airport within 15 miles")] = None
    traffic_is_projected: Annotated[bool | None, switch("Road traffic is for ten years ahead")] = None


class _Screen(NamedTuple):
    field: str
    family: Family
    within_ft: float
    noun: str


SCREENS = (
    _Screen("road_nearby", "road", ROAD_NEARBY_FT, "road"),
    _Screen("railway_nearby", "rail", RAILWAY_NEARBY_FT, "railway"),
    _Screen("airport_nearby", "aircraft", 15 * 5280, "aircraft noise"),
)


@dataclass(slots=True)
class ChecklistItem:
    question: str
    answer: bool | None
    finding: str
    is_settled: bool


@dataclass(slots=True)
class HudReview:
    """The level and verdict without the background, which HUD's method does not have."""

    ldn: Rounded | None
    verdict: Verdict | None
    checklist: list[ChecklistItem]
    worksheet: Worksheet

    @property
    def warnings(self) -> list[str]:
        """An answer that the site contradicts. Questions that are merely open show in the checklist alone."""
        faults = [item for item in self.checklist[: len(SCREENS)] if item.answer is not None and not item.is_settled]
        return ["HUD's checklist, " + lower_first(item.question) + f": {item.finding}" for item in faults]


def hud_review(
    checklist: HudChecklist, sources: Sequence[Source], results: Sequence[SourceResult], future_scenario: str | None
) -> HudReview:
    """The checklist, total and worksheet of a HUD review.

    `future_scenario` names a scenario that looks far enough ahead, if the site has one.
    """
    heard = list(zip(sources, results, strict=True))
    ldn = add_levels([result.ldn for result in results])
    verdict = None if ldn is None else hud_verdict(ldn)
    items = [*_screening(checklist, heard), _projection(checklist.traffic_is_projected, future_scenario)]
    return HudReview(ldn, verdict, items, _worksheet(heard, ldn, verdict))


def _question(field: str) -> str:
    return HudChecklist.model_fields[field].title or field


def _screening(checklist: HudChecklist, heard: Sequence[tuple[Source, SourceResult]]) -> Iterator[ChecklistItem]:
    for field, family, within_ft, noun in SCREENS:
        answer, ours = getattr(checklist, field), [pair for pair in heard if pair[0].family == family]
        near = [result.name for it, result in ours if isinstance(it, LineSource) and it.setback_ft <= within_ft]
        counted = f"Counted: {list_text([result.name for _, result in ours])}." if ours else f"No {noun} is counted."
        if answer is None:
            finding, is_settled = f"Not answered. {counted}", False
        elif answer and not ours:
            finding, is_settled = f"You answered yes, but no {noun} is counted. Add it as a source.", False
        elif near and not answer:
            finding, is_settled = f"You answered no, but that distance takes in {list_text(near)}.", False
        else:
            finding, is_settled = counted, True
        yield ChecklistItem(_question(field), answer, finding, is_settled)


def _projection(answer: bool | None, future_scenario: str | None) -> ChecklistItem:
    if answer:
        finding = "The traffic in this report is a projection."
    elif future_scenario:
        finding = f"File the report of the scenario “{future_scenario}”, which looks that far ahead."
    else:
        finding = f"HUD asks for traffic {YEARS_AHEAD} years ahead. Enter projected traffic, or add such a scenario."
    return ChecklistItem(_question("traffic_is_projected"), answer, finding, bool(answer))


def _worksheet(heard: Sequence[tuple[Source, SourceResult]], ldn: float | None, verdict: Verdict | None) -> Worksheet:
    rows = [Row(str(line), result.name, "dB", result.method, [result.ldn]) for line, (_, result) in enumerate(heard, 1)]
    extra_db = verdict.extra_attenuation_db if verdict else None
    needs = "Case by case" if verdict and extra_db is None else extra_db
    rows += [
        Row(str(len(heard) + 1), "Combined DNL", "dB", "Added", [ldn], total=True),
        Row(str(len(heard) + 2), "Site acceptability", "", "24 CFR 51.103", [verdict.label if verdict else None]),
        Row(str(len(heard) + 3), "Attenuation beyond usual construction", "dB", "24 CFR 51.104", [needs]),
    ]
    notes = ["Levels add as energies. HUD's method has no background, so any background is left out of this total."]
    if ldn is not None and (warning := close_call(ldn)):
        notes.append(warning)
    if others := [
        r.name for source, r in heard if source.family in ("road", "rail") and not isinstance(source, HudSource)
    ]:
        notes.append(f"Not by HUD's own method, which a HUD reviewer may ask for: {list_text(others)}.")
    return Worksheet("HUD noise assessment", REFERENCE, ["DNL"], rows, notes)
