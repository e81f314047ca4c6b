"""Anderson's five methods side by side: line by line as in his Tables 1 to 3, and against distance."""

from collections.abc import Iterator

from calc_engine.common.source import Setting
from calc_engine.common.text import level_text, list_text
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.l10 import Element, L10Result, L10Site, level
from calc_engine.l10.anderson import FRAMEWORK
from calc_engine.l10.flows import AUTOS, MEDIUM_TRUCKS, TRUCKS
from calc_engine.l10.method import row_values
from calc_engine.sources.correction import ANDERSON_TITLES
from noiseapp.reports.blocks import Block, Figure, Paragraph
from noiseapp.reports.charts.plot import LevelPlot
from noiseapp.reports.charts.svg import ACCENT, INK, MUTED
from noiseapp.reports.l10.elements import MOST_SHOWN, loudest_elements
from noiseapp.reports.units import Units
from noiseapp.reports.worksheets import worksheet_tables

POINTS = 40
RANGE_FT = (25, 1000)  # of Anderson's three examples
RUST = "#8a3b12"
STROKES = {
    "nchrp_117": (INK, "2 3"), "tsc": (RUST, "none"), "tsc_nomograph": (RUST, "7 4"), "rdg": (ACCENT, "none"),
    "rdg_nomograph": (ACCENT, "7 4"),
}  # fmt: skip
LINES = (
    ("4a", "V × D / S", "", "Fig. 3", "parameter_a"),
    ("5", "emission level", "dB", "Fig. 1", "emission"),
    ("6", "Leq at 50 ft", "dB", "Eq. 1", "leq_at_50_ft"),
    ("7", "Leq at D", "dB", "Fig. 2", "leq"),
    ("8a", "L10 at D", "dB", "Fig. 3", "unadjusted_l10"),
    ("8b", "L10, adjusted", "dB", "Eq. 2", "l10"),
)


def anderson_blocks(site: L10Site, result: L10Result, units: Units) -> Iterator[Block]:
    shown = loudest_elements(site, "rdg")
    if result.difference is None or not shown:
        return
    yield Paragraph(result.difference)
    yield _distance_chart(site.model_copy(update={"correction": None}), units)
    for name, element in shown:
        yield from worksheet_tables(_side_by_side(element, site.setting), name)
    if len(site.elements) > MOST_SHOWN:
        yield Paragraph(f"Only the {MOST_SHOWN} loudest elements are set side by side. The worksheets hold them all.")


def _side_by_side(element: Element, setting: Setting) -> Worksheet:
    methods = FRAMEWORK.values()
    flows = [{flow.vehicle: flow for flow in method.flows(element)} for method in methods]
    steps = [dict(zip(its, m.steps(element, setting), strict=True)) for its, m in zip(flows, methods, strict=True)]
    rows = [Row("3", "Distance, D", "ft", "DE", [element.equivalent_ft])]
    for vehicle in (AUTOS, MEDIUM_TRUCKS, TRUCKS):
        columns = [its.get(vehicle) for its in steps]
        if any(columns):
            traffic = [its.get(vehicle) for its in flows]
            rows.append(Row("1", f"{vehicle}: volume, V", "vehicles", "Given", row_values(traffic, "per_hour")))
            rows.append(Row("2", f"{vehicle}: speed, S", "mph", "Given", row_values(traffic, "speed_mph")))
            for line, words, unit, reference, name in LINES:
                values = row_values(columns, name)
                if line == "8b":
                    values = [it if m.model.ad_hoc else None for it, m in zip(values, methods, strict=True)]
                rows.append(Row(line, f"{vehicle}: {words}", unit, reference, values))
    rows.sort(key=lambda row: row.line)
    totals = [method.levels(element, setting).level for method in methods]
    rows.append(Row("8c", "Element L10", "dB", "Added", totals, total=True))
    notes = ["Only the RDG has medium trucks. The other methods count them as trucks."]
    titles = [ANDERSON_TITLES[key] for key in FRAMEWORK]
    reference = "Anderson, Tables 1 to 3"
    return Worksheet(
        "Five methods side by side", reference, titles, rows, notes if element.medium_trucks_per_hour else []
    )


def _distance_chart(site: L10Site, units: Units) -> Figure:
    """The observer moves toward or away from every element by the same amount."""
    site_ft = min(element.near_lane_ft for element in site.elements)
    nearest, farthest = max(1, min(RANGE_FT[0], site_ft / 1.5)), max(RANGE_FT[1], 1.3 * site_ft)
    distances = [nearest * (farthest / nearest) ** (point / POINTS) for point in range(POINTS + 1)]

    def moved(feet: float) -> L10Site:
        elements = [it.model_copy(update={"near_lane_ft": it.near_lane_ft - site_ft + feet}) for it in site.elements]
        return site.model_copy(update={"elements": elements})

    places = [moved(feet) for feet in distances]
    curves = {key: [level(place, key) or 0 for place in places] for key in FRAMEWORK}
    here = {key: level(site, key) or 0 for key in FRAMEWORK}

    def draw(width: int) -> str:
        plot = LevelPlot(width, [l10 for curve in curves.values() for l10 in curve], "L10")
        x = plot.distance_axis(nearest, farthest, units, "Distance to the nearest lane")
        plot.line([(x(site_ft), plot.top), (x(site_ft), plot.bottom)], MUTED)
        plot.text(max(x(site_ft), 64), plot.top - 6, "Site", "middle", bold=True)
        across, top = 3 if width > 500 else 2, plot.height + 14
        for index, (key, (colour, dash)) in enumerate(STROKES.items()):
            plot.line([(x(d), plot.y(l10)) for d, l10 in zip(distances, curves[key], strict=True)], colour, 2, dash)
            plot.dot(x(site_ft), plot.y(here[key]), 3.5, colour)
            left, y = plot.left + index % across * (width - plot.left) / across, top + index // across * 18
            plot.line([(left, y - 4), (left + 26, y - 4)], colour, 2, dash)
            plot.text(left + 32, y, ANDERSON_TITLES[key], size=13)
            plot.height = y + 6
        return str(plot)

    at_site = list_text([f"{level_text(l10)} dB by {ANDERSON_TITLES[key]}" for key, l10 in here.items()])
    caption = "L10 against distance, with every element endless and open, and with no correction."
    if len(site.elements) > 1:
        caption += " The observer moves the same way from all elements, as if they were parallel."
    return Figure.drawn(draw, f"L10 against distance by five methods. At the site it is {at_site}.", caption)
