"""Michigan's curves of L10 against flow (Figs. 1 to 4), drawn again."""

import math
from collections.abc import Iterator, Sequence

from calc_engine.common.text import amount_text, level_text, list_text, number_text, plural
from calc_engine.l10 import Element, L10Site
from calc_engine.l10.michigan import DISTANCES_FT, FLOWS, LANES, SPEEDS_MPH, curve_l10
from noiseapp.reports.blocks import Block, Figure, Paragraph
from noiseapp.reports.charts.plot import LevelPlot
from noiseapp.reports.charts.svg import ACCENT, INK, MUTED, RULE, Drawing, Point, linear, logarithmic, text_width
from noiseapp.reports.l10.elements import MOST_SHOWN, loudest_elements
from noiseapp.reports.units import Units

POINTS = 12
PANEL_PX, PANEL_DB = 190, (55, 85)
FLOW_TITLE = "Vehicles an hour"


def michigan_blocks(site: L10Site, units: Units) -> Iterator[Block]:
    for name, element in loudest_elements(site, "michigan"):
        yield _site_chart(name, element, units)
    if len(site.elements) > MOST_SHOWN:
        yield Paragraph(f"Only the {MOST_SHOWN} loudest elements are charted.")
    distances = list_text([_length(feet, units) for feet in DISTANCES_FT])
    yield Paragraph("The curves for 2 to 5 lanes", "subheading")
    yield Paragraph(
        f"From top to bottom, the curves of each panel are for {distances} from the middle of the near lane. They are "
        "for 1% trucks, and are computed as Michigan describes, not traced from its figures.",
        "note",
    )
    yield from (_panels(lanes, units) for lanes in LANES)


def _length(feet: float, units: Units) -> str:
    return f"{number_text(feet * units.per_foot, 1)} {units.symbol}"


def _curve(feet: float, lanes: int, speed_mph: float, flows: Sequence[float] = FLOWS) -> list[Point]:
    steps = [flows[0] * (flows[1] / flows[0]) ** (point / POINTS) for point in range(POINTS + 1)]
    return [(flow, l10) for flow in steps if (l10 := curve_l10(feet, lanes, flow, speed_mph)) is not None]


def _site_chart(name: str, element: Element, units: Units) -> Figure:
    """The curves for the element's own lanes and speed, and one more through the site."""
    lanes, speed, flow = element.lanes, element.auto_speed_mph, element.vehicles_per_hour
    flows = min(FLOWS[0], flow / 1.1), max(FLOWS[1], flow * 1.1)
    curves = {feet: _curve(feet, lanes, speed) for feet in DISTANCES_FT}
    own = _curve(element.near_lane_ft, lanes, speed, flows)
    here = curve_l10(element.near_lane_ft, lanes, flow, speed) or 0

    def draw(width: int) -> str:
        plot = LevelPlot(width, [l10 for curve in (*curves.values(), own) for _, l10 in curve], "L10")
        x = logarithmic(flows[0], flows[1], plot.left, plot.right - 46)
        ticks = [digit * 10**power for power in range(6) for digit in (1, 2, 3, 6)]
        plot.axis(x, [(tick, number_text(tick)) for tick in ticks if flows[0] <= tick <= flows[1]], FLOW_TITLE)
        free_from = -math.inf
        for feet, curve in curves.items():
            plot.line([(x(q), plot.y(l10)) for q, l10 in curve], MUTED, 1.2)
            free_from = max(plot.y(curve[-1][1]) + 4, free_from + 11)
            plot.text(x(FLOWS[1]) + 4, free_from, _length(feet, units), fill=MUTED, size=12)
        plot.line([(x(q), plot.y(l10)) for q, l10 in own], ACCENT, 2.5, "6 3")
        plot.key([(f"At {_length(element.near_lane_ft, units)}", ACCENT, "6 3")])
        at, words = x(flow), f"Site, {level_text(here)} dB"
        half = text_width(words) / 2 + 3
        middle = min(max(at, plot.left + half), plot.right - 46 - half)
        plot.box(middle - half, plot.y(here) - 27, middle + half, plot.y(here) - 9, "#fff")  # curves pass behind it
        plot.text(middle, plot.y(here) - 13, words, "middle", bold=True)
        plot.dot(at, plot.y(here), 5.5, INK)
        return str(plot)

    caption = (
        f"{name}: Michigan's curves for {lanes} {plural('lane', lanes)} at {amount_text(speed, 'mph')}. The site, at "
        f"{number_text(flow, 0)} vehicles an hour, reads {level_text(here)} dB (line 6), before lines 7 to 9 are added."
    )
    return Figure.drawn(draw, f"L10 against flow. {caption}", caption)


def _panels(lanes: int, units: Units) -> Figure:
    """One of the report's four figures, with a panel for each speed."""
    curves = {speed: [_curve(feet, lanes, speed) for feet in DISTANCES_FT] for speed in SPEEDS_MPH}

    def draw(width: int) -> str:
        across = len(SPEEDS_MPH) if width > 500 else 2
        drawing = Drawing(width, PANEL_PX * len(SPEEDS_MPH) / across)
        for index, speed in enumerate(SPEEDS_MPH):
            corner = index % across * width / across, index // across * PANEL_PX
            _panel(drawing, corner, width / across, f"{lanes} lanes, {speed} mph", curves[speed])
        return str(drawing)

    levels = [l10 for family in curves.values() for curve in family for _, l10 in curve]
    description = (
        f"L10 against flow on {lanes} lanes, from {level_text(min(levels))} dB at {SPEEDS_MPH[0]} mph, "
        f"{_length(DISTANCES_FT[-1], units)} and {FLOWS[0]} vehicles an hour to {level_text(max(levels))} dB at "
        f"{SPEEDS_MPH[-1]} mph, {_length(DISTANCES_FT[0], units)} and {FLOWS[1]:,} vehicles an hour."
    )
    return Figure.drawn(draw, description, f"L10 in dB, for {lanes} lanes.")


def _panel(drawing: Drawing, corner: Point, width: float, title: str, curves: list[list[Point]]) -> None:
    left, right, top, bottom = corner[0] + 22, corner[0] + width - 18, corner[1] + 24, corner[1] + PANEL_PX - 36
    x, y = logarithmic(*FLOWS, left, right), linear(*PANEL_DB, bottom, top)
    drawing.text((left + right) / 2, top - 10, title, "middle", INK, 13, bold=True)
    for level in range(PANEL_DB[0], PANEL_DB[1] + 1, 5):
        drawing.line([(left, y(level)), (right, y(level))], RULE)
        drawing.text(left - 4, y(level) + 4, str(level), "end", MUTED, 12)
    for flow in (600, 1000, 1500, 2000, 3000):
        drawing.line([(x(flow), top), (x(flow), bottom)], RULE)
    for flow in (600, 1500, 3000):
        drawing.text(x(flow), bottom + 15, number_text(flow), "middle", MUTED, 12)
    drawing.text((left + right) / 2, bottom + 30, FLOW_TITLE, "middle", MUTED, 12)
    for curve in curves:
        drawing.line([(x(flow), y(l10)) for flow, l10 in curve], ACCENT, 1.3)
