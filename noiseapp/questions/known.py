"""Questions about sources whose level is given: from a study, a peak hour, or a day of measurements."""

from collections.abc import Iterator
from typing import Any

from django import forms

from calc_engine.common.text import number_text
from calc_engine.sources.counts import DEFAULT_NIGHT_PCT
from calc_engine.sources.known import HOURS, HourlyLevels, KnownLevel, hour_text
from calc_engine.sources.road.peak_hour import RoadPeakHour
from noiseapp.questions.fields import Choice, Number, Question, Select, Text, YesNo
from noiseapp.questions.hours import PastedDay, read_day
from noiseapp.questions.step import Answers, Step, SummaryRow, Values


class KnownStep(Step):
    slug = "level"
    title = "What is the level?"
    topic = "the level"
    intro = "Enter a level over 24 hours at the site, from a map, a study or a measurement."

    source_name = Text("What is the source called?", title="Source’s name", path="name")
    origin = Choice.of("What makes the noise?", KnownLevel, "origin")
    given = Number("What is its level?", KnownLevel, "given_db")
    descriptor = Choice.of("What does that level measure?", KnownLevel, "descriptor", initial="ldn")
    impulsive = YesNo.of("Is it loud and impulsive?", KnownLevel, "impulsive", initial="no")


class PeakHourStep(Step):
    slug = "peak-hour"
    title = "How loud is the road in its busiest hour?"
    topic = "the peak hour"

    source_name = Text("What is the road called?", title="Road name", path="name")
    leq = Number("What is that hour’s Leq?", RoadPeakHour, "leq")
    peak_share = Number("What share of the traffic is in that hour?", RoadPeakHour, "peak_hour_pct")
    night = Number(
        "What share passes at night?", RoadPeakHour, "night_pct", optional=True,
        hint=f"From 10 p.m. to 7 a.m. Leave it empty if you don’t know, and {DEFAULT_NIGHT_PCT:g}% is assumed.",
    )  # fmt: skip


class Pasted(Question):
    widget = forms.Textarea
    longest = 50_000

    def to_python(self, value: Any) -> PastedDay | None:
        try:
            return read_day(value) if value and value.strip() else None
        except ValueError as error:
            raise self.validation_error(error) from None


class HourlyStep(Step):
    slug = "hours"
    title = "What was measured?"
    topic = "the measurements"
    intro = "A measurement holds everything that was heard that day. Add other sources only if they were not there."

    source_name = Text("What is the measurement called?", title="Measurement’s name", path="name")
    origin = Choice.of("What made the noise?", HourlyLevels, "origin")
    hourly = Pasted(
        "Paste the Leq of each of 24 hours", title="Hourly levels",
        hint="A column or a row from a spreadsheet, with or without its heading and each hour’s starting time.",
    )  # fmt: skip
    first_hour = Select(
        "When does the first hour begin?", {str(hour): hour_text(hour).capitalize() for hour in HOURS},
        title="First hour", initial="0", hint="If you paste the times too, they are used instead.",
    )  # fmt: skip

    def _levels(self) -> list[float]:
        day: PastedDay = self.cleaned_data["hourly"]
        return day.from_midnight(int(self.cleaned_data["first_hour"]))

    def values(self) -> Values:
        return super().values() | {"levels": self._levels()}

    def answers_for(self, values: Values) -> Answers:
        lines = (f"{hour:02}:00\t{level:g}" for hour, level in enumerate(values["levels"]))
        return super().answers_for(values) | {"hourly": "\n".join(lines)}

    def summary(self) -> Iterator[SummaryRow]:
        yield from (row for row in super().summary() if row.field not in ("hourly", "first_hour"))
        yield SummaryRow("hourly", "Hourly levels, from midnight", ", ".join(map(number_text, self._levels())))
