"""The NCHRP 117 worksheet, laid out as Table A1 of the Kentucky report."""

from collections.abc import Iterator

from calc_engine.common.decibels import add_levels, shifted
from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.source import Setting
from calc_engine.common.text import level_text
from calc_engine.common.worksheet import Row, Value, Worksheet
from calc_engine.l10.anderson import FRAMEWORK
from calc_engine.l10.document import Element, L10Site
from calc_engine.l10.flows import AUTOS, SPREAD_FROM_A, TRUCKS, flows
from calc_engine.l10.lines import REFERENCE_FT, Lines, element_lines
from calc_engine.l10.method import (
    HourlyMethod,
    Levels,
    by_element,
    column_titles,
    in_each_column,
    row_values,
    total_level,
    totals_notes,
)
from calc_engine.l10.nomograph import correction_db
from calc_engine.l10.shielding import shielding_warnings
from calc_engine.propagation.elements import WHOLE_ROAD_DEG

VEHICLES = (AUTOS, TRUCKS)
TYPES = {"infinite": "Infinite", "semi_infinite": "Semi-infinite", "finite": "Finite"}
DOUBTFUL_DB = 3  # Anderson's framework is itself good only to 1 or 2 dB
AVERAGE_ERROR_DB = 4.8  # in Kentucky's study
NOTES = (
    "Line 1 = 10 log V + 10 log tanh(0.119 V/S), plus 20 log S − 1 for autos or 65 − 10 log S for trucks. Line 2 = "
    "−15 log(DE/100), with DE = √(DN (DN + 12 (lanes − 1))). Line 3 = 10 log(angle/180). Line 10 is read from a "
    "reconstruction of Fig. A11. Lines 13 and 14 add levels as energies."
)
SHIELDING_NOTE = (
    "Lines 5 and 7a use the EPA manual's barrier curve in place of Figs. A9 and A10, with trucks 8 ft high. A barrier "
    "along more than two thirds, at least one third, or less of the element's angle loses 3, 6 or 10 dB of its effect."
)


def ground_warnings(element: Element, setting: Setting) -> Iterator[str]:
    """The worksheet has one rate of fall with distance, which was measured low over soft ground (Anderson, Fig. 2)."""
    if not setting.is_soft and element.equivalent_ft > REFERENCE_FT:
        yield (
            "The NCHRP 117 method has the level fall as it does low over soft ground. Over hard ground or on an upper "
            "floor it falls more slowly, so the level is likely too low. The RDG methods allow for that."
        )


