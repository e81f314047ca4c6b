"""The L10 document: a site, and the road elements heard there in one hour."""

import math
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from calc_engine.common.fields import WHOLE, FieldError, Name, Part, choice, distance, quantity, switch
from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.source import Ground, Setting
from calc_engine.common.text import list_text
from calc_engine.document.reading import read_as
from calc_engine.document.site import GROUNDS, MAX_SOURCES, OBSERVER_HEIGHT
from calc_engine.propagation.elements import (
    ELEVATION,
    SEGMENT_ANGLE,
    WHOLE_ROAD_DEG,
    Barrier,
    Buildings,
    Vegetation,
    misplaced_barrier_message,
)
from calc_engine.sources.correction import METHOD_TITLES, Correction

LANE_FT = 12
MOST_PER_HOUR = 100_000

Method = Literal["worksheet_117", "kentucky", "michigan", "nchrp_117", "tsc", "tsc_nomograph", "rdg", "rdg_nomograph"]
METHODS: dict[str, str] = {key: METHOD_TITLES[key] for key in get_args(Method)}
LEQ = "leq"  # stands where a method's key would, for the hourly Leq
Activity = Literal["A", "B", "C", "D", "E"]
ACTIVITIES = {
    "A": "A: land where quiet is of extraordinary significance",
    "B": "B: homes, outdoors",
    "C": "C: parks, schools, hospitals and places of worship, outdoors",
    "D": "D: schools, hospitals and places of worship, indoors",
    "E": "E: hotels, offices and restaurants, outdoors",
}
EXTENTS = {
    "infinite": "Infinite: it runs on both ways",
    "semi_infinite": "Semi-infinite: one end is near",
    "finite": "Finite: both ends are near",
}
SURFACES = {"normal": "Normal", "smooth": "Smooth", "rough": "Rough"}
LANE_COUNT = quantity(
    "Lanes", "", 1, 30, Sentence("Both directions. Count each ", feet(LANE_FT), " of median as a lane too.")
)


def _flow(title: str, help: str) -> object:
    return quantity(title, "vehicles", 0, MOST_PER_HOUR, help)


def _speed(title: str, help: str) -> object:
    return quantity(title, "mph", 5, 90, help)


