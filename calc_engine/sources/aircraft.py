"""Aircraft by their operations and sound exposure levels (FHWA course, worksheet of Fig. 4-18)."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from calc_engine.common.decibels import DAY_SECONDS_DB, add_levels, level_of
from calc_engine.common.fields import FieldError, Name, choice, quantity
from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.source import Component, Family, Setting, SourceResult
from calc_engine.common.tables import read_table
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.sources.counts import MOST_GROUPS, Counted, DayAndNight

_TYPES = {row["aircraft"]: row for row in read_table("aircraft")}
AIRCRAFT = {key: row["label"] for key, row in _TYPES.items()}
MOVEMENTS = {"takeoff": "Takeoff", "landing": "Landing"}
LOWEST_PLAUSIBLE_SEL_DB = 60
TABLE_TAKEOFF_FT, TABLE_LANDING_FT = 15_000, 6000  # where the levels of Fig. 4-19 hold
TABLE_WARNING = Sentence(
    "The levels of Fig. 4-19 hold only under the flight path, ", feet(TABLE_TAKEOFF_FT),
    " from the start of takeoff or ", feet(TABLE_LANDING_FT),
    " before the runway on landing, and for the aircraft of 1982. Anywhere else, enter the SEL for the site.",
)  # fmt: skip
NOTES = ("Line 5 = 49.4 − 10 log(line 2 + 10 × line 3).",)

if TYPE_CHECKING:
    AircraftType = str
else:
    AircraftType = Literal[tuple(AIRCRAFT)]


class Operation(DayAndNight):
    """Flights that sound alike at the site. Give `sel`, or `aircraft` and `movement` to take it from Fig. 4-19."""

    name: Annotated[Name | None, Field(title="Name")] = None
    sel: Annotated[
        float | None,
        quantity(
            "SEL", "dB", 0, 140, "The sound exposure level of one flight at the site, from the airport or a meter."
        ),
    ] = None
    aircraft: Annotated[AircraftType | None, choice("Aircraft", AIRCRAFT)] = None
    movement: Annotated[Literal["takeoff", "landing"] | None, choice("Movement", MOVEMENTS)] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.sel is None) == (self.aircraft is None):
            raise FieldError("sel", "Give either the SEL, or the aircraft whose SEL is to be taken from the table.")
        if self.aircraft and not self.movement:
            raise FieldError("movement", "Say whether this aircraft's movement is a takeoff or a landing.")
        return self

    @property
    def sel_db(self) -> float:
        return float(_TYPES[self.aircraft][self.movement]) if self.aircraft and self.movement else self.sel or 0

    def level(self, evening_pct: float = 0) -> float | None:
        return level_of(self.sel_db - DAY_SECONDS_DB, self.effective(evening_pct))

    def label(self, number: int) -> str:
        return self.name or (f"{AIRCRAFT[self.aircraft]}, {self.movement}" if self.aircraft else f"Flights {number}")


class Aircraft(Counted):
    """Flights over the site. Nothing on the ground shields them."""

    method = "Operations and SEL"
    noun = "Aircraft"
    accuracy = (
        "The aircraft level is as good as the SELs and the counts that were entered.",
        "It covers flights only, and not aircraft on the ground (FHWA course).",
    )

    type: Literal["aircraft"]
    operations: Annotated[list[Operation], Field(title="Flights", min_length=1, max_length=MOST_GROUPS)]

    @property
    def family(self) -> Family:
        return "aircraft"

    def grown(self, factor: float) -> Self:
        return self.model_copy(update={"operations": [group.times(factor) for group in self.operations]})

    def level(self, setting: Setting) -> float | None:
        return add_levels(group.level() for group in self.operations)

    def cnel(self, setting: Setting, evening_pct: float) -> float | None:
        return add_levels(group.level(self.evening_share_pct(evening_pct)) for group in self.operations)

    def assess(self, setting: Setting, name: str) -> SourceResult:
        groups, ldn = self.operations, self.level(setting)
        levels = [group.level() for group in groups]
        k = [None if level is None else group.sel_db - level for group, level in zip(groups, levels, strict=True)]
        rows = [
            Row("1", "SEL taken from", "", "", ["Fig. 4-19" if group.aircraft else "Given" for group in groups]),
            Row("2", "Operations by day, ND", "", "Step 1", [group.day for group in groups]),
            Row("3", "Operations at night, NN", "", "Step 1", [group.night for group in groups]),
            Row("4", "Sound exposure level, SEL", "dB", "Step 2", [group.sel_db for group in groups]),
            Row("5", "SEL conversion, K", "dB", "Fig. 4-17", k),
            Row("6", "Partial Ldn", "dB", "4 − 5", levels),
            Row("7", "Total Ldn", "dB", "Step 4", [ldn], total=True),
        ]
        columns = [f"Flights {number}" for number in range(1, len(groups) + 1)]
        worksheet = Worksheet("Aircraft operations", "FHWA course, Fig. 4-18", columns, rows, NOTES)
        components = [
            Component(group.label(number), level)
            for number, (group, level) in enumerate(zip(groups, levels, strict=True), 1)
            if level is not None
        ]
        warnings = ["It has no flights, so it adds nothing to the level."] if ldn is None else []
        if any(group.aircraft for group in groups):
            warnings.append(TABLE_WARNING)
        if any(group.sel_db < LOWEST_PLAUSIBLE_SEL_DB for group in groups):
            warnings.append(
                f"An SEL under {LOWEST_PLAUSIBLE_SEL_DB} dB is very low. Check that it is not a Leq or Ldn."
            )
        return SourceResult(name, self.type, self.method, ldn, components, warnings, (), self.accuracy, worksheet)
