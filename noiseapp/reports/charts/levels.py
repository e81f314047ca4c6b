"""Several levels on one scale, against a limit."""

import math
from collections.abc import Sequence

from calc_engine.common.text import level_text
from calc_engine.criteria.limits import Limit
from noiseapp.reports.bands import band_colour
from noiseapp.reports.blocks import Figure
from noiseapp.reports.charts.plot import band_range
from noiseapp.reports.charts.svg import INK, MUTED, RULE, Drawing, linear, shortened, text_width

ROW_PX, TOP_PX = 38, 22


def levels_chart(named: Sequence[tuple[str, float]], limit: Limit) -> Figure:
    """Dots and not bars, since a scale of decibels has no natural zero."""
    lowest_db, highest_db = band_range([limit.level, *(level for _, level in named)])

    def draw(width: int) -> str:
        bottom = TOP_PX + ROW_PX * len(named)
        drawing, x = Drawing(width, bottom + 22), linear(lowest_db, highest_db, 8, width - 64)
        for tick in range(lowest_db, highest_db + 1, 5 * math.ceil((highest_db - lowest_db) / 50)):
            drawing.text(x(tick), bottom + 17, str(tick), "middle", MUTED, 13)
        words = f"Limit, {limit.amount}"
        drawing.text(max(x(limit.level), text_width(words, 13) * 0.55), 13, words, "middle", size=13, bold=True)
        for row, (name, level) in enumerate(named):
            y = TOP_PX + ROW_PX * row + 26
            drawing.text(0, y - 12, shortened(name, width))
            for band in range(lowest_db, highest_db, 5):
                drawing.box(x(band), y - 6, x(band + 5), y + 6, band_colour(band + 5), opacity=0.6)
            drawing.box(x(lowest_db), y - 6, x(highest_db), y + 6, "none", stroke=RULE)
            drawing.line([(x(limit.level), y - 9), (x(limit.level), y + 9)], INK, 2)
            drawing.dot(x(level), y, 7, INK)
            drawing.text(width, y + 5, f"{level_text(level)} dB", "end", bold=True)
        return str(drawing)

    words = "; ".join(f"{name}, {level_text(level)} dB" for name, level in named)
    return Figure.drawn(draw, f"Levels against {limit.label}: {words}.")
