"""The hourly Leq that lies behind the NCHRP 117 worksheet, by Anderson's reading of that method (his Fig. 3)."""

from collections.abc import Iterator

from calc_engine.common.decibels import add_levels
from calc_engine.common.source import Setting
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.l10.document import Element, L10Site
from calc_engine.l10.lines import element_lines
from calc_engine.l10.method import (
    HourlyMethod,
    Levels,
    by_element,
    column_titles,
    row_values,
    total_level,
    totals_notes,
)
from calc_engine.l10.shielding import shielding_warnings
from calc_engine.l10.worksheet_117 import VEHICLES, ground_warnings

NOTE = (
    "Line 1 of Table A1 is an Leq plus 10 log tanh(0.119 V/S), which turns it into L50. Line 2 here takes that term "
    "out again. Interrupted flow and Kentucky's correction are for L10 alone, and do not count."
)


class HourlyLeq(HourlyMethod):
    descriptor = "Leq"
    accuracy = (
        "The hourly Leq is derived from the NCHRP 117 worksheet, whichever method gives the L10. None of the three "
        "reports tests it against measurements, so trust it no further than that worksheet.",
    )

    def levels(self, element: Element, setting: Setting) -> Levels:
        return Levels(total_level(element_lines(element, setting), "leq"))

    def warnings(self, element: Element, setting: Setting) -> Iterator[str]:
        yield from shielding_warnings(element, setting)
        yield from ground_warnings(element, setting)

    def worksheet(self, site: L10Site) -> Worksheet:
        pairs = [element_lines(element, site.setting) for element in site.elements]
        lines = [column for pair in pairs for column in pair]
        levels = [total_level(pair, "leq") for pair in pairs]
        rows = [
            Row("1", "Reference L50 at 100 ft", "dB", "Table A1, line 1", row_values(lines, "reference_l50")),
            Row("2", "Leq at 100 ft", "dB", "Anderson, Fig. 3", row_values(lines, "reference_leq")),
            Row("3", "Total adjustment", "dB", "Table A1, line 8", row_values(lines, "adjustment")),
            Row("4", "Leq at the observer", "dB", "2 + 3", row_values(lines, "leq")),
            Row("5", "Element total", "dB", "4 added", by_element(levels, len(VEHICLES))),
            Row("6", "Hourly Leq", "dB", "5 added", [add_levels(levels)], total=True),
        ]
        notes = [NOTE, *totals_notes(site)]
        return Worksheet("Hourly Leq", "Derived from the Kentucky report", column_titles(site, VEHICLES), rows, notes)
