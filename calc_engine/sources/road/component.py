"""The Component method (EPA manual, sections 4 and 5), as the site document describes a road for it."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from calc_engine.common.decibels import add_levels, shifted
from calc_engine.common.fields import FieldError, choice, distance
from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.source import Layout, Setting, SourceResult
from calc_engine.propagation.elements import ShieldedSource
from calc_engine.sources.road.component_lines import Prediction, effective_distance_ft, predict
from calc_engine.sources.road.component_result import component_result
from calc_engine.sources.road.emissions import SOURCE_HEIGHTS_FT, Fleet
from calc_engine.sources.road.traffic import MixedTraffic, Road

SURFACES = {"normal": "Normal", "smooth": "Smooth", "rough": "Rough"}
FLEETS = {"epa_1982": "The manual's vehicles of 1982", "tnm": "Today's vehicles, from FHWA's Traffic Noise Model"}
Surface = Literal["normal", "smooth", "rough"]


class RoadComponent(Road, MixedTraffic, ShieldedSource):
    """Any straight road or segment, by class of vehicle. It needs `mix_pct`, or `typical` to assume one."""

    method = "Component method"
    measured_from = "the nearest lane"
    usual_wall_ft = 20
    measures = (*Road.measures, "surface")
    accuracy = (
        "In field tests the Component method ran from 3 dB too low to 2 dB too high.",
        "Over those 25 sites it was on average less than 1 dB too low (EPA manual, App. E), with the vehicles of the "
        "time. It is meant for planning, and not for designing a barrier.",
    )

    type: Literal["road_component"]
    near_lane_ft: Annotated[
        float, distance("Distance to the near lane", "The shortest way from the site to the road's nearest edge.")
    ]
    far_lane_ft: Annotated[
        float, distance("Distance to the far lane", "From the site to the far edge of the farthest lane.")
    ]
    median_ft: Annotated[
        float | None, distance("Width of the median", "Each side of a divided road then takes half of the traffic.")
    ] = None
    surface: Annotated[Surface, choice("Surface", SURFACES)] = "normal"
    emissions: Annotated[Fleet, choice("Vehicle fleet", FLEETS)] = "epa_1982"

    @model_validator(mode="after")
    def _check(self) -> Self:
        width_ft = self.far_lane_ft - self.near_lane_ft
        if width_ft < 0:
            message = Sentence(
                "The far lane (", feet(self.far_lane_ft), ") cannot be nearer than the near lane (",
                feet(self.near_lane_ft), "). Measure both from the site.",
            )  # fmt: skip
            raise FieldError("far_lane_ft", message)
        if self.median_ft is not None and self.median_ft >= width_ft:
            message = Sentence(
                "The median (", feet(self.median_ft), ") must be narrower than the whole road, which is ",
                feet(width_ft), " from near lane to far lane.",
            )  # fmt: skip
            raise FieldError("median_ft", message)
        self.check_mix()
        self.check_barrier_is_between()
        return self

    @property
    def setback_ft(self) -> float:
        return self.near_lane_ft

    def layout(self) -> Layout:
        traffic_ft = [effective_distance_ft(side.near_lane_ft, side.far_lane_ft) for side in self.sides()]
        return Layout(self.near_lane_ft, self.far_lane_ft, traffic_ft, SOURCE_HEIGHTS_FT, self.median_ft or 0)

    def moved_to(self, setback_ft: float) -> Self:
        lanes = {"near_lane_ft": setback_ft, "far_lane_ft": setback_ft + (self.far_lane_ft - self.near_lane_ft)}
        return self.model_copy(update=lanes | self.shielding_left_behind(setback_ft))

    def suggestions(self) -> dict[str, Any]:
        return super().suggestions() | ({} if self.surface == "smooth" else {"surface": "smooth"})

    def sides(self) -> list[Self]:
        """The road itself or, if it is divided, each side as a road of its own (section 5-2)."""
        if self.median_ft is None:
            return [self]
        width_ft = (self.far_lane_ft - self.near_lane_ft - self.median_ft) / 2
        half = self.model_copy(update={"adt": self.adt / 2, "median_ft": None})
        barrier = self.barrier and self.barrier.model_copy(
            update={"to_near_lane_ft": self.barrier.to_near_lane_ft + width_ft + self.median_ft}
        )
        return [
            half.model_copy(update={"far_lane_ft": self.near_lane_ft + width_ft}),
            half.model_copy(update={"near_lane_ft": self.far_lane_ft - width_ft, "barrier": barrier}),
        ]

    def predictions(self, setting: Setting) -> list[Prediction]:
        return [predict(side, setting) for side in self.sides()]

    def level(self, setting: Setting) -> float | None:
        ldn = add_levels(side.ldn for side in self.predictions(setting))
        return shifted(ldn, self.correction_db) if self.correction else ldn

    def correction_warnings(self) -> Iterator[str]:
        if self.emissions != "epa_1982":
            yield (
                "The local correction was fitted with the manual's vehicles of 1982, so it already allows for today's. "
                "With today's vehicles chosen as well, the difference is counted twice. Use one of the two."
            )

    def assess_as_published(self, setting: Setting, name: str) -> SourceResult:
        return component_result(self, setting, name)
