"""What a sound level meter's log comes to."""

from dataclasses import dataclass, replace
from datetime import datetime, time
from typing import Any

import numpy as np

from calc_engine.common.decibels import decibels
from calc_engine.common.errors import InputError, quoted
from noiseapp.exchange.measurements.logs import notes
from noiseapp.exchange.measurements.logs.clock import Array
from noiseapp.exchange.measurements.logs.days import whole_days
from noiseapp.exchange.measurements.logs.layout import Layout, running_warning
from noiseapp.exchange.measurements.logs.levels import is_cumulative
from noiseapp.exchange.measurements.logs.readings import read_readings
from noiseapp.exchange.measurements.logs.restarts import restarting_leq
from noiseapp.exchange.measurements.logs.source import Choices, LogError, Source, find_source
from noiseapp.exchange.measurements.logs.stamps import length_text
from noiseapp.exchange.measurements.logs.timeline import Timeline, build_timeline
from noiseapp.exchange.measurements.logs.untimed import even_timeline

MAX_DISAGREEMENT_DB = 0.5  # with the Leq that the meter itself gives


@dataclass(frozen=True)
class MeterLog:
    """Levels over the time that was measured, which is `minutes`. `ldn` and `hourly` are of the whole days alone.

    `start` and `end` are as the meter's clock showed them, and are times of day for a log with no dates.
    `hourly` has the Leq of each hour from midnight. What the log cannot give is None.
    `warnings` are those of the `notes` that cast doubt on the levels.
    """

    l10: float | None
    l50: float | None
    l90: float | None
    leq: float
    ldn: float | None
    hourly: list[float] | None
    start: datetime | time | None
    end: datetime | time | None
    minutes: float | None
    samples: int
    gaps: list[str]
    notes: list[str]
    warnings: list[str]
    choices: Choices


def read_log(
    data: bytes,
    day_first: bool | None = None,
    *,
    column: str | None = None,
    sheet: str | None = None,
    times_are_ends: bool | None = None,
) -> MeterLog:
    """The levels of a CSV file or workbook of A-weighted readings. What is None is worked out. Raises LogError."""
    source = find_source(data, column, sheet)
    try:
        readings = read_readings(source)
        if source.layout.times.stamp:
            timeline = build_timeline(readings, day_first, times_are_ends)
        else:
            timeline = even_timeline(readings, day_first)
    except InputError as error:
        raise LogError(error, source.choices) from None
    log = _levels_of(timeline, source)
    if is_cumulative(timeline.levels, source.layout.level):
        log = _with_running_average(log, timeline, source.layout, float(timeline.levels[-1]))
    elif restarts := restarting_leq(timeline):
        period, levels = restarts
        log = _with_running_average(log, timeline, source.layout, _leq(levels, timeline), period)
    if (stated := source.remarks.leq) and abs(stated - log.leq) > MAX_DISAGREEMENT_DB:
        log.warnings.append(
            f"The file gives an Leq of {stated:.1f} dB, and its readings come to {log.leq:.1f} dB. Check that the "
            "column is the right one, and that no readings are missing."
        )
    return replace(log, notes=[*log.warnings, *log.notes])


def _levels_of(timeline: Timeline, source: Source) -> MeterLog:
    why_no_ldn = notes.why_no_ldn(timeline, source.layout.times)
    days = None if why_no_ldn else whole_days(timeline)
    said = [
        *timeline.notes,
        *notes.sampling_notes(timeline, source.layout.level.is_leq),
        *notes.clock_notes(timeline, days),
    ]
    said += [why_no_ldn] if why_no_ldn else notes.day_notes(timeline, days)
    l10, l50, l90 = _levels_exceeded(timeline, (10, 50, 90))
    return MeterLog(
        l10=l10,
        l50=l50,
        l90=l90,
        leq=_leq(timeline.levels, timeline),
        ldn=days.ldn if days else None,
        hourly=days.hourly if days else None,
        start=timeline.moment(0) if timeline.has_clock else None,
        end=timeline.moment(-1, at_end=True) if timeline.has_clock else None,
        minutes=round(float(timeline.lengths.sum()) / 60, 4) if timeline.has_lengths else None,
        samples=len(timeline.levels),
        gaps=list(notes.gap_notes(timeline)) if timeline.has_clock else [],
        notes=said,
        warnings=list(source.layout.warnings),
        choices=source.choices,
    )


def _leq(levels: Array, timeline: Timeline) -> float:
    return decibels(float(np.average(10 ** (levels / 10), weights=timeline.lengths)))


def _with_running_average(
    log: MeterLog, timeline: Timeline, layout: Layout, leq: float, period: float | None = None
) -> MeterLog:
    """`period` is the time between its fresh starts. A column that the user chose is read as it stands."""
    warning = running_warning(layout.level)
    others = [it for it in log.warnings if it != warning]
    kind, last = "the Leq since the start", "its last value"
    if period:
        kind, last = f"a running Leq that restarts after {length_text(period)}", "the average of each run's last value"
    if layout.is_chosen:
        return replace(log, warnings=[f"{warning} If it is one, the Leq is {last}, {leq:.1f} dB.", *others])
    warning = (
        f"The column {quoted(layout.level.title)} is {kind}, so {last} is the log's Leq. It "
        "cannot give L10, L50, L90 or Ldn: those need each sample's own level."
    )
    unknown: dict[str, Any] = dict.fromkeys(["l10", "l50", "l90", "ldn", "hourly"])
    return replace(log, leq=leq, notes=timeline.notes, warnings=[warning, *others], **unknown)


def _levels_exceeded(timeline: Timeline, shares_pct: tuple[float, ...]) -> list[float]:
    """The levels exceeded for these shares of the time. Each reading stands at the middle of its own share."""
    order = np.argsort(-timeline.levels)
    lengths = timeline.lengths[order]
    above_pct = 100 * (np.cumsum(lengths) - lengths / 2) / lengths.sum()
    return [float(level) for level in np.interp(shares_pct, above_pct, timeline.levels[order])]
