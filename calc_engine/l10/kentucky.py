"""The NCHRP 117 worksheet with the correction that Kentucky fitted to its measurements (Fig. 7 and App. E)."""

from collections.abc import Iterator

from calc_engine.common.decibels import add_levels, shifted
from calc_engine.common.sentence import Quantity, Sentence
from calc_engine.common.source import Setting
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.l10.document import Element, L10Site
from calc_engine.l10.method import Levels, by_element
from calc_engine.l10.nomograph import DISTANCE_FT, SPEED_MPH, TRUCKS_PER_HOUR, clamp, correction_db
from calc_engine.l10.shielding import shielding_warnings
from calc_engine.l10.worksheet_117 import VEHICLES, Worksheet117, ground_warnings

NOTE = (
    "The nomograph is lost. Unless it was read from a copy, line 16 is our approximation: −10 + 0.175 (S − 30) + "
    "(T − 25)/75 + 0.011 (DN − 50), with the autos' speed S held to 30–70, T trucks an hour to 0–450 and DN to 50–500."
)


class Kentucky(Worksheet117):
    accuracy = (
        "Kentucky's nomograph cut the average error from 4.8 to 1.9 dB, on the recordings of 1973 that it was fitted "
        "to. Our approximation of it meets the one printed example, and has not been tested against measurements.",
        "The recordings were all made beside level roads in the open.",
    )

    def levels(self, element: Element, setting: Setting) -> Levels:
        l10, l50 = super().levels(element, setting)
        return Levels(shifted(l10, correction_db(element)), shifted(l50, correction_db(element)))

    def warnings(self, element: Element, setting: Setting) -> Iterator[str]:
        yield from shielding_warnings(element, setting)
        yield from ground_warnings(element, setting)
        if element.nomograph_db is not None:
            return
        for what, value, (least, most), unit in (
            ("The distance", element.near_lane_ft, DISTANCE_FT, "ft"),
            ("The autos' speed", element.auto_speed_mph, SPEED_MPH, "mph"),
            ("The flow of trucks", element.all_trucks_per_hour, TRUCKS_PER_HOUR, "an hour"),
        ):
            if not least <= value <= most:
                yield Sentence(
                    f"{what} is ", Quantity(value, unit), ", beyond what Kentucky's correction covers, so the "
                    "correction is that for ", Quantity(clamp(value, (least, most)), unit), ".",
                )  # fmt: skip

    def worksheet(self, site: L10Site) -> Worksheet:
        sheet, width = super().worksheet(site), len(VEHICLES)
        read = [element.nomograph_db is not None for element in site.elements]
        changes = by_element([correction_db(element) for element in site.elements], width)
        levels = [self.levels(element, site.setting).level for element in site.elements]
        how = " (as read)" if all(read) else "" if any(read) else " (approximated)"
        rows = [Row("16", f"Kentucky's correction{how}", "dB", "Fig. 7", changes)]
        if not how:
            origins = by_element(["As read" if it else "Approx." for it in read], width)
            rows.append(Row("16a", "Read, or approximated", "", "App. E", origins))
        rows += [
            Row("17", "Element L10, corrected", "dB", "13 + 16", by_element(levels, width)),
            Row("18", "L10 with Kentucky's correction", "dB", "17 added", [add_levels(levels)], total=True),
        ]
        title, reference = "NCHRP 117 worksheet, with Kentucky's correction", f"{sheet.reference} and App. E"
        return Worksheet(title, reference, sheet.columns, sheet.rows + rows, [*sheet.notes, NOTE])
