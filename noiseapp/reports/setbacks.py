"""The report's section on level against distance."""

from calc_engine import Site
from calc_engine.common.text import amount_text
from calc_engine.fixes.contours import Profile, Setbacks, loudest_profiles
from noiseapp.reports.blocks import Block, Cell, Paragraph, Table, TableRow, label, number
from noiseapp.reports.charts.distance import distance_chart
from noiseapp.reports.units import Units

CONTOURS_DB = (75, 70, 65, 60, 55)


def setback_blocks(site: Site, units: Units) -> list[Block]:
    blocks: list[Block] = []
    profiles = loudest_profiles(site)
    for profile in profiles:
        setbacks = profile.setbacks(sorted({*CONTOURS_DB, *site.contours_db}, reverse=True))
        if len(profiles) > 1:
            blocks.append(Paragraph(f"Moving away from {setbacks.source}", "subheading"))
        blocks += [distance_chart(profile, setbacks, units), _table(profile, setbacks, units)]
    return blocks


def _table(profile: Profile, setbacks: Setbacks, units: Units) -> Table:
    nearest, farthest = profile.source.range_ft

    def cell(limit: float, feet: int | None, others: float | None) -> Cell:
        if feet is None:
            return number("Out of reach" if others is not None and others >= limit else "Over 5 miles")
        mark = "" if nearest <= feet <= farthest else "*"
        if profile.source.is_overstated_nearer and feet < profile.source.setback_ft + 1:
            mark += " or less"
        return number(f"{units.length(feet)}{mark}" if feet else "Any distance")

    has_others = profile.others_ldn is not None
    rows = []
    for contour in setbacks.contours:
        cells = [label(amount_text(contour.ldn, "dB"))]
        cells.append(cell(contour.ldn, contour.distance_ft, profile.others_ldn))
        if has_others:
            cells.append(cell(contour.ldn, contour.source_alone_ft, None))
        rows.append(TableRow(cells))
    texts = [cell.text for row in rows for cell in row.cells]
    notes = list(setbacks.notes)
    if "Out of reach" in texts:
        notes.append("Out of reach: the other sources are already louder than that.")
    if any("*" in text for text in texts):
        notes.append(f"* Less certain: the method is meant for {units.length(nearest)} to {units.length(farthest)}.")
    head = [label("For an Ldn of at most"), number("With all sources" if has_others else "Setback")]
    if has_others:
        head.append(number("This source alone"))
    return Table(f"Setbacks from {setbacks.source}", head, rows, f"Measured from {setbacks.measured_from}", notes)
