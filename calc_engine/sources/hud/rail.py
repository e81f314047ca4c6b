"""A railway by HUD's method."""

from typing import Annotated, Any, Literal, Self

from calc_engine.common.decibels import decibels
from calc_engine.common.fields import quantity, switch, unit_of
from calc_engine.common.source import Assumption, Component, Family, Layout, Setting, SourceResult
from calc_engine.common.text import amount_text
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.sources.counts import SPEED, distance_warnings, fraction_warnings
from calc_engine.sources.hud.method import DEFAULT_BASIS, NOTE, REFERENCE, HudSource, VehicleClass
from calc_engine.sources.rail import (
    CAR_COUNT,
    CARS,
    HEIGHTS_FT,
    HORNS,
    LOCOMOTIVE_COUNT,
    LOCOMOTIVES,
    RANGE_FT,
    TRACK,
    TRACK_DISTANCE,
    Rail,
    Track,
    track_layout,
    track_suggestions,
)

DEFAULTS = {"locomotives": 2.0, "cars": 50.0, "speed_mph": 30.0}
HORN_FACTOR, JOINTED_FACTOR = 10, 4
NOTES = (
    NOTE,
    "AE is 141.7 − 10 log S + 10 log(locomotives per train) for diesel locomotives, and 71.4 + 20 log S + 10 log(cars "
    "per train) for cars. N = line 1 × line 8, which is 10 for locomotives with horns and 4 for cars on jointed track.",
)
ELECTRIC = (
    "With no diesel locomotives, these are taken as electric trains, and only their cars are counted. The level "
    "may be up to 3.5 dB too low for a HUD review."
)
ELECTRIC_HORNS = (
    "With no diesel locomotives, these are taken as electric trains, and their horns are left out. The level may be "
    "about 15 dB too low. To count the horns, change this source to the FHWA's method (rail), with the distance to the "
    "horn and one locomotive to a train."
)


class RailHud(HudSource):
    """One kind of train on one track. What is left out takes HUD's default."""

    noun = Rail.noun
    measured_from = Rail.measured_from
    range_ft = RANGE_FT
    usual_wall_ft = Rail.usual_wall_ft
    measures = Rail.measures

    type: Literal["rail_hud"]
    distance_ft: Annotated[float, TRACK_DISTANCE]
    trains_per_day: Annotated[
        float, quantity("Trains a day", "", 0, 10_000, "In 24 hours on an average day, both directions together.")
    ]
    locomotives: Annotated[float | None, LOCOMOTIVE_COUNT] = None
    cars: Annotated[float | None, CAR_COUNT] = None
    speed_mph: Annotated[float | None, SPEED] = None
    horns: Annotated[bool, switch("Horns", "Whether trains sound horns opposite the site, as before a crossing.")] = (
        False
    )
    track: Annotated[Track, TRACK] = "welded"

    @property
    def family(self) -> Family:
        return "rail"

    def layout(self) -> Layout:
        return track_layout(self.distance_ft)

    def height_ft(self, component: str) -> float | None:
        return {LOCOMOTIVES: HEIGHTS_FT["locomotives"], CARS: HEIGHTS_FT["cars"]}.get(component)

    def grown(self, factor: float) -> Self:
        return self.model_copy(update={"trains_per_day": self.trains_per_day * factor})

    def adjusted(self, measure: str, value: Any) -> Self:
        return super().adjusted("horns", False) if measure == "horns_silenced" else super().adjusted(measure, value)

    def suggestions(self) -> dict[str, Any]:
        return track_suggestions(self.track, self.horns)

    def _given_or_default(self, name: str) -> float:
        return DEFAULTS[name] if (given := getattr(self, name)) is None else float(given)

    def _classes(self) -> list[VehicleClass]:
        speed_db = decibels(self._given_or_default("speed_mph"))
        locomotives, cars = self._given_or_default("locomotives"), self._given_or_default("cars")
        kinds = (
            (LOCOMOTIVES, locomotives, HORN_FACTOR if self.horns else 1, 141.7 - speed_db),
            (CARS, cars, JOINTED_FACTOR if self.track == "jointed" else 1, 71.4 + 2 * speed_db),
        )
        return [
            VehicleClass(name, self.trains_per_day if per_train else 0.0, factor, one_db + decibels(per_train or 1))
            for name, per_train, factor, one_db in kinds
        ]

    def components(self, setting: Setting) -> list[Component]:
        """Horns make a locomotive count ten times. Nine of those are the horn's, which no wall is credited against."""
        locomotives, cars = self._classes()
        horns = locomotives._replace(name=HORNS, factor=locomotives.factor - 1)
        return self.class_components([locomotives._replace(factor=1), cars, horns])

    @property
    def _is_electric(self) -> bool:
        return self.locomotives == 0 and self.trains_per_day > 0

    def hud_departures(self, setting: Setting) -> list[str]:
        if not self._is_electric or self.level(setting) is None:
            return []
        gap = "14.6 dB higher, with their horns" if self.horns else "1.4 to 3.5 dB higher"
        return [f"Electric trains count by their cars alone. The calculator's formula looks faulty, and can be {gap}."]

    def assess(self, setting: Setting, name: str) -> SourceResult:
        classes, ldn = self._classes(), self.level(setting)
        assumed = [field for field in DEFAULTS if getattr(self, field) is None]
        per_train = [self._given_or_default("locomotives"), self._given_or_default("cars")]
        rows = [
            Row("1", "Trains a day", "", "Given", [it.per_day for it in classes]),
            Row("2", "Number per train", "", "Given", per_train, "locomotives" in assumed or "cars" in assumed),
            Row("3", "Average speed, S", "mph", "Given", [self._given_or_default("speed_mph")], "speed_mph" in assumed),
            Row("4", "Horns or whistles", "", "Given", ["Yes" if self.horns else "No"]),
            Row("5", "Track", "", "Given", [self.track.capitalize()]),
            *self.closing_rows(classes, 6, ldn),
        ]
        worksheet = Worksheet("Rail noise by HUD's method", REFERENCE, [LOCOMOTIVES, CARS], rows, NOTES)
        fields = type(self).model_fields
        assumptions = self.night_assumption() + [
            Assumption(field, amount_text(DEFAULTS[field], unit_of(fields[field])), DEFAULT_BASIS) for field in assumed
        ]
        warnings = ["It has no trains, so it adds nothing to the level."]
        if ldn is not None:
            warnings = [*distance_warnings(self.distance_ft, RANGE_FT), *self.ground_warnings(setting)]
            warnings += fraction_warnings(self.night_share_pct, "at night")
            warnings += [ELECTRIC_HORNS if self.horns else ELECTRIC] if self._is_electric else []
        components = self.components(setting)
        return SourceResult(
            name, self.type, self.method, ldn, components, warnings, assumptions, self.accuracy, worksheet
        )
