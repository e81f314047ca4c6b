"""A correction to one method, which a calibration has fitted to local measurements."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from calc_engine.common.fields import MAX_DISTANCE_FT, FieldError, Name, Part, choice, quantity
from calc_engine.common.sentence import Quantity, QuantityRange, Sentence, feet
from calc_engine.common.text import number_text
from calc_engine.common.worksheet import Row

MethodKey = Literal[
    "worksheet_117", "kentucky", "michigan", "nchrp_117", "tsc", "tsc_nomograph", "rdg", "rdg_nomograph",
    "leq", "road_direct", "road_component", "road_hud",
]  # fmt: skip
ANDERSON_TITLES = {
    "nchrp_117": "NCHRP 117/144",
    "tsc": "TSC computer",
    "tsc_nomograph": "TSC nomograph",
    "rdg": "RDG computer",
    "rdg_nomograph": "RDG nomograph",
}
METHOD_TITLES = {
    "worksheet_117": "NCHRP 117 worksheet",
    "kentucky": "NCHRP 117 with Kentucky's correction",
    "michigan": "Michigan's quick method",
    **{key: f"{title} (Anderson)" for key, title in ANDERSON_TITLES.items()},
    "leq": "Hourly Leq",
    "road_direct": "Direct method",
    "road_component": "Component method",
    "road_hud": "HUD's method",
}
REFERENCE_FT, REFERENCE_MPH = 100, 50
MOST_TRUCKS_PER_HOUR = 100_000


def regression_terms(distance_ft: float, trucks_per_hour: float, speed_mph: float) -> tuple[float, float, float]:
    """What the three slopes multiply. Distance counts in doublings, as it does in every method."""
    return math.log2(distance_ft / REFERENCE_FT), trucks_per_hour / 100, (speed_mph - REFERENCE_MPH) / 10


def _slope(title: str) -> Any:
    return quantity(title, "dB", -100, 100)


class Correction(Part):
    """Decibels to add to a method's level. The distance and the trucks are as that method counts them."""

    study: Annotated[Name, Field(title="Calibration", min_length=1)]
    method: Annotated[MethodKey, choice("Method", METHOD_TITLES, "The one method that the calibration checked.")]
    constant_db: Annotated[
        float,
        quantity("Constant", "dB", -200, 200, Sentence("At ", feet(REFERENCE_FT), " and 50 mph, with no trucks.")),
    ]
    per_doubling_db: Annotated[float, _slope("For each doubling of distance")] = 0
    per_100_trucks_db: Annotated[float, _slope("For each 100 trucks an hour")] = 0
    per_10_mph_db: Annotated[float, _slope("For each 10 mph")] = 0
    nearest_ft: Annotated[float, quantity("Least distance measured", "ft", 1, MAX_DISTANCE_FT)]
    farthest_ft: Annotated[float, quantity("Greatest distance measured", "ft", 1, MAX_DISTANCE_FT)]
    fewest_trucks_per_hour: Annotated[float, quantity("Fewest trucks measured", "an hour", 0, MOST_TRUCKS_PER_HOUR)]
    most_trucks_per_hour: Annotated[float, quantity("Most trucks measured", "an hour", 0, MOST_TRUCKS_PER_HOUR)]
    slowest_mph: Annotated[float, quantity("Lowest speed measured", "mph", 5, 90)]
    fastest_mph: Annotated[float, quantity("Highest speed measured", "mph", 5, 90)]
    ground: Annotated[
        Literal["soft", "hard"] | None,
        choice("Ground measured", {"soft": "Soft", "hard": "Hard"}, "Only if every measurement was over one kind."),
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        range_ends = "farthest_ft", "most_trucks_per_hour", "fastest_mph"
        for field, (least, most) in zip(range_ends, self.ranges, strict=True):
            if most < least:
                raise FieldError(
                    field, f"A range cannot end at {number_text(most)} if it starts at {number_text(least)}."
                )
        return self

    @property
    def ranges(self) -> tuple[tuple[float, float], ...]:
        """The least and the most that were measured of the distance, the trucks and the speed."""
        return (
            (self.nearest_ft, self.farthest_ft),
            (self.fewest_trucks_per_hour, self.most_trucks_per_hour),
            (self.slowest_mph, self.fastest_mph),
        )

    @property
    def slopes(self) -> tuple[float, float, float]:
        return self.per_doubling_db, self.per_100_trucks_db, self.per_10_mph_db

    @property
    def trucks(self) -> str:
        """The methods for Ldn set heavy trucks apart. The hourly ones count medium trucks with them."""
        return "heavy trucks" if self.method.startswith("road_") else "trucks"

    def change_db(self, distance_ft: float, trucks_per_hour: float, speed_mph: float) -> float:
        """The decibels to add.

        Each variable is held to its measured range, so that a slope is never carried beyond the evidence.
        """
        given = zip((distance_ft, trucks_per_hour, speed_mph), self.ranges, strict=True)
        held = regression_terms(*(min(max(value, least), most) for value, (least, most) in given))
        return self.constant_db + sum(slope * term for slope, term in zip(self.slopes, held, strict=True))

    def row(self, line: str, changes: Sequence[float | None]) -> Row:
        return Row(line, f"Local correction, from the calibration “{self.study}”", "dB", "Note", list(changes))

    def equation(self) -> str:
        """The right-hand side alone."""
        factors = (f"log₂(D/{REFERENCE_FT})", "T/100", f"(S − {REFERENCE_MPH})/10")
        return number_text(self.constant_db) + "".join(
            f" {'−' if slope < 0 else '+'} {number_text(abs(slope))} {factor}"
            for slope, factor in zip(self.slopes, factors, strict=True)
            if slope
        )

    def note(self) -> str:
        distance, trucks, speed = (
            _range_words(*it, unit) for it, unit in zip(self.ranges, ("ft", "", "mph"), strict=True)
        )
        start = f"Local correction from the calibration “{self.study}” = {self.equation()} dB"
        if not any(self.slopes):
            return f"{start}. It was measured at {distance}, {trucks} {self.trucks} an hour and {speed}."
        return (
            f"{start}. Each variable is held to what was measured: the distance D to {distance}, {self.trucks} an hour "
            f"T to {trucks}, and the cars' speed S to {speed}."
        )

    def warnings(self, distance_ft: float, trucks_per_hour: float, speed_mph: float) -> list[str]:
        given = (distance_ft, trucks_per_hour, speed_mph)
        words = (("The distance is", "ft"), ("There are", f"{self.trucks} an hour"), ("The speed is", "mph"))
        return [
            Sentence(
                f"{start} ", Quantity(value, unit), f", and the calibration “{self.study}” measured only ",
                _range_words(least, most, unit),
                ". Its correction is not carried beyond that range, and may not hold here.",
            )
            for value, (least, most), (start, unit) in zip(given, self.ranges, words, strict=True)
            if not least - 0.005 <= value <= most + 0.005  # what is written the same is the same
        ]  # fmt: skip

    def ground_warnings(self, ground: str) -> list[str]:
        if self.ground in (None, ground):
            return []
        return [
            f"The ground is {ground}, and the calibration “{self.study}” measured only over {self.ground} ground. Its "
            "correction may not hold here."
        ]


def _range_words(least: float, most: float, unit: str) -> str:
    is_one_value = number_text(least) == number_text(most)
    return Sentence(Quantity(least, unit) if is_one_value else QuantityRange(least, most, unit))
