"""What a sound level meter's log comes to."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time

import numpy as np

from calc_engine.common.decibels import decibels
from noiseapp.exchange.measurements.days import MAX_MISSING_S, Days, whole_days
from noiseapp.exchange.measurements.readings import read_readings
from noiseapp.exchange.measurements.stamps import DAY, HOUR
from noiseapp.exchange.measurements.timeline import Timeline, build_timeline, length_text

MAX_LISTED_GAPS = 50
MAX_SAMPLE_S = 1.5  # Kentucky read its charts at a little over a second
MIN_SAMPLES = 50


@dataclass(frozen=True)
class MeterLog:
    """Levels over the time that was measured, which is `minutes`. `ldn` and `hourly` are of the whole days alone.

    `start` and `end` are as the meter's clock showed them, and are times of day for a log with no dates.
    `hourly` has the Leq of each hour from midnight.
    """

    l10: float
    l50: float
    l90: float
    leq: float
    ldn: float | None
    hourly: list[float] | None
    start: datetime | time
    end: datetime | time
    minutes: float
    samples: int
    gaps: list[str]
    notes: list[str]


def read_log(data: bytes, day_first: bool | None = None) -> MeterLog:
    """The levels of a CSV file or workbook of times and A-weighted readings. Raises InputError."""
    readings = read_readings(data)
    timeline = build_timeline(readings, day_first)
    why_no_ldn = _why_no_ldn(timeline, readings.layout.is_elapsed)
    days = None if why_no_ldn else whole_days(timeline)
    notes = [*timeline.notes, *_sampling_notes(timeline, readings.layout.holds_averages), *_clock_notes(timeline, days)]
    notes += [why_no_ldn] if why_no_ldn else _day_notes(timeline, days)
    l10, l50, l90 = _levels_exceeded(timeline, (10, 50, 90))
    return MeterLog(
        l10=l10,
        l50=l50,
        l90=l90,
        leq=decibels(float(np.average(10 ** (timeline.levels / 10), weights=timeline.lengths))),
        ldn=days.ldn if days else None,
        hourly=days.hourly if days else None,
        start=timeline.moment(0),
        end=timeline.moment(-1, at_end=True),
        minutes=round(float(timeline.lengths.sum()) / 60, 4),
        samples=len(timeline.levels),
        gaps=list(_gap_notes(timeline)),
        notes=notes,
    )


def _levels_exceeded(timeline: Timeline, shares_pct: tuple[float, ...]) -> list[float]:
    """The levels exceeded for these shares of the time. Each reading stands at the middle of its own share."""
    order = np.argsort(-timeline.levels)
    lengths = timeline.lengths[order]
    above_pct = 100 * (np.cumsum(lengths) - lengths / 2) / lengths.sum()
    return [float(level) for level in np.interp(shares_pct, above_pct, timeline.levels[order])]


def _moment_text(moment: datetime | time) -> str:
    clock = f"{moment:%H:%M:%S}".removesuffix(":00")
    return f"{moment:%b} {moment.day}, {moment.year}, {clock}" if isinstance(moment, datetime) else clock


def _gap_notes(timeline: Timeline) -> Iterator[str]:
    places, lengths = timeline.gaps()
    listed = np.sort(np.argsort(-lengths, kind="stable")[:MAX_LISTED_GAPS])
    for gap in listed:
        start, end = timeline.moment(places[gap], at_end=True), timeline.moment(places[gap] + 1)
        yield f"No readings from {_moment_text(start)} to {_moment_text(end)} ({length_text(round(lengths[gap], 3))})."
    if more := len(places) - len(listed):
        yield f"Other gaps, none longer: {more:,}, together {length_text(lengths.sum() - lengths[listed].sum())}."


def _sampling_notes(timeline: Timeline, holds_averages: bool) -> Iterator[str]:
    if timeline.sample_s > MAX_SAMPLE_S:
        length = length_text(timeline.sample_s)
        start = f"Each sample is an average over {length}, which is"
        if not holds_averages:
            start = f"The samples are {length} apart. If each is an average, it is"
        yield (
            f"{start} too long for true percentiles: passing vehicles are smoothed out, so L10, L50 and L90 lie closer "
            "to Leq than they should. Log about once a second for those."
        )
    if len(timeline.levels) < MIN_SAMPLES:
        yield f"{len(timeline.levels)} samples are too few for reliable percentiles."


def _clock_notes(timeline: Timeline, days: Days | None) -> Iterator[str]:
    for place in np.flatnonzero(np.diff(timeline.ahead))[:4].tolist():
        change = float(timeline.ahead[place + 1] - timeline.ahead[place])
        note = (
            f"The clock went {'forward' if change > 0 else 'back'} {length_text(abs(change))}, to "
            f"{_moment_text(timeline.moment(place + 1))}. This is taken as a change of daylight time, and not as "
            f"{'a gap' if change > 0 else 'repeated readings'}."
        )
        yield f"{note} Ldn still weights the night's average as 9 hours of 24." if days else note


def _why_no_ldn(timeline: Timeline, is_elapsed: bool) -> str | None:
    if timeline.lengths.sum() < DAY - 2 * HOUR:
        return f"There is no Ldn, which needs a whole day. This log has {length_text(timeline.lengths.sum())}."
    if is_elapsed or timeline.is_utc:
        kind = "count from the start" if is_elapsed else "are in UTC"
        return f"There is no Ldn: the times {kind}, so the night cannot be found. Save the log in local time."
    if timeline.sample_s > HOUR:
        return "There is no Ldn: samples longer than an hour cannot be divided between day and night."
    return None


def _day_notes(timeline: Timeline, days: Days | None) -> Iterator[str]:
    if days is None:
        yield (
            "There is no Ldn: the log never goes once round the clock with every hour measured. An hour may lack "
            f"{MAX_MISSING_S} seconds at most."
        )
        return
    if days.number > 1 or timeline.lengths.sum() > DAY + np.ptp(timeline.ahead) + MAX_MISSING_S:
        which = "first whole day" if days.number == 1 else f"{days.number} whole days, averaged by energy"
        yield f"Ldn is of the log's {which}. The other levels are of all of it."
    if days.hourly is None:
        yield "There are no 24 hourly levels, since the clock skipped an hour."
    if timeline.sample_s >= 600 and (timeline.starts[0] + timeline.ahead[0]) % timeline.sample_s > 60:
        yield "The samples run across the hours, and each is divided by time. Ldn is therefore approximate."
