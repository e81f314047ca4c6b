"""Level against the height of a new wall."""

from calc_engine.common.text import level_text, number_text
from calc_engine.criteria.limits import DESCRIPTORS, Limit
from calc_engine.fixes.results import WallFix
from noiseapp.reports.blocks import Figure
from noiseapp.reports.charts.plot import LevelPlot
from noiseapp.reports.charts.svg import ACCENT, INK, MUTED, linear
from noiseapp.reports.units import Units

SHOWN_BELOW_DB = 6  # the other sources are drawn only where they are near enough to matter


def wall_chart(fix: WallFix, limit: Limit, level_now: float, units: Units) -> Figure:
    levels, highest = [wall.level for wall in fix.heights], fix.heights[-1]
    others = fix.others if fix.others is not None and fix.others > min(levels) - SHOWN_BELOW_DB else None

    def draw(width: int) -> str:
        plot = LevelPlot(width, [*levels, level_now, limit.level, others or limit.level], DESCRIPTORS[limit.descriptor])
        x, step = linear(0, highest.height_ft, plot.left, plot.right), 5 if units.per_foot == 1 else 1
        ticks = range(0, int(highest.height_ft * units.per_foot) + 1, step)
        plot.axis(x, [(tick / units.per_foot, number_text(tick)) for tick in ticks], f"Wall height, {units.symbol}")
        key = [("Total", ACCENT, "none"), ("Limit", INK, "6 3")]
        plot.line([(plot.left, plot.y(limit.level)), (plot.right, plot.y(limit.level))], INK, 1.5, "6 3")
        if others is not None:
            plot.line([(plot.left, plot.y(others)), (plot.right, plot.y(others))], MUTED, 1.5, "2 3")
            key.append(("The rest", MUTED, "2 3"))
        plot.key(key)
        plot.line([(x(wall.height_ft), plot.y(wall.level)) for wall in fix.heights], ACCENT, 2.5)
        if fix.height_ft and fix.level is not None:
            plot.mark(x(fix.height_ft), fix.level, f"{units.length(fix.height_ft)}, {level_text(fix.level)} dB")
        return str(plot)

    points = [f"{level_text(wall.level)} dB at {units.length(wall.height_ft)}" for wall in fix.heights[4::5]]
    caption = f"The total at the site with a wall along {fix.along}. It falls in steps, as the wall hides each source."
    return Figure.drawn(draw, f"Level against wall height: {', '.join(points)}.", caption)