class Element(Part):
    """A straight stretch of road along which traffic, grade and cross section stay the same."""

    name: Annotated[Name | None, Field(title="Name")] = None
    near_lane_ft: Annotated[
        float, distance("Distance to the nearest lane", "The shortest way from the site to the middle of that lane.")
    ]
    lanes: Annotated[int, LANE_COUNT, WHOLE]
    autos_per_hour: Annotated[float, _flow("Autos per hour", "Cars and other four-wheel vehicles, both directions.")]
    trucks_per_hour: Annotated[
        float, _flow("Trucks per hour", "Heavy trucks and buses, and medium trucks unless you give those apart.")
    ]
    auto_speed_mph: Annotated[float, _speed("Speed of autos", "Their average in that hour.")]
    truck_speed_mph: Annotated[float, _speed("Speed of trucks", "Their average in that hour, medium trucks included.")]
    medium_trucks_per_hour: Annotated[
        float, _flow("Medium trucks per hour", "Six-wheel vehicles, if they are not counted among the trucks.")
    ] = 0
    grade_pct: Annotated[float, quantity("Grade", "%", -30, 30, "Feet of rise in 100 feet of road, up or down.")] = 0
    surface: Annotated[
        Literal["normal", "smooth", "rough"],
        choice("Surface", SURFACES, "Smooth is seal-coated asphalt. Rough has large voids or grooves."),
    ] = "normal"
    interrupted: Annotated[
        bool,
        switch(
            "Interrupted flow",
            Sentence("A signal or stop sign halts the traffic. It acts for ", feet(500), " each way."),
        ),
    ] = False
    intersection_ft: Annotated[
        float | None,
        distance("Distance to a signal or stop sign", "From the site. Only Michigan's method uses it.", minimum=0),
    ] = None
    elevation_ft: Annotated[float, ELEVATION] = 0
    extent: Annotated[
        Literal["infinite", "semi_infinite", "finite"] | None,
        choice("Extent", EXTENTS, "An end is near if it is within four times the distance to the nearest lane."),
    ] = None
    segment_angle_deg: Annotated[float, SEGMENT_ANGLE] = WHOLE_ROAD_DEG
    barrier: Annotated[Barrier | None, Field(title="Barrier")] = None
    buildings: Annotated[Buildings | None, Field(title="Buildings")] = None
    vegetation: Annotated[Vegetation | None, Field(title="Vegetation")] = None
    nomograph_db: Annotated[
        float | None,
        quantity(
            "Kentucky's correction", "dB", -20, 20,
            "As you read it from the nomograph, with its sign. Left out, it is approximated.",
        ),
    ] = None  # fmt: skip

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.barrier and self.barrier.to_near_lane_ft >= self.near_lane_ft:
            raise FieldError(
                "barrier.to_near_lane_ft",
                misplaced_barrier_message(self.barrier, "the nearest lane", self.near_lane_ft),
            )
        if self.extent == "infinite" and self.segment_angle_deg < WHOLE_ROAD_DEG:
            raise FieldError("segment_angle_deg", "An infinite element fills 180°. Change the angle or the extent.")
        if self.extent in ("semi_infinite", "finite") and self.segment_angle_deg == WHOLE_ROAD_DEG:
            raise FieldError("segment_angle_deg", "An element with an end fills less than 180°. Give its angle.")
        return self

    @property
    def all_trucks_per_hour(self) -> float:
        return self.trucks_per_hour + self.medium_trucks_per_hour

    @property
    def vehicles_per_hour(self) -> float:
        return self.autos_per_hour + self.all_trucks_per_hour

    @property
    def equivalent_ft(self) -> float:
        """DE: the one distance at which all lanes can be taken to lie (Kentucky, Fig. A8)."""
        return math.sqrt(self.near_lane_ft * (self.near_lane_ft + LANE_FT * (self.lanes - 1)))

    def shielded_share(self, shield: Barrier | Buildings | Vegetation) -> float:
        return 1.0 if shield.angle_deg is None else min(1.0, shield.angle_deg / self.segment_angle_deg)


class L10Site(Part):
    """A place, and the road elements heard there in the loudest hour."""

    name: Annotated[Name | None, Field(title="Name")] = None
    ground: Annotated[Ground, choice("Ground", GROUNDS, "What covers most of the way from the road to the site.")]
    observer_height_ft: Annotated[float, OBSERVER_HEIGHT] = 5
    elements: Annotated[list[Element], Field(title="Road elements", min_length=1, max_length=MAX_SOURCES)]
    method: Annotated[Method, choice("Method", METHODS, "The verdict is decided on its L10.")] = "worksheet_117"
    activity: Annotated[
        Activity | None, choice("Activity category", ACTIVITIES, "From Table 1 of 23 CFR 772. It sets the criteria.")
    ] = None
    limit_l10: Annotated[
        float | None, quantity("Limit on L10", "dB", 30, 100, "The project's own, such as an ordinance's.")
    ] = None
    limit_leq: Annotated[
        float | None, quantity("Limit on hourly Leq", "dB", 30, 100, "The project's own, such as an ordinance's.")
    ] = None
    correction: Annotated[
        Correction | None, Field(title="Correction", description="Fitted to measurements, for one method.")
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.correction and self.correction.method not in (*METHODS, LEQ):
            raise FieldError("correction.method", f"Here a correction is for {list_text([*METHODS, LEQ], 'or')}.")
        return self

    @property
    def setting(self) -> Setting:
        return Setting(self.ground, self.observer_height_ft)

    def correction_for(self, method: str) -> Correction | None:
        return self.correction if self.correction and self.correction.method == method else None

    def element_names(self) -> list[str]:
        """Each is different, so that a warning or a column can be traced to its element."""
        names = [element.name or f"Element {number}" for number, element in enumerate(self.elements, 1)]
        return [f"{name} ({number})" if names.count(name) > 1 else name for number, name in enumerate(names, 1)]


def read_l10(document: object) -> L10Site:
    """The site that an L10 document of dictionaries and lists describes. Raises InputError."""
    return read_as(L10Site, document)
