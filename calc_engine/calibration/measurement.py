"""One field measurement beside a road, and the methods that can be held against it."""

from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from calc_engine.common.fields import WHOLE, FieldError, Name, Part, choice, percent, quantity
from calc_engine.common.source import Ground
from calc_engine.common.text import number_text
from calc_engine.document.site import GROUNDS
from calc_engine.l10.document import LANE_COUNT
from calc_engine.sources.correction import METHOD_TITLES, MOST_TRUCKS_PER_HOUR

Measured = Literal["l10", "leq", "ldn"]
DESCRIPTORS = {"l10": "L10", "leq": "Leq", "ldn": "Ldn"}
DAY_MINUTES = 1440
MOST_PER_DAY = 1_000_000
MOST_PER_LANE_HOUR = 4000  # well above what a lane can carry, even over a few minutes
_COUNTED = "Counted in both directions while the level was measured. For Ldn, the whole day's."


class Method(NamedTuple):
    title: str
    descriptor: Measured


METHODS: dict[str, Method] = {
    key: Method(title, "ldn" if key.startswith("road_") else "leq" if key == "leq" else "l10")
    for key, title in METHOD_TITLES.items()
}


class Measurement(Part):
    """A level measured in the open beside a long, straight, level road, with the traffic that made it."""

    location: Annotated[
        Name,
        Field(
            title="Location",
            description="The measuring place. Give the same name to everything measured there, at any distance.",
            min_length=1,
        ),
    ]
    descriptor: Annotated[Measured, choice("Descriptor", DESCRIPTORS, "What the meter's figure is.")]
    measured_db: Annotated[float, quantity("Measured level", "dB", 20, 120, "A-weighted.")]
    near_lane_ft: Annotated[
        float, quantity("Distance to the near lane", "ft", 10, 5000, "From the microphone to the middle of that lane.")
    ]
    lanes: Annotated[int, LANE_COUNT, WHOLE]
    ground: Annotated[Ground, choice("Ground", GROUNDS, "What covers most of the way from the road to the microphone.")]
    autos: Annotated[float, quantity("Autos", "vehicles", 0, MOST_PER_DAY, f"Cars, vans and pickups. {_COUNTED}")]
    trucks: Annotated[float, quantity("Heavy trucks", "vehicles", 0, MOST_PER_DAY, f"Three or more axles. {_COUNTED}")]
    medium_trucks: Annotated[
        float | None, quantity("Medium trucks", "vehicles", 0, MOST_PER_DAY, "Two axles and six wheels, if counted.")
    ] = None
    minutes: Annotated[
        float,
        quantity("Length of the count", "minutes", 1, DAY_MINUTES, "How long vehicles were counted. Not used for Ldn."),
    ] = 60
    auto_speed_mph: Annotated[float, quantity("Speed of autos", "mph", 5, 90, "The average during the measurement.")]
    truck_speed_mph: Annotated[
        float | None, quantity("Speed of trucks", "mph", 5, 90, "Only if it differs from that of the autos.")
    ] = None
    night_pct: Annotated[
        float | None,
        percent("Night share", "For Ldn: the part of the traffic from 10 p.m. to 7 a.m. Left out, it is 15%."),
    ] = None
    observer_height_ft: Annotated[float, quantity("Microphone height", "ft", 0, 1000, "Above the ground.")] = 5

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.location:
            raise FieldError("location", "Location cannot be blank.")
        if self.vehicles < 1:
            raise FieldError("autos", "No vehicles were counted, so there is no prediction to compare with.")
        if self.descriptor == "ldn" and self.minutes not in (60, DAY_MINUTES):
            raise FieldError("minutes", "Ldn needs the counts of the whole day. Give those, and leave this out.")
        if self.vehicles > MOST_PER_DAY:
            raise FieldError("autos", f"The counts add up to more than {MOST_PER_DAY:,} vehicles.")
        if (flow := self.per_hour(self.vehicles)) > min(MOST_PER_LANE_HOUR * self.lanes, MOST_TRUCKS_PER_HOUR):
            raise FieldError(
                "autos",
                f"The counts come to {number_text(flow / self.lanes, 0)} vehicles an hour in each lane, which no road "
                "carries. Check the counts, the lanes and the length of the count.",
            )
        return self

    @property
    def vehicles(self) -> float:
        return self.autos + self.trucks + (self.medium_trucks or 0)

    def per_hour(self, count: float) -> float:
        """One of the counts as a rate. For Ldn, that of the day's average hour."""
        return count * 60 / (DAY_MINUTES if self.descriptor == "ldn" else self.minutes)
