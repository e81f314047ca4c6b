"""A new wall along a source: as the method's own barrier or, where it has none, by the EPA manual's rules."""

from functools import cache
from typing import Annotated, Any, Self

from calc_engine.common.decibels import add_levels, shifted
from calc_engine.common.fields import FieldError, Part, distance, quantity
from calc_engine.common.source import Component, Family, Layout, LineSource, OpenLine, Setting, Source, SourceResult
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.propagation.checks import shielding_warnings
from calc_engine.propagation.elements import Barrier, ShieldedSource
from calc_engine.propagation.lines import BARRIER_NOTE, Shielding, element_rows, shield, shielding_rows

BORROWED_NOTE = (
    "This method has no barriers of its own. The wall is worked out as in the EPA manual's Component method, with all "
    "of the traffic at one distance, DE. Horns are not shielded."
)


class Wall(Part):
    """A wall along all of a road or track. It takes the place of any barrier there."""

    height_ft: Annotated[float, quantity("Wall height", "ft", 1, 100, "From its foot to its top.")]
    to_near_lane_ft: Annotated[
        float | None,
        distance("Distance from wall to source", "Measured as the site's distance is. Left out, the usual place.", 0),
    ] = None


class NewWall(Barrier):
    """A scenario's wall. It remembers its foot, so that a higher one in its place is measured from the same level."""

    foot_ft: float


def wall_foot_ft(source: LineSource) -> float:
    """How far above the road or track a new wall begins: on any edge that is given, else on the site's ground."""
    if not isinstance(source, ShieldedSource):
        return 0
    if source.barrier is None:
        return -source.elevation_ft
    if isinstance(source.barrier, NewWall):
        return source.barrier.foot_ft
    return max(0, -source.elevation_ft) if source.barrier.kind == "wall" else source.barrier.height_ft


def has_edge(source: Source) -> bool:
    """A wall along a raised or sunken source can only stand on its edge, since the method takes one barrier."""
    return isinstance(source, ShieldedSource) and source.barrier is not None and source.elevation_ft != 0


def wall_place_ft(source: LineSource, wall_to_site_ft: float | None = None) -> float:
    """From the source to a new wall: where a barrier stands now, else where there is room, else the usual place."""
    if isinstance(source, ShieldedSource) and source.barrier:
        return source.barrier.to_near_lane_ft
    if wall_to_site_ft is not None and wall_to_site_ft < source.setback_ft:
        return source.setback_ft - wall_to_site_ft
    return min(source.usual_wall_ft, source.setback_ft / 2)


def with_wall(source: LineSource, wall: Wall) -> LineSource:
    """The source with this wall in place of any barrier. Raises FieldError, naming a field of the wall."""
    place_ft = wall_place_ft(source) if wall.to_near_lane_ft is None else wall.to_near_lane_ft
    if has_edge(source) and place_ft != wall_place_ft(source):
        raise FieldError(
            "to_near_lane_ft", "Along a raised or sunken source, a wall stands on the edge. Leave this out."
        )
    if isinstance(source, OpenLine):
        source = BehindWall.around(source)
    assert isinstance(source, ShieldedSource)
    foot_ft = wall_foot_ft(source)
    barrier = NewWall.model_construct(height_ft=foot_ft + wall.height_ft, to_near_lane_ft=place_ft, foot_ft=foot_ft)
    walled = source.model_copy(update={"barrier": barrier})
    try:
        walled.check_barrier_is_between()
    except FieldError as error:
        raise FieldError("to_near_lane_ft", error.message) from None
    return walled


