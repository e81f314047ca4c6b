"""The rows of a log as numbers, in the file's order."""

import math
import re
from dataclasses import dataclass, field

from calc_engine.common.errors import InputError, Problem, quoted
from noiseapp.exchange.cells import is_blank
from noiseapp.exchange.measurements.layout import Layout, find_layout, is_heading, read_level
from noiseapp.exchange.measurements.stamps import Day, Stamp, read_stamp, read_time
from noiseapp.exchange.sheets.grid import Cell, ErrorCell, Row, text_of
from noiseapp.exchange.sheets.table import read_grid

MAX_READINGS = 1_100_000
LEVEL_RANGE_DB = (10, 160)
_NO_READING = re.compile(r"[-.–*\s]*|(over|under|ovl|ol\b|ur\b|pause|invalid|err|[<>#]).*", re.I)
_OVERLOAD = re.compile(r"over|ovl|ol\b|>", re.I)
_PLACEHOLDERS = (999, 999.9, 9999)  # written by meters for no reading, as are zero and negative numbers


@dataclass
class Readings:
    """A level is NaN where a row has a time and no reading."""

    layout: Layout
    notes: list[str]
    numbers: list[int] = field(default_factory=list)
    days: list[Day | None] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    offsets: list[int | None] = field(default_factory=list)
    levels: list[float] = field(default_factory=list)


def read_readings(data: bytes) -> Readings:
    """The date, time and level of each row of a log. Raises InputError."""
    grid = read_grid(data, is_heading, MAX_READINGS)
    layout = find_layout(grid.rows)
    found = Readings(layout, grid.notes + layout.notes)
    is_elapsed, scale = layout.is_elapsed, 60 if layout.shows_minutes else 1
    width = max(layout.time, layout.level, layout.half_day or 0, layout.date or 0) + 1
    max_cells = len(layout.headings or layout.rows[0].cells) if grid.delimiter == "," else math.inf
    known: dict[Cell, float] = {}
    untimed: list[Row] = []
    problems, overloads = [], 0
    for row in layout.rows:
        cells = row.cells if len(row.cells) >= width else [*row.cells, *[""] * width]
        try:
            day, seconds, offset = _row_stamp(cells, layout, is_elapsed)
        except ValueError:
            untimed.append(row)
            continue
        if len(row.cells) > max_cells and _has_split_number(row, layout, int(max_cells)):
            problems.append(Problem(f"row {row.number}", "It has more cells than headings. Is a decimal comma in it?"))
        if (level := known.get(cell := cells[layout.level])) is None:
            try:
                level = known[cell] = _checked_level(cell)
            except ValueError as error:
                problems.append(Problem(f"row {row.number}", str(error)))
                continue
        overloads += math.isnan(level) and bool(_OVERLOAD.match(text_of(cell)))
        found.numbers.append(row.number)
        found.days.append(day)
        found.seconds.append((seconds or 0) / scale)
        found.offsets.append(offset)
        found.levels.append(level)
    problems += _untimed_row_problems(untimed, found)
    if problems:
        raise InputError(problems)
    if overloads:
        found.notes.append(
            f"Readings over the meter's range have no level ({overloads:,}). They were the loudest, so the results "
            "are too low."
        )
    return found


def _has_split_number(row: Row, layout: Layout, headings: int) -> bool:
    return any(row.cells[headings:]) and any(text_of(it).isdigit() for it in row.cells[layout.level :][:2])


def _row_stamp(cells: list[Cell], layout: Layout, is_elapsed: bool) -> Stamp:
    cell = cells[layout.time]
    if is_elapsed and (seconds := read_level(cell)) is not None and 0 <= seconds < 1e8:
        return Stamp(None, seconds)
    if layout.half_day is not None:
        cell = f"{cell} {cells[layout.half_day]}"
    if layout.date is None:
        return read_stamp(cell)  # a date alone is midnight, as spreadsheets write it
    clock, date = read_time(cell), cells[layout.date]
    if clock.seconds is None:
        raise ValueError
    return Stamp(None if date == "" else read_stamp(date).day, clock.seconds, clock.offset)


def _checked_level(cell: Cell) -> float:
    level, (minimum, maximum) = read_level(cell), LEVEL_RANGE_DB
    if level is None:
        if is_blank(cell) or isinstance(cell, ErrorCell) or _NO_READING.fullmatch(text_of(cell)):
            return math.nan
        raise ValueError(f"{quoted(text_of(cell))} is not a level in dBA.")
    if level <= 0 or level in _PLACEHOLDERS:
        return math.nan
    if not minimum <= level <= maximum:
        raise ValueError(f"A level must be from {minimum} to {maximum} dB, not {quoted(text_of(cell))}.")
    return level


def _untimed_row_problems(rows: list[Row], found: Readings) -> list[Problem]:
    """A remark or a closing summary is passed over. A reading whose time is spoiled is not."""
    layout, last = found.layout, found.numbers[-1] if found.numbers else math.inf
    problems, skipped = [], []
    for row in rows:
        cells = [*row.cells, *[""] * max(layout.time, layout.level, layout.date or 0)]
        when = " ".join(text_of(cells[place]) for place in (layout.date, layout.time) if place is not None).strip()
        if read_level(cells[layout.level]) is not None and (row.number < last or when[:1].isdigit()):
            message = f"{quoted(when)} is not a date and time. Write it like 2024-05-31 14:05:00."
            problems.append(Problem(f"row {row.number}", message if when else "It has a level and no time."))
        else:
            skipped.append(row.number)
    if skipped:
        found.notes.append(f"Rows that are not readings were passed over: {len(skipped):,}, from row {skipped[0]}.")
    return problems
