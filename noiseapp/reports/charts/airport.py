"""The screening contours around one end of a runway, with the site among them."""

from calc_engine.criteria.hud import ACCEPTABLE_DB
from calc_engine.sources.airport import AirportScreening
from noiseapp.reports.bands import band_colour
from noiseapp.reports.blocks import Figure
from noiseapp.reports.charts.svg import INK, MUTED, Drawing, text_width
from noiseapp.reports.units import Units

CONTOURS_DB = (60, 65, 70, 75)
RUNWAY_PX, MOST_HALF_PX, TOP_PX = 50, 90, 40


def airport_chart(airport: AirportScreening, units: Units) -> Figure:
    contours = {level: airport.contour(level) for level in CONTOURS_DB}
    outer = contours[CONTOURS_DB[0]]
    long_ft, wide_ft = max(outer.end_ft, airport.beyond_end_ft), max(outer.side_ft, airport.offset_ft)

    def draw(width: int) -> str:
        scale = min((width - RUNWAY_PX - 16) / long_ft, MOST_HALF_PX / wide_ft)
        axis = TOP_PX + wide_ft * scale
        drawing, key_x = Drawing(width, round(axis + outer.side_ft * scale + 24)), 0.0
        for level, (side_ft, end_ft) in contours.items():
            side, colour = side_ft * scale, band_colour(level + 5)
            upper = [(0, axis - side), (RUNWAY_PX, axis - side), (RUNWAY_PX + end_ft * scale, axis)]
            outline = [*upper, (RUNWAY_PX, axis + side), (0, axis + side)]
            drawing.shape(outline, colour)
            drawing.line(outline, MUTED, 0.7)
            drawing.box(key_x + 1, 2, key_x + 13, 14, colour, stroke=MUTED, stroke_width=0.5)
            drawing.text(key_x + 17, 13, text := f"{level}+ dB", fill=MUTED, size=13)
            key_x += 30 + text_width(text, 13)
        drawing.line([(RUNWAY_PX, axis), (width, axis)], INK, 0.7, "6 4")
        drawing.box(0, axis - 2.5, RUNWAY_PX, axis + 2.5, INK)
        drawing.text(0, drawing.height - 5, "Runway’s end, and its line", fill=MUTED, size=13)
        x = RUNWAY_PX + airport.beyond_end_ft * scale if airport.beyond_end_ft else RUNWAY_PX / 2
        drawing.dot(x, y := axis - airport.offset_ft * scale, 5.5, INK)
        drawing.text(x, y - 9, "Site", "middle", bold=True)
        return str(drawing)

    def rough_length(feet: float) -> str:
        return f"{float(f'{feet * units.per_foot:.2g}'):,.0f} {units.symbol}"

    sizes = [
        f"The {level} dB contour lies {rough_length(it.side_ft)} to each side of the runway, and reaches "
        f"{rough_length(it.end_ft)} past its end."
        for level, it in contours.items()
    ]
    caption = f"Estimated contours, seen from above and to scale. {sizes[CONTOURS_DB.index(ACCEPTABLE_DB)]}"
    return Figure.drawn(draw, " ".join(sizes), caption)
