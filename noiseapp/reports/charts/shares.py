"""Each source's and each vehicle class's share of the sound, as bars."""

from typing import NamedTuple

from calc_engine import Assessment
from calc_engine.common.decibels import add_levels, share_pct
from calc_engine.common.text import level_text
from noiseapp.reports.blocks import Figure
from noiseapp.reports.charts.svg import ACCENT, INK, MUTED, PALE_ACCENT, RULE, Drawing, linear, shortened

MOST_SOURCES = 6
MOST_COMPONENTS = 5
ROW_PX = 22


class Bar(NamedTuple):
    name: str
    ldn: float | None
    share_pct: float
    is_source: bool

    @property
    def share_text(self) -> str:
        return "<1%" if self.share_pct < 0.5 else f"{self.share_pct:.0f}%"


def shares_chart(assessment: Assessment) -> Figure:
    def bar(name: str, ldn: float | None, is_source: bool) -> Bar:
        return Bar(name, ldn, share_pct(ldn, assessment.ldn), is_source)

    heard = sorted((result for result in assessment.heard if result.ldn is not None), key=lambda r: -(r.ldn or 0))
    bars = []
    for result in heard[:MOST_SOURCES]:
        bars.append(bar(result.name, result.ldn, True))
        parts = sorted(result.components, key=lambda part: -part.ldn)
        bars += [bar(part.name, part.ldn, False) for part in parts[:MOST_COMPONENTS]]
        if rest := parts[MOST_COMPONENTS:]:
            bars.append(bar(f"{len(rest)} more", add_levels(part.ldn for part in rest), False))
    if quieter := heard[MOST_SOURCES:]:
        bars.append(bar(f"{len(quieter)} more", add_levels(result.ldn for result in quieter), True))
    description = "Shares of the sound: " + "; ".join(f"{b.name}, {level_text(b.ldn)} dB, {b.share_text}" for b in bars)
    caption = "Bars show each one's share of the sound energy. Decibels do not add up as ordinary numbers do."
    return Figure.drawn(lambda width: _draw(bars, width), f"{description}.", caption)


def _draw(bars: list[Bar], width: int) -> str:
    label_px = max(146, 0.3 * width)
    drawing = Drawing(width, ROW_PX * len(bars) + 8 * sum(bar.is_source for bar in bars) - 4)
    x = linear(0, 100, label_px + 6, width - 100)
    y = -8.0
    for bar in bars:
        y += 8 if bar.is_source else 0
        indent = 0 if bar.is_source else 12
        drawing.text(indent, y + 16, shortened(bar.name, label_px - indent), bold=bar.is_source)
        drawing.box(x(0), y + 4, x(100), y + 18, RULE, opacity=0.35)
        drawing.box(x(0), y + 4, max(x(0) + 1, x(bar.share_pct)), y + 18, ACCENT if bar.is_source else PALE_ACCENT)
        drawing.text(width - 60, y + 16, bar.share_text, "end", bold=bar.is_source)
        drawing.text(width, y + 16, f"{level_text(bar.ldn)} dB", "end", INK if bar.is_source else MUTED)
        y += ROW_PX
    return str(drawing)
