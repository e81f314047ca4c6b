"""A road known by its peak-hour Leq at the site (FHWA course, "Summation of Sources" and Fig. 4-20)."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from calc_engine.common.decibels import decibels, night_weighting
from calc_engine.common.fields import quantity
from calc_engine.common.source import Family, Setting, SourceResult
from calc_engine.common.text import amount_text
from calc_engine.common.worksheet import Row, Worksheet
from calc_engine.sources.counts import DailyTraffic, night_warnings
from calc_engine.sources.known import GivenLevel

TABLE_RANGE_PCT = (4, 20)  # Fig. 4-20
NOTES = ("Line 4 = 10 log(100 / (24 × line 2)). Line 5 = 10 log(1 + 9 × line 3 / 100).",)


class RoadPeakHour(DailyTraffic, GivenLevel):
    """A road whose level in its busiest hour has been predicted or measured at the site."""

    method = "From the peak hour"
    noun = "Road"
    night_basis = "The EPA manual's value for a rough estimate"
    accuracy = (
        "A level from the peak hour is as good as the Leq that it starts from.",
        "It takes speed and trucks to be the same all day. On many roads the Ldn is within 2 dB of the peak-hour Leq "
        "(FHWA course).",
    )

    type: Literal["road_peak_hour"]
    leq: Annotated[float, quantity("Peak-hour Leq", "dB", 0, 140, "At the site, from a highway study or a meter.")]
    peak_hour_pct: Annotated[
        float, quantity("Peak-hour share", "%", 1, 100, "The part of the day's traffic in that hour; usually 8 to 12%.")
    ]

    @property
    def family(self) -> Family:
        return "road"

    def grown(self, factor: float) -> Self:
        return self.model_copy(update={"leq": self.leq + decibels(factor)})

    def _adjustments(self) -> tuple[float, float]:
        return decibels(100 / (24 * self.peak_hour_pct)), decibels(night_weighting(self.night_share_pct))

    def level(self, setting: Setting) -> float:
        return self.leq + sum(self._adjustments())

    def assess(self, setting: Setting, name: str) -> SourceResult:
        ldn, (for_hour, for_night) = self.level(setting), self._adjustments()
        rows = [
            Row("1", "Peak-hour Leq", "dB", "Given", [self.leq]),
            Row("2", "Peak hour, percent of ADT", "%", "Given", [self.peak_hour_pct]),
            Row("3", "Night, percent of ADT", "%", "Given", [self.night_share_pct], self.night_pct is None),
            Row("4", "Adjustment for the peak hour, Δ1", "dB", "Fig. 4-20", [for_hour]),
            Row("5", "Adjustment for the night, Δ2", "dB", "Fig. 4-20", [for_night]),
            Row("6", "Ldn", "dB", "1 + 4 + 5", [ldn], total=True),
        ]
        worksheet = Worksheet("Level from the peak hour", "FHWA course, Fig. 4-20", ["Value"], rows, NOTES)
        return SourceResult(
            name, self.type, self.method, ldn, (), list(self._warnings()), self.night_assumption(), self.accuracy,
            worksheet,
        )  # fmt: skip

    def _warnings(self) -> Iterator[str]:
        least_pct, most_pct = TABLE_RANGE_PCT
        if not least_pct <= self.peak_hour_pct <= most_pct:
            yield (
                f"The peak hour has {amount_text(self.peak_hour_pct, '%')} of the traffic. The method's table runs "
                f"from {least_pct}%, which is about an average hour, to {most_pct}%. Check the share."
            )
        yield from night_warnings(self.night_share_pct)
        yield from self.level_warnings(self.leq)
