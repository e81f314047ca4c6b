"""The Component method (EPA manual, sections 4 and 5) as a kind of source."""

from collections.abc import Iterator
from typing import Any, Self

from calc_engine.common.decibels import add_levels, shifted
from calc_engine.common.source import Layout, Setting, SourceResult
from calc_engine.sources.road.component_fields import ComponentFields
from calc_engine.sources.road.component_lines import effective_distance_ft, predict_sides
from calc_engine.sources.road.component_result import component_result
from calc_engine.sources.road.emissions import SOURCE_HEIGHTS_FT
from calc_engine.sources.road.traffic import Road


class RoadComponent(ComponentFields):
    """Any straight road or segment, by class of vehicle. It needs `mix_pct`, or `typical` to assume one."""

    method = "Component method"
    usual_wall_ft = 20
    measures = (*Road.measures, "surface")
    accuracy = (
        "In field tests the Component method ran from 3 dB too low to 2 dB too high.",
        "Over those 25 sites it was on average less than 1 dB too low (EPA manual, App. E), with the vehicles of the "
        "time. It is meant for planning, and not for designing a barrier.",
    )

    def layout(self) -> Layout:
        traffic_ft = [effective_distance_ft(side.near_lane_ft, side.far_lane_ft) for side in self.sides()]
        return Layout(self.near_lane_ft, self.far_lane_ft, traffic_ft, SOURCE_HEIGHTS_FT, self.median_ft or 0)

    def moved_to(self, setback_ft: float) -> Self:
        lanes = {"near_lane_ft": setback_ft, "far_lane_ft": setback_ft + (self.far_lane_ft - self.near_lane_ft)}
        return self.model_copy(update=lanes | self.shielding_left_behind(setback_ft))

    def suggestions(self) -> dict[str, Any]:
        return super().suggestions() | ({} if self.surface == "smooth" else {"surface": "smooth"})

    def level(self, setting: Setting) -> float | None:
        ldn = add_levels(side.ldn for side in predict_sides(self, setting))
        return shifted(ldn, self.correction_db) if self.correction else ldn

    def correction_warnings(self) -> Iterator[str]:
        if self.emissions != "epa_1982":
            yield (
                "The local correction was fitted with the manual's vehicles of 1982, so it already allows for today's. "
                "With today's vehicles chosen as well, the difference is counted twice. Use one of the two."
            )

    def assess_as_published(self, setting: Setting, name: str) -> SourceResult:
        return component_result(self, setting, name)
