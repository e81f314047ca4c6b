"""The level on HUD's scale, and the parts that every gauge has."""

from collections.abc import Callable

from calc_engine.common.text import level_text
from calc_engine.criteria.hud import ACCEPTABLE_DB, UNACCEPTABLE_DB, hud_verdict
from noiseapp.reports.bands import band_colour
from noiseapp.reports.blocks import Figure
from noiseapp.reports.charts.svg import INK, MUTED, Drawing, linear, text_width

LOWEST_DB, HIGHEST_DB = 50, 85


def gauge_chart(ldn: float) -> Figure:
    description = (
        f"A gauge with {level_text(ldn)} dB marked as {hud_verdict(ldn).label.lower()}. Up to {ACCEPTABLE_DB} dB is "
        f"acceptable, up to {UNACCEPTABLE_DB} dB normally unacceptable, and above that unacceptable."
    )
    return Figure.drawn(lambda width: _draw(ldn, width), description)


def _draw(ldn: float, width: int) -> str:
    x = linear(LOWEST_DB, HIGHEST_DB, 8, width - 8)
    zones = [(LOWEST_DB, ACCEPTABLE_DB), (ACCEPTABLE_DB, UNACCEPTABLE_DB), (UNACCEPTABLE_DB, HIGHEST_DB)]
    wraps = text_width(hud_verdict(UNACCEPTABLE_DB).label) > x(UNACCEPTABLE_DB) - x(ACCEPTABLE_DB)
    drawing = Drawing(width, 108 if wraps else 94)
    draw_bands(drawing, x, LOWEST_DB, HIGHEST_DB)
    for level in range(LOWEST_DB, HIGHEST_DB + 1, 5):
        limit = level in (ACCEPTABLE_DB, UNACCEPTABLE_DB)
        drawing.text(x(level), 66, str(level), "middle", INK if limit else MUTED, 13, bold=limit)
        if limit:
            drawing.line([(x(level), 30), (x(level), 54)], width=1.5)
            drawing.line([(x(level), 72), (x(level), drawing.height - 2)], MUTED)
    for from_db, to_db in zones:
        label = hud_verdict(to_db).label
        ours = label == hud_verdict(ldn).label
        for row, words in enumerate(label.split() if wraps else [label]):
            drawing.text(x((from_db + to_db) / 2), 86 + 15 * row, words, "middle", INK if ours else MUTED, bold=ours)
    draw_pointer(drawing, x(min(max(ldn, LOWEST_DB), HIGHEST_DB)), ldn)
    return str(drawing)


def draw_bands(drawing: Drawing, x: Callable[[float], float], low_db: int, high_db: int) -> None:
    for level in range(low_db, high_db, 5):
        drawing.box(x(level), 30, x(level + 5), 50, band_colour(level + 5))
    drawing.box(x(low_db), 30, x(high_db), 50, "none", stroke=MUTED, stroke_width=0.5)


def draw_pointer(drawing: Drawing, at: float, level: float) -> None:
    drawing.shape([(at - 7, 19), (at + 7, 19), (at, 30)], INK)
    drawing.line([(at, 30), (at, 50)], "#fff", 4)
    drawing.line([(at, 28), (at, 50)], INK, 2)
    drawing.text(at, 14, f"{level_text(level)} dB", "middle", bold=True)
