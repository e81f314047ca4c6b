"""A road as the site document describes it for the Component method."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from calc_engine.common.fields import FieldError, choice, distance
from calc_engine.common.sentence import Sentence, feet
from calc_engine.propagation.elements import ShieldedSource
from calc_engine.sources.road.emissions import Fleet
from calc_engine.sources.road.traffic import MixedTraffic, Road

SURFACES = {"normal": "Normal", "smooth": "Smooth", "rough": "Rough"}
FLEETS = {"epa_1982": "The manual's vehicles of 1982", "tnm": "Today's vehicles, from FHWA's Traffic Noise Model"}
Surface = Literal["normal", "smooth", "rough"]


class ComponentFields(Road, MixedTraffic, ShieldedSource):
    """All that the method's arithmetic and worksheets read. `RoadComponent` is the source that is made of them."""

    measured_from = "the nearest lane"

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
