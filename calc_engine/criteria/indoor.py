"""The level indoors, against HUD's goal of 45 dB (24 CFR 51.101)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from calc_engine.common.decibels import decibels, energy, round_half_up
from calc_engine.common.fields import FieldError, Part, quantity
from calc_engine.common.text import level_text
from calc_engine.common.worksheet import Rounded, Row, Worksheet
from calc_engine.criteria.hud import USUAL_CONSTRUCTION_DB, hud_verdict
from calc_engine.criteria.limits import Limit

GOAL_DB = 45
_GOAL = Limit.model_construct(land_use="Indoors", level=GOAL_DB)
STC_MARGIN_DB = 3  # our own threshold for a warning; it changes no level
STC_NOTE = (
    "Line 3 = line 1 × 10^(−STC/10), with the wall's area less its windows and doors. Line 4 = −10 log(sum of line 3 / "
    "whole area). STC is a laboratory rating made for speech: against traffic a real wall keeps out somewhat less."
)


class Panel(Part):
    """A wall, or all the windows or doors in it."""

    area_sq_ft: Annotated[float, quantity("Area", "sq ft", 0.1, 1_000_000)]
    stc: Annotated[float, quantity("STC rating", "", 0, 90)]


class Indoor(Part):
    """Give `reduction_db`, or the wall that faces the noise. The wall's area includes its windows and doors."""

    reduction_db: Annotated[
        float | None,
        quantity("Outdoor-to-indoor reduction", "dB", 0, 70, "Usual construction gives about 20 with windows shut."),
    ] = None
    wall: Annotated[Panel | None, Field(title="Wall")] = None
    window: Annotated[Panel | None, Field(title="Windows")] = None
    door: Annotated[Panel | None, Field(title="Doors")] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.reduction_db is not None and (self.wall or self.window or self.door):
            raise FieldError("reduction_db", "Give either the reduction, or the wall with its windows and doors.")
        if self.reduction_db is None and not self.wall:
            raise FieldError("wall", "The wall is missing. Give it, or give reduction_db.")
        if self.wall and self._openings_sq_ft > self.wall.area_sq_ft + 1e-6:
            raise FieldError(
                "wall.area_sq_ft", "The windows and doors are larger than the wall. Its area must include them."
            )
        return self

    @property
    def _openings_sq_ft(self) -> float:
        return sum(panel.area_sq_ft for panel in (self.window, self.door) if panel)

    def panels(self) -> dict[str, tuple[float, float]]:
        """The area and STC of each part of the facade."""
        if not self.wall:
            return {}
        openings = {"Windows": self.window, "Doors": self.door}
        solid = {"Wall": (max(0, self.wall.area_sq_ft - self._openings_sq_ft), self.wall.stc)}
        return solid | {name: (panel.area_sq_ft, panel.stc) for name, panel in openings.items() if panel}


@dataclass(slots=True)
class IndoorResult:
    """`needed_reduction_db` is the least that meets the goal."""

    ldn: Rounded
    reduction_db: Rounded
    needed_reduction_db: Rounded
    meets_goal: bool
    worksheet: Worksheet


def assess_indoor(indoor: Indoor, outdoor_ldn: float) -> IndoorResult:
    rows, panels, reduction_db = [], indoor.panels(), indoor.reduction_db or 0
    if panels:
        areas, ratings = zip(*panels.values(), strict=True)
        open_areas = [area * energy(-stc) for area, stc in panels.values()]
        reduction_db = decibels(sum(areas) / sum(open_areas))
        rows = [
            Row("1", "Area", "sq ft", "Given", areas),
            Row("2", "Sound transmission class, STC", "", "Given", ratings),
            Row("3", "Opening that passes as much sound", "sq ft", "Note", [f"{area:.6f}" for area in open_areas]),
        ]
    ldn, first = outdoor_ldn - reduction_db, len(rows) + 1
    label, basis = ("Composite STC, taken as the reduction", "Note") if panels else ("Reduction", "Given")
    rows += [
        Row(str(first), label, "dB", basis, [reduction_db]),
        Row(str(first + 1), "Outdoor Ldn", "dB", "All sources", [outdoor_ldn]),
        Row(str(first + 2), "Indoor Ldn", "dB", f"{first + 1} − {first}", [ldn], total=True),
    ]
    notes = [STC_NOTE] if panels else []
    worksheet = Worksheet("Indoor level", "24 CFR 51.101", list(panels) or ["Value"], rows, notes)
    return IndoorResult(ldn, reduction_db, max(0, outdoor_ldn - GOAL_DB), _GOAL.is_met(ldn), worksheet)


def indoor_warnings(indoor: Indoor, result: IndoorResult) -> list[str]:
    return [*(_doubts_of_a_pass(indoor, result) if result.meets_goal else ()), *_close_calls(indoor, result)]


def _doubts_of_a_pass(indoor: Indoor, result: IndoorResult) -> Iterator[str]:
    extra_db = hud_verdict(result.ldn + result.reduction_db).extra_attenuation_db
    if extra_db and round_half_up(result.reduction_db, 1) < (asked_db := USUAL_CONSTRUCTION_DB + extra_db):
        yield (
            f"Indoors, the goal is met, but at this level HUD asks for a building that keeps out {asked_db} dB: "
            f"{extra_db} more than the {USUAL_CONSTRUCTION_DB} of usual construction. This one keeps out "
            f"{level_text(result.reduction_db)} dB."
        )
    if indoor.wall and not indoor.window and not indoor.door:
        yield "Indoors, the goal is met by a wall with no windows or doors. If it has any, add them: they let in most."


def _close_calls(indoor: Indoor, result: IndoorResult) -> list[str]:
    if not (indoor.wall and result.meets_goal and result.ldn > GOAL_DB - STC_MARGIN_DB):
        return [f"Indoors, {warning}" for warning in _GOAL.close_call(result.ldn, f"HUD's goal of {GOAL_DB} dB")]
    return [
        f"Indoors, {level_text(result.ldn)} dB meets the goal by less than {STC_MARGIN_DB} dB. STC ratings overstate "
        "what a wall does against traffic, so the goal may be missed."
    ]
