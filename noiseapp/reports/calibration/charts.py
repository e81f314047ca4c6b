"""Scatter plots of a calibration. Hollow dots are the method as published and solid ones are corrected."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from calc_engine.calibration.calibrate import Point as MeasuredPoint
from calc_engine.calibration.calibrate import Variable
from calc_engine.common.text import change_text, level_text, number_text
from noiseapp.reports.blocks import WIDE_PX, Figure
from noiseapp.reports.charts.svg import ACCENT, INK, MUTED, RULE, Drawing, Point, linear, text_width
from noiseapp.reports.units import Units

MOST_DOTS = 1500
KEY_PX, PANEL_PX, LEFT_PX = 24, 190, 34


class Axis(NamedTuple):
    title: str
    ticks: list[float]

    @classmethod
    def over(cls, title: str, least: float, greatest: float, most_steps: int = 5) -> "Axis":
        if greatest - least < 1:
            least, greatest = least if 0 <= least < 1 else least - 1, greatest + 1
        power = 10 ** math.floor(math.log10((greatest - least) / most_steps))
        step = next(power * it for it in (1, 2, 5, 10) if (greatest - least) / (power * it) <= most_steps)
        return cls(title, [step * it for it in range(math.floor(least / step), math.ceil(greatest / step) + 1)])


class Panel:
    """Axes within a drawing. Titles go above and below the frame."""

    def __init__(self, drawing: Drawing, corner: Point, size: Point, across: Axis, up: Axis) -> None:
        left, right = corner[0] + LEFT_PX, corner[0] + size[0] - 18
        top, bottom = corner[1] + 24, corner[1] + size[1] - 46
        self.drawing = drawing
        self.x = linear(across.ticks[0], across.ticks[-1], left, right)
        self.y = linear(up.ticks[0], up.ticks[-1], bottom, top)
        for tick in up.ticks:
            drawing.line([(left, self.y(tick)), (right, self.y(tick))], RULE)
            drawing.text(left - 7, self.y(tick) + 4, number_text(tick), "end", MUTED, 13)
        free_from = -math.inf
        for tick in across.ticks:
            drawing.line([(self.x(tick), top), (self.x(tick), bottom)], RULE)
            if self.x(tick) - (half := text_width(number_text(tick), 13) / 2) > free_from:
                drawing.text(self.x(tick), bottom + 17, number_text(tick), "middle", MUTED, 13)
                free_from = self.x(tick) + half + 4
        drawing.text(corner[0], corner[1] + 13, up.title, fill=MUTED, size=13)
        drawing.text((left + right) / 2, bottom + 35, across.title, "middle", INK, 13)

    def line(self, points: Sequence[Point], stroke: str = INK, dash: str = "none") -> None:
        self.drawing.line([(self.x(x), self.y(y)) for x, y in points], stroke, 1.5, dash)

    def dots(self, points: Sequence[Point], is_corrected: bool) -> None:
        for x, y in points[:: math.ceil(len(points) / MOST_DOTS) or 1]:
            _dot(self.drawing, self.x(x), self.y(y), is_corrected)


def _dot(drawing: Drawing, x: float, y: float, is_corrected: bool) -> None:
    drawing.dot(x, y, 3, *((ACCENT, "none") if is_corrected else ("none", MUTED)))


def _drawing_with_key(width: int, height: float, points: Sequence[MeasuredPoint]) -> Drawing:
    drawing = Drawing(width, KEY_PX + height)
    _dot(drawing, 5, 9, False)
    drawing.text(14, 13, "Uncorrected", size=13)
    if points[0].left_out_db is not None:
        _dot(drawing, 105, 9, True)
        drawing.text(114, 13, "Corrected, left out of the fit", size=13)
    return drawing


def _thinning_note(points: Sequence[MeasuredPoint]) -> str:
    return f" One in {math.ceil(len(points) / MOST_DOTS)} is drawn." if len(points) > MOST_DOTS else ""


def agreement_chart(points: Sequence[MeasuredPoint], descriptor: str) -> Figure:
    before = [(it.measurement.measured_db, it.predicted_db) for it in points]
    after = [(it.measurement.measured_db, it.left_out_db) for it in points if it.left_out_db is not None]
    levels = [level for pair in before + after for level in pair]
    across = Axis.over(f"Measured {descriptor}, dB", min(levels) - 1, max(levels) + 1, 8)

    def draw(width: int) -> str:
        side = min(width, 340)
        drawing, up = _drawing_with_key(width, side + 18, points), across._replace(title=f"Predicted {descriptor}, dB")
        panel = Panel(drawing, ((width - side) / 2, KEY_PX), (side, side + 18), across, up)
        panel.line([(tick, tick) for tick in (across.ticks[0], across.ticks[-1])])
        panel.dots(before, False)
        panel.dots(after, True)
        return str(drawing)

    measured = [level for level, _ in before]
    description = (
        f"Predicted against measured {descriptor}, from {level_text(min(measured))} to {level_text(max(measured))} dB "
        f"measured. Uncorrected, {sum(y > x for x, y in before)} of {len(before)} predictions are too high."
    )
    caption = "On the 45° line, prediction and measurement agree. Above it, the prediction is too high."
    return Figure.drawn(draw, description, caption + _thinning_note(points))


def error_chart(points: Sequence[MeasuredPoint], variables: Sequence[Variable], units: Units) -> Figure:
    """A panel to each variable, all on one scale of error."""
    errors = [error for it in points for error in (it.error_db, it.left_out_error_db) if error is not None]
    up = Axis.over("Error, dB", min(-1, *errors), max(1, *errors))

    def draw(width: int) -> str:
        columns = 2 if width == WIDE_PX else 1
        drawing = _drawing_with_key(width, PANEL_PX * math.ceil(len(variables) / columns), points)
        for number, variable in enumerate(variables):
            scale = units.scale(variable.unit)
            known = [(x * scale, it) for x, it in zip(variable.values, points, strict=True) if x is not None]
            across = Axis.over(variable_title(variable, units), min(x for x, _ in known), max(x for x, _ in known))
            corner = (width / columns * (number % columns), KEY_PX + PANEL_PX * (number // columns))
            panel = Panel(drawing, corner, (width / columns, PANEL_PX), across, up)
            panel.line([(across.ticks[0], 0), (across.ticks[-1], 0)])
            panel.dots([(x, it.error_db) for x, it in known], False)
            panel.dots([(x, it.left_out_error_db) for x, it in known if it.left_out_error_db is not None], True)
        return str(drawing)

    description = (
        f"The error against each of: {'; '.join(variable_title(it, units).lower() for it in variables)}. It runs from "
        f"{change_text(min(errors))} to {change_text(max(errors))} dB. The tables of mean error give the figures."
    )
    caption = "Dots that climb or fall across a panel show an error that goes with that variable."
    return Figure.drawn(draw, description, caption + _thinning_note(points))


def variable_name(variable: Variable) -> str:
    return f"{variable.title} an hour" if variable.unit == "an hour" else variable.title


def variable_title(variable: Variable, units: Units) -> str:
    """Its name, with any unit that is not part of that."""
    if variable.unit in ("", "an hour"):
        return variable_name(variable)
    return f"{variable.title}, {units.named(variable.unit)}"
