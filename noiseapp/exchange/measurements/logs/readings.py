"""The rows of a log as numbers, in the file's order."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from calc_engine.common.errors import InputError, Problem, quoted
from noiseapp.exchange.cells import is_blank
from noiseapp.exchange.measurements.logs.layout import Layout
from noiseapp.exchange.measurements.logs.markers import marker_in, without_marked_levels
from noiseapp.exchange.measurements.logs.remarks import Remarks
from noiseapp.exchange.measurements.logs.sections import is_heading_row
from noiseapp.exchange.measurements.logs.source import Source
from noiseapp.exchange.measurements.logs.stamps import DAY, Day, Stamp
from noiseapp.exchange.measurements.logs.values import LEVEL_RANGE_DB, is_reading, read_level
from noiseapp.exchange.sheets.grid import Cell, ErrorCell, Row, text_of

_NO_READING = re.compile(r"[-.–*\s]*|(over|under|ovl|ol\b|ur\b|pause|invalid|err|[<>#]).*", re.I)
_OVERLOAD = re.compile(r"over|ovl|ol\b|>", re.I)


@dataclass
class Readings:
    """A level is NaN where a row has a time and no reading. `lengths` is empty unless a column gives them.

    A marker row says when the meter was started or stopped. By the number of the row beside it, `since_start` and
    `until_stop` have the seconds between the two.
    """

    layout: Layout
    remarks: Remarks
    notes: list[str]
    numbers: list[int] = field(default_factory=list)
    days: list[Day | None] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    offsets: list[int | None] = field(default_factory=list)
    levels: list[float] = field(default_factory=list)
    lengths: list[float] = field(default_factory=list)
    since_start: dict[int, float] = field(default_factory=dict)
    until_stop: dict[int, float] = field(default_factory=dict)

    @property
    def _columns(self) -> tuple[list[Any], ...]:
        return self.numbers, self.days, self.seconds, self.offsets, self.levels, self.lengths

    def reverse(self) -> None:
        for column in self._columns:
            column.reverse()

    def drop(self, places: set[int]) -> None:
        for column in self._columns:
            column[:] = [it for place, it in enumerate(column) if place not in places]


def read_readings(source: Source) -> Readings:
    """The date, time and level of each row of a log. Raises InputError."""
    layout, section, times = source.layout, source.layout.section, source.layout.times
    found = Readings(layout, source.remarks, list(source.notes))
    width = max(len(row.cells) for row in section.heading_rows or section.rows[:1])
    moment, place, has_lengths = times.stamp, layout.level.place, bool(times.end or times.duration)
    known: dict[Cell, float] = {}
    untimed, markers, problems = list[Row](), list[tuple[int, float, re.Match[str]]](), list[Problem]()
    overloads = 0
    for row in without_marked_levels(section.rows, layout, found.notes):
        cells = row.cells if len(row.cells) > width else [*row.cells, *[""] * (width + 1 - len(row.cells))]
        try:
            stamp = moment.read(cells) if moment else _no_time(cells, section.rows[0], place)
        except ValueError:
            if section.heading_rows and is_heading_row(row) and not _repeats_heading(row, section.heading_rows):
                layout.warnings.append(f"Another table begins in row {row.number}. It was not read.")
                break
            untimed.append(row)
            continue
        if len(row.cells) > width and source.delimiter == "," and _has_split_number(row, place, width):
            problems.append(Problem(f"row {row.number}", "It has more cells than headings. Is a decimal comma in it?"))
        level = known.get(cell := cells[place])
        if level is None or math.isnan(level):
            if moment and not (is_reading(cell) or _OVERLOAD.match(text_of(cell))) and (marker := marker_in(cells)):
                markers.append((len(found.numbers), stamp.seconds or 0, marker))
                continue
            try:
                level = known[cell] = _checked_level(cell)
            except ValueError as error:
                if moment or any(map(str.isdigit, text_of(cell)[:1])):
                    problems.append(Problem(f"row {row.number}", str(error)))
                else:
                    untimed.append(row)
                continue
            overloads += math.isnan(level) and bool(_OVERLOAD.match(text_of(cell)))
        found.numbers.append(row.number)
        found.days.append(stamp.day)
        found.seconds.append(stamp.seconds or 0)
        found.offsets.append(stamp.offset)
        found.levels.append(level)
        if has_lengths:
            found.lengths.append(times.length(cells, stamp))
    if problems := problems + _untimed_row_problems(untimed, found):
        raise InputError(problems)
    _note_markers(markers, found)
    if overloads:
        layout.warnings.append(
            f"Readings over the meter's range have no level ({overloads:,}). They were the loudest, so the results "
            "are too low."
        )
    return found


def _no_time(cells: list[Cell], first: Row, level: int) -> Stamp:
    """Raises ValueError for a row such as "Max, 80.1", which has words where the first reading has a number."""
    if level and cells[0] != "" and read_level(cells[0]) is None and read_level(first.cells[0]) is not None:
        raise ValueError
    return Stamp(None, 0)


def _repeats_heading(row: Row, heading_rows: list[Row]) -> bool:
    return any(list(filter(None, row.cells)) == list(filter(None, it.cells)) for it in heading_rows)


def _has_split_number(row: Row, level: int, headings: int) -> bool:
    return any(row.cells[headings:]) and any(text_of(it).isdigit() for it in row.cells[level:][:2])


def _note_markers(markers: list[tuple[int, float, re.Match[str]]], found: Readings) -> None:
    for place, seconds, marker in markers:
        if marker[1] and place < len(found.numbers):
            found.since_start[found.numbers[place]] = (found.seconds[place] - seconds) % DAY
        elif marker[2] and place:
            found.until_stop.setdefault(found.numbers[place - 1], (seconds - found.seconds[place - 1]) % DAY)
    if markers:
        found.notes.append(f"Rows that mark a start, a stop or an event are not readings: {len(markers):,}.")


def _checked_level(cell: Cell) -> float:
    level, (minimum, maximum) = read_level(cell), LEVEL_RANGE_DB
    if level is None:
        if is_blank(cell) or isinstance(cell, ErrorCell) or _NO_READING.fullmatch(text_of(cell)):
            return math.nan
        raise ValueError(f"{quoted(text_of(cell))} is not a level in dBA.")
    if not is_reading(cell):
        return math.nan
    if not minimum <= level <= maximum:
        raise ValueError(f"A level must be from {minimum} to {maximum} dB, not {quoted(text_of(cell))}.")
    return level


def _untimed_row_problems(rows: list[Row], found: Readings) -> list[Problem]:
    """A remark or a closing summary is passed over. A reading whose time is spoiled is not."""
    moment, last = found.layout.times.stamp, found.numbers[-1] if found.numbers else math.inf
    places = [place for place in (moment.date, moment.time.place) if place is not None] if moment else []
    problems, skipped = [], []
    for row in rows:
        cells = dict(enumerate(row.cells))
        when = " ".join(text_of(cells.get(place, "")) for place in places).strip()
        if read_level(cells.get(found.layout.level.place, "")) is not None and (
            row.number < last or when[:1].isdigit()
        ):
            message = f"{quoted(when)} is not a date and time. Write it like 2024-05-31 14:05:00."
            problems.append(Problem(f"row {row.number}", message if when else "It has a level and no time."))
        else:
            skipped.append(row.number)
    if skipped:
        found.notes.append(f"Rows that are not readings were passed over: {len(skipped):,}, from row {skipped[0]}.")
    return problems
