"""The L10 report, in the order in which it is read."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from calc_engine import L10Result, L10Site, assess_l10
from calc_engine.common.text import level_text
from calc_engine.common.worksheet import Worksheet
from calc_engine.l10.anderson import FRAMEWORK
from calc_engine.l10.document import METHODS
from noiseapp.reports.blocks import (
    Block,
    Bullets,
    Cell,
    Paragraph,
    Report,
    Table,
    TableRow,
    filled_sections,
    label,
    number,
)
from noiseapp.reports.inputs import inputs_table
from noiseapp.reports.l10.anderson import anderson_blocks
from noiseapp.reports.l10.headline import headline
from noiseapp.reports.l10.michigan import michigan_blocks
from noiseapp.reports.units import FEET, Units
from noiseapp.reports.worksheets import MOST_COLUMNS, about_worksheets, worksheet_tables

ABOUT_L10 = (
    "L10 is the level exceeded for a tenth of the hour, L50 the level exceeded for half of it, and the hourly Leq its "
    "average sound energy. Under 23 CFR 772 a project uses L10 or Leq, not both. A federal-aid highway study must use "
    "FHWA's Traffic Noise Model (772.9), which these methods are not."
)
REFERENCES = (
    "Kentucky report: Evaluation of the Traffic Noise Prediction Procedure, Research Report 379, Kentucky Bureau of "
    "Highways, 1973.",
    "Michigan report: Simplified Technique for Traffic Noise Level Estimation, Research Report R-853R, Michigan "
    "Department of State Highways, 1973.",
    "Anderson: Specific Differences Between the “Revised Design Guide” and the Two Authorized Noise Prediction Methods "
    "of the FHWA, by G. S. Anderson.",
)


def build_l10_report(
    site: L10Site, units: Units = FEET, *, project: str = "", preparer: str = "", location: str = ""
) -> Report:
    result = assess_l10(site)
    is_heard = result.l10 is not None
    sections: dict[tuple[str, str], Iterable[Block]] = {
        ("methods", "L10 by each method"): [_methods_table(site, result)] if is_heard else [],
        ("nchrp-117", "The NCHRP 117 worksheet"): _table_a1(site, result, units) if is_heard else [],
        ("michigan", "Michigan's quick method"): _michigan(site, result, units) if is_heard else [],
        ("anderson", "Anderson's five methods"): anderson_blocks(site, result, units),
        ("inputs", "Inputs and assumptions"): _inputs(site, units),
        ("warnings", "Warnings"): _warnings(result, units),
        ("accuracy", "How far to trust the result"): _accuracy(result),
        ("worksheets", "Other worksheets"): _worksheets(site, result) if is_heard else [],
    }
    shown = filled_sections(sections)
    summaries = [f"{METHODS[site.method]}, L10 {level_text(result.l10)} dB"] if is_heard else []
    return Report(
        site.name or "Unnamed site", headline(site, result), shown, summaries, project, preparer, location,
        kind="Hourly L10 assessment",
    )  # fmt: skip


def _methods_table(site: L10Site, result: L10Result) -> Table:
    rows = []
    for key, method in result.methods.items():
        title = f"{method.title}, corrected by measurements" if site.correction_for(key) else method.title
        figures = level_text(method.l10), level_text(method.l50), str(len(method.warnings) or "None")
        rows.append(TableRow([label(title), *map(number, figures)], key == site.method))
    head = [label("Method"), number("L10, dB"), number("L50, dB"), number("Warnings")]
    note = "Michigan's method and the nomographs give no L50. A correction to L10 moves L50 by the same amount."
    return Table("The same traffic by eight methods", head, rows, f"The result is by: {METHODS[site.method]}", [note])


def _tables(site: L10Site, sheet: Worksheet) -> Iterator[Table]:
    """As many whole elements to a table as fit, so that none is parted from its own total."""
    width = len(sheet.columns) // len(site.elements)
    step = MOST_COLUMNS // width * width
    starts = range(0, len(sheet.columns), step)
    for count, start in enumerate(starts, 1):
        rows = [
            replace(row, values=row.values[start : start + step]) if len(row.values) > 1 else row for row in sheet.rows
        ]
        part = f", part {count} of {len(starts)}; totals are for all parts" if len(starts) > 1 else ""
        notes = sheet.notes if count == len(starts) else ()
        columns = sheet.columns[start : start + step]
        yield from worksheet_tables(Worksheet(sheet.title, sheet.reference + part, columns, rows, notes))


def _table_a1(site: L10Site, result: L10Result, units: Units) -> Iterator[Block]:
    yield about_worksheets(units)
    if site.correction_for("worksheet_117"):
        yield from _tables(site, result.methods["worksheet_117"].worksheet)
    yield from _tables(site, result.methods["kentucky"].worksheet)


def _michigan(site: L10Site, result: L10Result, units: Units) -> Iterator[Block]:
    yield from _tables(site, result.methods["michigan"].worksheet)
    yield from michigan_blocks(site, units)


def _inputs(site: L10Site, units: Units) -> Iterator[Block]:
    table = inputs_table("The site", "", site.model_copy(update={"elements": None, "correction": None}), (), units)
    if site.correction:
        table.rows = [*table.rows, TableRow([label("Correction"), Cell(site.correction.note())])]
    yield table
    for element, name in zip(site.elements, site.element_names(), strict=True):
        yield inputs_table(name, "", element, (), units)
    yield Paragraph(
        "Unless a table says otherwise, an element is endless, level and open, with a normal surface and free flow."
    )


def _warnings(result: L10Result, units: Units) -> Iterator[Block]:
    if result.warnings:
        yield Bullets([units.render(warning) for warning in result.warnings], "warnings")
    else:
        yield Paragraph("None for the method that gives the result.")
    methods_by_warning: dict[str, list[str]] = {}
    for key, method in result.methods.items():
        for warning in method.warnings:
            if warning not in result.warnings:
                methods_by_warning.setdefault(warning, []).append(key)
    if methods_by_warning:
        yield Paragraph("For the other methods", "subheading")
        yield Bullets([f"{units.render(it)} [{_method_titles(keys)}]" for it, keys in methods_by_warning.items()])


def _method_titles(keys: Sequence[str]) -> str:
    if not FRAMEWORK.keys() <= set(keys):
        return "; ".join(METHODS[key] for key in keys)
    return "; ".join([*(METHODS[key] for key in keys if key not in FRAMEWORK), "Anderson’s five"])


def _accuracy(result: L10Result) -> list[Block]:
    statements = [result.methods[result.method].accuracy, result.leq_accuracy]
    statements += [method.accuracy for method in result.methods.values()]
    return [*map(Paragraph, dict.fromkeys(map(" ".join, statements))), Paragraph(ABOUT_L10)]


def _worksheets(site: L10Site, result: L10Result) -> Iterator[Block]:
    yield from (Paragraph(reference, "note") for reference in REFERENCES)
    for sheet in (result.leq_worksheet, *(result.methods[key].worksheet for key in FRAMEWORK)):
        yield from _tables(site, sheet)