class Worksheet117(HourlyMethod):
    accuracy = (
        "Against 270 recordings in Kentucky, the NCHRP 117 worksheet was off by 4.8 dB on average and 13 dB at most, "
        "and mostly too high.",
        "Its vehicles are those of 1971, and its curve for L10 − L50 is a reconstruction.",
    )

    def levels(self, element: Element, setting: Setting) -> Levels:
        lines = element_lines(element, setting)
        return Levels(total_level(lines, "l10"), total_level(lines, "l50"))

    def warnings(self, element: Element, setting: Setting) -> Iterator[str]:
        yield from shielding_warnings(element, setting)
        yield from ground_warnings(element, setting)
        for flow in flows(element):
            if flow.is_heard and flow.parameter_a(element.equivalent_ft) < SPREAD_FROM_A:
                yield (
                    f"There are too few {flow.vehicle.lower()} for the curve of line 10, which starts at A = "
                    f"{SPREAD_FROM_A}, so their L10 is less certain."
                )
        if abs(change := correction_db(element)) > AVERAGE_ERROR_DB:
            yield (
                f"By Kentucky's measurements, the uncorrected worksheet is about {abs(change):.0f} dB too "
                f"{'high' if change < 0 else 'low'} at this distance, speed and flow of trucks."
            )
        steps = FRAMEWORK["nchrp_117"].steps(element, setting)
        adjusted, plain = total_level(steps, "l10"), total_level(steps, "unadjusted_l10")
        if adjusted is not None and plain is not None and abs(adjusted - plain) >= DOUBTFUL_DB:
            yield Sentence(
                "The NCHRP 117 charts treat gaps in traffic as if heard from ", feet(REFERENCE_FT),
                f". By Anderson's Eq. 2, that makes L10 about {level_text(abs(adjusted - plain))} dB too "
                f"{'high' if adjusted > plain else 'low'} for traffic this light at this distance.",
            )  # fmt: skip

    def worksheet(self, site: L10Site) -> Worksheet:
        elements, width = site.elements, len(VEHICLES)
        pairs = [element_lines(element, site.setting) for element in elements]
        lines = [column for pair in pairs for column in pair]
        l50s, l10s = [total_level(pair, "l50") for pair in pairs], [total_level(pair, "l10") for pair in pairs]
        l50, l10 = add_levels(l50s), add_levels(l10s)
        traffic = [flow for element in elements for flow in flows(element)]
        equivalents_ft = [element.equivalent_ft for element in elements]
        has_barrier = any(element.barrier for element in elements)
        rows = [
            Row("a", "Type of element", "", "Fig. A5", in_each_column([_type(it) for it in elements], width)),
            Row("b", "Volume in the hour, V", "vehicles", "Given", [flow.per_hour for flow in traffic]),
            Row("c", "Speed, S", "mph", "Given", [flow.speed_mph for flow in traffic]),
            Row("d", "Near lane, DN", "ft", "Given", in_each_column([it.near_lane_ft for it in elements], width)),
            Row("e", "Equivalent lane, DE", "ft", "Fig. A8", in_each_column(equivalents_ft, width)),
            Row("1", "Reference L50 at 100 ft", "dB", "Figs. A2, A3", row_values(lines, "reference_l50")),
            Row("2", "Distance adjustment", "dB", "Fig. A4", row_values(lines, "distance")),
            Row("3", "Element adjustment", "dB", "Figs. A6, A7", row_values(lines, "element")),
            Row("4", "Gradient adjustment", "dB", "Table A2", row_values(lines, "gradient")),
            *(_barrier_rows(lines) if has_barrier else ()),
            Row("5", "Vertical adjustment", "dB", "Fig. A9", row_values(lines, "vertical")),
            Row("6", "Surface adjustment", "dB", "Findings", row_values(lines, "surface")),
            Row("7a", "Shielding by barriers", "dB", "Fig. A10", row_values(lines, "barrier")),
            Row("7b", "Shielding by structures and plantings", "dB", "III F, G", row_values(lines, "structures")),
            Row("8", "Total adjustment", "dB", "2 to 7", row_values(lines, "adjustment")),
            Row("9", "L50 at the observer", "dB", "1 + 8", row_values(lines, "l50")),
            Row("9a", "A = V × DE / S", "", "Fig. A11", row_values(lines, "parameter_a")),
            Row("10", "L10 − L50 adjustment", "dB", "Fig. A11", row_values(lines, "spread")),
            Row("11", "Interrupted adjustment", "dB", "Table A3", row_values(lines, "interrupted")),
            Row("12", "L10 at the observer", "dB", "9 + 10 + 11", row_values(lines, "l10")),
            Row("13", "Element total, L50", "dB", "9 added", by_element(l50s, width)),
            Row("13", "Element total, L10", "dB", "12 added", by_element(l10s, width)),
            Row("14", "Grand total, L50", "dB", "13 added", [l50]),
            Row("14", "Grand total, L10", "dB", "13 added", [l10], total=True),
            Row("15", "L10 − L50", "dB", "Line 14", [shifted(l10, -(l50 or 0))]),
        ]
        notes = [NOTES, *([SHIELDING_NOTE] if has_barrier else []), *totals_notes(site)]
        return Worksheet("NCHRP 117 worksheet", "Kentucky report, Table A1", column_titles(site, VEHICLES), rows, notes)


def _type(element: Element) -> str:
    if element.extent:
        return TYPES[element.extent]
    return TYPES["infinite"] if element.segment_angle_deg == WHOLE_ROAD_DEG else "Segment"


def _barrier_rows(lines: list[Lines | None]) -> list[Row]:
    effects = [column.barrier_effect if column and column.barrier_effect.whole_db else None for column in lines]
    detours: list[Value] = row_values(effects, "path_difference_ft")
    return [
        Row("4a", "Path difference over the edge, δ", "ft", "EPA Fig. C-1", detours),
        Row("4b", "Attenuation at full length", "dB", "EPA App. A", row_values(effects, "whole_db")),
        Row("4c", "Less, for a short barrier", "dB", "III E", row_values(effects, "deduction_db")),
    ]
