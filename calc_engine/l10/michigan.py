"""Michigan's quick method for city streets: the NCHRP 117 worksheet for autos alone, and two rules."""

from collections.abc import Iterator
from typing import NamedTuple

from calc_engine.common.decibels import add_levels
from calc_engine.common.sentence import Quantity, Sentence, feet
from calc_engine.common.source import Setting
from calc_engine.common.text import list_text, number_text
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.l10.document import Element, L10Site
from calc_engine.l10.flows import AUTOS, Flow, interpolate
from calc_engine.l10.lines import GRADE_DB, class_lines
from calc_engine.l10.method import HourlyMethod, Levels, row_values
from calc_engine.l10.shielding import shielding_warnings
from calc_engine.l10.worksheet_117 import ground_warnings

AUTOS_PER_VEHICLE = 1.14  # the curves have 1 % trucks, each worth 15 cars
TRUCKS_DB = ((1, 0), (5, 3), (10, 6))  # by percent of the flow (captions of Figs. 1 to 4)
INTERSECTION_FT, INTERSECTION_DB = 300, 2
DISTANCES_FT, SPEEDS_MPH, LANES, FLOWS = (15, 30, 45, 60, 75), (20, 30, 40, 50), (2, 3, 4, 5), (600, 3000)
NOTE = (
    "Line 6 is line 12 of the NCHRP 117 worksheet for 1.14 Q autos on an open, level, endless road. Line 7 is 0, 3 and "
    "6 dB at 1, 5 and 10% trucks, straight between and level beyond. Line 9 is not in Michigan's report: it is lines "
    "3 and 5 to 7 of that worksheet, for autos."
)


class _Lines(NamedTuple):
    curve: float
    trucks: float
    intersection: float
    others: float

    @property
    def l10(self) -> float:
        return self.curve + self.trucks + self.intersection + self.others


def truck_pct(element: Element) -> float:
    return 100 * (element.all_trucks_per_hour / element.vehicles_per_hour) if element.vehicles_per_hour else 0


def _is_near_intersection(element: Element) -> bool:
    """Interrupted flow means that there is one. Where its distance is not given, it is taken to be near."""
    return element.interrupted if element.intersection_ft is None else element.intersection_ft <= INTERSECTION_FT


def _lines(element: Element, setting: Setting) -> _Lines | None:
    flow = Flow(AUTOS, AUTOS_PER_VEHICLE * element.vehicles_per_hour, element.auto_speed_mph)
    if (lines := class_lines(flow, element, setting)) is None:
        return None
    return _Lines(
        lines.reference_l50 + lines.distance + lines.spread,
        interpolate(TRUCKS_DB, truck_pct(element)),
        INTERSECTION_DB if _is_near_intersection(element) else 0,
        lines.adjustment - lines.distance,
    )


def curve_l10(near_lane_ft: float, lanes: int, vehicles_per_hour: float, speed_mph: float) -> float | None:
    """A point on the curves of Figs. 1 to 4."""
    street = Element(
        near_lane_ft=near_lane_ft, lanes=lanes, autos_per_hour=0, trucks_per_hour=0, auto_speed_mph=speed_mph,
        truck_speed_mph=speed_mph,
    ).model_copy(update={"autos_per_hour": vehicles_per_hour})  # fmt: skip
    lines = _lines(street, Setting("soft", 5))
    return None if lines is None else lines.curve


class Michigan(HourlyMethod):
    accuracy = (
        "Michigan's report states no accuracy. Its curves are computed by the NCHRP 117 method for a first estimate, "
        "and ours are a reconstruction that cannot be checked against them, since the report prints no levels.",
    )

    def levels(self, element: Element, setting: Setting) -> Levels:
        lines = _lines(element, setting)
        return Levels(None if lines is None else lines.l10)

    def warnings(self, element: Element, setting: Setting) -> Iterator[str]:
        outside = [
            Sentence(Quantity(value, unit), " (not ", Quantity(least, end_unit), " to ", Quantity(most, end_unit), ")")
            for value, unit, least, most, end_unit in (
                (element.near_lane_ft, "ft", DISTANCES_FT[0], DISTANCES_FT[-1], "ft"),
                (element.vehicles_per_hour, "vehicles an hour", FLOWS[0], FLOWS[1], ""),
                (element.auto_speed_mph, "mph", SPEEDS_MPH[0], SPEEDS_MPH[-1], ""),
                (element.lanes, "lanes" if element.lanes > 1 else "lane", LANES[0], LANES[-1], ""),
            )
            if not least <= value <= most
        ]
        if outside:
            yield "It is outside Michigan's curves, at " + list_text(outside) + ", so the level is less certain."
        if truck_pct(element) > TRUCKS_DB[-1][0]:
            yield (
                f"Trucks are {number_text(truck_pct(element), 1)}% of the flow, and Michigan's method adds nothing for "
                f"those beyond {TRUCKS_DB[-1][0]}%, so the level is likely too low."
            )
        if element.interrupted and element.intersection_ft is None:
            yield Sentence(
                "The flow is interrupted, so the signal or stop sign is taken to be within ", feet(INTERSECTION_FT), "."
            )
        if element.all_trucks_per_hour and GRADE_DB(abs(element.grade_pct)):
            yield "Michigan's method leaves out the grade, which makes trucks louder."
        if element.all_trucks_per_hour and element.barrier:
            yield (
                "Michigan's method is for open streets. Here it shields trucks as if they were as low as autos, so "
                "the level is likely too low."
            )
        yield from shielding_warnings(element, setting)
        yield from ground_warnings(element, setting)

    def worksheet(self, site: L10Site) -> Worksheet:
        elements = site.elements
        lines = [_lines(element, site.setting) for element in elements]
        rows = [
            Row("1", "Near lane, DN", "ft", "Given", [it.near_lane_ft for it in elements]),
            Row("2", "Flow in the hour, Q", "vehicles", "Given", [it.vehicles_per_hour for it in elements]),
            Row("3", "Speed of autos, S", "mph", "Given", [it.auto_speed_mph for it in elements]),
            Row("4", "Lanes, P", "", "Given", [it.lanes for it in elements]),
            Row("5", "Trucks, T", "%", "Given", [truck_pct(it) for it in elements]),
            Row("6", "L10 from the curves", "dB", "Figs. 1 to 4", row_values(lines, "curve")),
            Row("7", "For trucks", "dB", "Figs. 1 to 4", row_values(lines, "trucks")),
            Row("8", "For an intersection within 300 ft", "dB", "Figs. 1 to 4", row_values(lines, "intersection")),
            Row("9", "For angle, surface and shielding", "dB", "Table A1", row_values(lines, "others")),
            Row("10", "Element L10", "dB", "6 to 9", row_values(lines, "l10")),
            Row("11", "Total L10", "dB", "Appendix", [add_levels(row_values(lines, "l10"))], total=True),
        ]
        return Worksheet("Michigan's quick method", "Michigan report, Figs. 1 to 4", site.element_names(), rows, [NOTE])
