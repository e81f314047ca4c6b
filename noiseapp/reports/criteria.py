"""What the level means beyond HUD's category: own limits, indoors, other uses of land, and HUD's review."""

from collections.abc import Iterator

from calc_engine import Assessment
from calc_engine.common.text import amount_text, level_text
from calc_engine.criteria.indoor import GOAL_DB
from calc_engine.criteria.land_use import band_of
from calc_engine.criteria.limits import DESCRIPTORS, LimitResult
from noiseapp.reports.blocks import Block, Bullets, Cell, Finding, Paragraph, Table, TableRow, label, number
from noiseapp.reports.units import Units
from noiseapp.reports.worksheets import worksheet_tables

ABOUT_PART_150 = (
    "The table is the FAA's guide for land near airports, and is applied here to the total from all sources. What a "
    "building keeps out is its outdoor-to-indoor reduction. Local rules come first."
)
ABOUT_HUD = "This follows HUD's Noise Assessment Guidelines. It is not HUD's own tool."


def findings(assessment: Assessment) -> Iterator[Finding]:
    """What stands under the headline."""
    own = next((result for result in assessment.limits if result.applies), None)
    if assessment.cnel is not None and not (own and own.limit.descriptor == "cnel"):
        yield Finding("CNEL, as California uses", f"{level_text(assessment.cnel)} dB", "", True)
    if own:
        limit = own.limit
        title = (
            f"{DESCRIPTORS[limit.descriptor]}, against the {amount_text(limit.level, 'dB')} limit for {limit.land_use}"
        )
        yield Finding(title, f"{level_text(own.level)} dB", _outcome(own), own.is_met)
    if indoor := assessment.indoor:
        needed = level_text(indoor.needed_reduction_db)
        note = f"The building keeps out {level_text(indoor.reduction_db)} dB"
        note += "." if indoor.meets_goal else f", and would need to keep out {needed} dB."
        title, outcome = f"Indoors, against HUD's goal of {GOAL_DB} dB", "Met" if indoor.meets_goal else "Exceeded"
        yield Finding(title, f"{level_text(indoor.ldn)} dB", outcome, indoor.meets_goal, note)


def _outcome(result: LimitResult) -> str:
    return "Met" if result.is_met else "Exceeded"


def land_use_blocks(assessment: Assessment) -> Iterator[Block]:
    if assessment.ldn is None:
        return
    if assessment.limits:
        rows = [
            TableRow(
                [label(it.limit.land_use + (" (this site)" if it.applies else "")), number(it.limit.amount),
                 number(f"{level_text(it.level)} dB"), number(_outcome(it))],
                strong=it.applies,
            )
            for it in assessment.limits
        ]  # fmt: skip
        yield Table("The project's own limits", [label("Land use"), *map(number, ("Limit", "Here", "Result"))], rows)
    uses: dict[str, list[str]] = {}
    for use in sorted(assessment.land_uses, key=lambda use: (use.compatible, -(use.reduction_db or 0))):
        uses.setdefault(use.meaning, []).append(use.name)
    band = f"{band_of(assessment.ldn)} dB"
    if len(uses) == 1:
        yield Paragraph(f"At {band}, every use of land in the FAA's table (14 CFR 150, App. A, Table 1) is compatible.")
        return
    rows = [TableRow([label(meaning), Cell("; ".join(names))]) for meaning, names in uses.items()]
    head = [label(f"At {band}"), Cell("Land uses")]
    yield Table("Land uses by 14 CFR 150", head, rows, "App. A, Table 1", [ABOUT_PART_150])


def hud_blocks(assessment: Assessment, units: Units) -> Iterator[Block]:
    review = assessment.hud_review
    if verdict := review.verdict if review else assessment.verdict:
        yield from map(Paragraph, verdict.conditions)
    if review is None:
        return
    answers = {True: "Yes", False: "No", None: "Open"}
    rows = [
        TableRow([label(units.render(item.question)), number(answers[item.answer]), Cell(item.finding)])
        for item in review.checklist
    ]
    yield Paragraph(ABOUT_HUD, "note")
    yield Table("Screening checklist", [label("Question"), number("Answer"), Cell("Finding")], rows)
    yield from worksheet_tables(review.worksheet)
    if review.departures:
        yield Paragraph("Where HUD's DNL Calculator differs", "subheading")
        yield from (Paragraph("Our copy of it is from April 2017.", "note"), Bullets(review.departures))


def comparison_blocks(assessment: Assessment) -> Iterator[Block]:
    if not assessment.comparisons:
        return
    rows = [
        TableRow([label(it.source), *(number(level_text(level)) for level in (it.direct, it.component, it.hud))])
        for it in assessment.comparisons
    ]
    head = [label("Road"), number("Direct"), number("Component"), number("HUD")]
    yield Table("Each road alone, Ldn in dB", head, rows)
    for it in assessment.comparisons:
        yield Paragraph(
            f"{it.source}: this report uses {'' if it.method.startswith('HUD') else 'the '}{it.method}. {it.reason}"
        )