class BehindWall(ShieldedSource):
    """An open line with a wall. Only a scenario makes one: it is no part of the site document."""

    open_line: OpenLine

    @staticmethod
    def around(source: OpenLine) -> "BehindWall":
        return _wrapper_for(type(source)).model_construct(type=source.type, name=source.name, open_line=source)

    def _with_open_line(self, source: OpenLine) -> Self:
        return self.model_copy(update={"open_line": source})

    @property
    def family(self) -> Family:
        return self.open_line.family

    @property
    def setback_ft(self) -> float:
        return self.open_line.setback_ft

    def layout(self) -> Layout:
        return self.open_line.layout()

    def moved_to(self, setback_ft: float) -> Self:
        moved = {"open_line": self.open_line.moved_to(setback_ft)}
        return self.model_copy(update=moved | self.shielding_left_behind(setback_ft))

    def setback_notes(self) -> list[str]:
        return super().setback_notes() + self.open_line.setback_notes()

    def grown(self, factor: float) -> Self:
        return self._with_open_line(self.open_line.grown(factor))

    def adjusted(self, measure: str, value: Any) -> Self:
        return self._with_open_line(self.open_line.adjusted(measure, value))

    def suggestions(self) -> dict[str, Any]:
        return self.open_line.suggestions()

    def evening_share_pct(self, site_pct: float) -> float | None:
        return self.open_line.evening_share_pct(site_pct)

    def cnel(self, setting: Setting, evening_pct: float) -> float | None:
        ldn, cnel = self.open_line.level(setting), self.open_line.cnel(setting, evening_pct)
        return None if ldn is None or cnel is None else shifted(self.level(setting), cnel - ldn)

    def _shielding(self, setting: Setting, component: str) -> Shielding | None:
        if (height_ft := self.open_line.height_ft(component)) is None:
            return None
        return shield(self, setting, self.setback_ft, height_ft, self.open_line.counts_soft_ground(setting))

    def _components(self, setting: Setting) -> list[Component]:
        return [
            Component(part.name, part.ldn - lines.combined) if (lines := self._shielding(setting, part.name)) else part
            for part in self.open_line.components(setting)
        ]

    def level(self, setting: Setting) -> float | None:
        return add_levels(part.ldn for part in self._components(setting))

    def assess(self, setting: Setting, name: str) -> SourceResult:
        result = self.open_line.assess(setting, name)
        columns = {part.name: lines for part in result.components if (lines := self._shielding(setting, part.name))}
        if not columns:
            return result
        before = {part.name: part.ldn for part in result.components}
        result.components, result.ldn = self._components(setting), self.level(setting)
        after = {part.name: part.ldn for part in result.components}
        rows = [
            *element_rows([self], setting, "1"),
            Row("9", "Ldn without the wall", "dB", "Sheet before", [before[part] for part in columns]),
            *(row for row in shielding_rows(list(columns.values())) if row.line[:2] in ("14", "15", "16")),
            Row("19", "Ldn behind the wall", "dB", "9 − 16", [after[part] for part in columns]),
            *(
                Row("19a", f"{part}, unshielded", "dB", "Sheet before", [after[part]])
                for part in after
                if part not in columns
            ),
            Row("20", "Total Ldn", "dB", "Fig. 4-15", [result.ldn], total=True),
        ]
        result.supporting_worksheets = [*result.supporting_worksheets, result.worksheet]
        result.worksheet = Worksheet(
            "New wall", "EPA manual, Fig. 4-6", list(columns), rows, [BORROWED_NOTE, BARRIER_NOTE]
        )
        result.warnings += shielding_warnings(self, setting, columns)
        result.method, result.hourly_leq = f"{result.method}, with a wall", None
        return result


@cache
def _wrapper_for(kind: type[OpenLine]) -> type[BehindWall]:
    """A subclass that says of itself what the kind of source inside it says."""
    facts = ("method", "noun", "accuracy", "measures", "measured_from", "range_ft", "usual_wall_ft")
    wrapper: type[BehindWall] = type(f"{kind.__name__}BehindWall", (BehindWall,), {"__module__": __name__})
    for fact in facts:
        setattr(wrapper, fact, getattr(kind, fact))
    return wrapper


def as_entered(source: Source) -> Source:
    return source.open_line if isinstance(source, BehindWall) else source
