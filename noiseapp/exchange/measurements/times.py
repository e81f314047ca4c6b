"""The columns that say when each reading began and ended, or how long it lasted, and how to read their cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from itertools import pairwise

from noiseapp.exchange.measurements import names
from noiseapp.exchange.measurements.levels import Column
from noiseapp.exchange.measurements.sections import Section
from noiseapp.exchange.measurements.stamps import DAY, HOUR, Stamp, read_stamp, read_time
from noiseapp.exchange.measurements.values import read_length, read_level, stamp_or_none
from noiseapp.exchange.sheets.grid import Cell, Row, text_of
from noiseapp.exchange.uploads import refuse_file

_HALF_DAY = re.compile(r"[ap]\.?m\.?", re.I)
_MINUTES = re.compile(r"(?<!h )\b(mm ss|min sec)\b")
_PERIOD = re.compile(r"(.{0,30}\d:\d\d(?: ?[ap]m)?) ?(?:-|–|to) ?(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?)", re.I)
_SAMPLE_ROWS = 40


def cells_of(rows: Sequence[Row], place: int) -> list[Cell]:
    return [row.cells[place] for row in rows[:_SAMPLE_ROWS] if place < len(row.cells)]


@dataclass(frozen=True)
class Moment:
    """The columns that together give one moment."""

    time: Column
    date: int | None = None
    half_day: int | None = None  # a column of AM and PM
    side: int = 0  # of a period such as 7:00-8:00: 1 for its start, and 2 for its end
    number_seconds: float | None = None  # what a plain number counts, where it is no fraction of a day
    shows_minutes: bool = False  # 05:30 is five and a half minutes

    def read(self, cells: list[Cell]) -> Stamp:
        """Raises ValueError."""
        cell = cells[self.time.place]
        if self.number_seconds and (number := read_level(cell)) is not None and 0 <= number < 1e8:
            cell = timedelta(seconds=number * self.number_seconds)
        elif self.shows_minutes and (seconds := read_length(cell)) is not None:
            cell = timedelta(seconds=seconds)
        elif self.side and (period := _PERIOD.fullmatch(text_of(cell))):
            cell = period[self.side]
        elif self.half_day is not None:
            cell = f"{cell} {cells[self.half_day]}"
        if self.date is None:
            return read_stamp(cell)  # a date alone is midnight, as spreadsheets write it
        clock, date = read_time(cell), cells[self.date]
        if clock.seconds is None:
            raise ValueError
        return Stamp(None if date == "" else read_stamp(date).day, clock.seconds, clock.offset)


@dataclass(frozen=True)
class Times:
    """`stamp` is None in a log with no times. There is an `end` only beside a stamp that is the start."""

    stamp: Moment | None
    end: Moment | None = None
    duration: Column | None = None
    duration_units: tuple[float, ...] = (1,)  # what its lengths may have to be multiplied by, to be seconds

    @property
    def _name(self) -> str:
        return self.stamp.time.name if self.stamp else ""

    @cached_property
    def is_elapsed(self) -> bool:
        if self.stamp is None:
            return True
        return self.stamp.shows_minutes or (self.stamp.date is None and bool(names.ELAPSED.search(self._name)))

    @property
    def is_utc(self) -> bool:
        return bool(self.stamp and re.search(r"\b(utc|gmt)$", self._name) and "+" not in self.stamp.time.title)

    @property
    def is_headed_as_end(self) -> bool:
        return bool(names.END.search(self._name))

    @property
    def is_headed_as_start(self) -> bool:
        return bool(re.search(r"start|begin", self._name))

    @cached_property
    def _duration_unit(self) -> float | None:
        """The seconds that a plain number counts, if the heading says."""
        return _unit_in_heading(self.duration) if self.duration else None

    def length(self, cells: list[Cell], start: Stamp) -> float:
        """Seconds, or a number in a unit that is not yet known. NaN where the row does not say."""
        if self.end:
            try:
                end = self.end.read(cells)
            except ValueError:
                return math.nan
            seconds = (end.seconds or 0) - (start.seconds or 0)
            if not (start.day and end.day):
                return seconds % DAY
            days = [last - first for first, last in zip(start.day, end.day, strict=True) if first and last]
            seconds += DAY * min(days, key=abs, default=0)
            return seconds % DAY if seconds < -DAY / 2 and 0 in days else seconds
        cell = cells[self.duration.place] if self.duration else ""
        if (number := read_level(cell)) is not None:
            return number * (self._duration_unit or 1)
        return math.nan if (seconds_in_cell := read_length(cell)) is None else seconds_in_cell


def find_times(section: Section, columns: Sequence[Column]) -> Times:
    """Among the columns that are not levels. Raises InputError."""
    rows = section.rows
    if not section.heading_rows:  # a column of whole numbers counts the readings, and is no time
        found = _moment(rows, [it for it in columns if text_of(rows[0].cells[it.place]) not in ("0", "1")])
        return Times(found)
    clocks = [it for it in columns if names.TIME.search(it.name) and not names.NOT_CLOCK.search(it.name)]
    lengths = [it for it in columns if names.DURATION.search(it.name)]
    lengths += [it for it in columns if names.TIMER.search(it.name) and it not in lengths]
    if not _moment(rows, clocks):  # then its heading is not one that we know
        clocks += [it for it in columns if it not in clocks and _holds_stamps(rows, it, is_length=it in lengths)]
    clocks.sort(key=lambda it: [bool(re.search(word, it.name)) for word in (names.ELAPSED, names.TIMER, "utc|gmt")])
    ends = [it for it in clocks if names.END.search(it.name)]
    stamp, end = _moment(rows, [it for it in clocks if it not in ends]), _moment(rows, ends)
    if not stamp:
        stamp, end = _moment(rows, clocks), None
    if clocks and not stamp:
        raise refuse_file("The log has no column with times of day, such as 14:05:00 or 2:05 PM.")
    if stamp and stamp.side:
        end = Moment(stamp.time, side=2)
    lengths = [it for it in lengths if not (stamp and it == stamp.time) and _holds_lengths(rows, it)]
    if end or not lengths:
        return Times(stamp, end)
    return Times(stamp, None, lengths[0], _possible_units(cells_of(rows, lengths[0].place), lengths[0]))


def _possible_units(cells: list[Cell], column: Column) -> tuple[float, ...]:
    """15:00 may be minutes or hours, and 15 may be anything unless the heading says."""
    if all(read_level(cell) is None for cell in cells):
        return (1, 60) if _have_one_colon(cells) else (1,)
    return (1,) if _unit_in_heading(column) else (1, 60, HOUR, DAY)


def _have_one_colon(cells: list[Cell]) -> bool:
    return any(isinstance(it, str) and it.count(":") == 1 for it in cells)


def _unit_in_heading(column: Column) -> float | None:
    return names.unit_seconds(column.name.rpartition(" ")[2])


def _holds_lengths(rows: Sequence[Row], column: Column) -> bool:
    cells = cells_of(rows, column.place)
    numbers = [it for cell in cells if (it := read_level(cell)) is not None]
    is_count = len(numbers) > 1 and numbers == [numbers[0] + step for step in range(len(numbers))]
    return any(map(read_length, cells)) or (any(numbers) and not (is_count and not names.TIMER.search(column.name)))


def _holds_stamps(rows: Sequence[Row], column: Column, is_length: bool) -> bool:
    """Under a heading such as "Sample time", they are times only if they rise."""
    cells = [cell for cell in cells_of(rows, column.place) if read_level(cell) is None]
    stamps = [it for cell in cells if (it := stamp_or_none(cell))]
    if not is_length:
        return bool(stamps)
    rises = [(first.seconds or 0) < (second.seconds or 0) for first, second in pairwise(stamps)]
    return "duration" not in column.name and sum(rises) > 0.8 * len(rises)


def _moment(rows: Sequence[Row], columns: Sequence[Column]) -> Moment | None:
    """The columns of the date and of the time, by what they hold: one headed Date may have the time too."""
    dates, times, named = [], [], []
    for column in columns:
        stamps = [it for cell in cells_of(rows, column.place) if (it := stamp_or_none(cell))]
        has_date = any(it.day for it in stamps)
        if any(it.seconds for it in stamps):
            times.append((len(set(stamps)) == 1, column, has_date))
        elif re.search("time|elapsed|hour", column.name) and "date" not in column.name:
            named.append((False, column, False))
        elif has_date:
            dates.append(column.place)
    if not (found := times or named):
        return None
    _, time, has_date = min(found, key=lambda it: it[0])  # one that never changes is the whole measurement's
    cells = cells_of(rows, time.place)
    periods = [_PERIOD.fullmatch(text_of(cell)) for cell in cells[:3]]  # an offset from UTC looks the same, but stays
    has_half_days = any(_HALF_DAY.fullmatch(text_of(cell)) for cell in cells_of(rows[:1], time.place + 1))
    date = None if has_date or not dates else dates[0]
    return Moment(
        time,
        date,
        half_day=time.place + 1 if has_half_days else None,
        side=int(len(periods) > 1 and len({it[2] for it in periods if it}) == len(periods)),
        number_seconds=_number_seconds(time, cells, date),
        shows_minutes=bool(_MINUTES.search(time.name)) and _have_one_colon(cells[:1]),
    )


def _number_seconds(time: Column, cells: list[Cell], date: int | None) -> float | None:
    if date is None and names.ELAPSED.search(time.name):
        return _unit_in_heading(time) or 1
    return HOUR if "hour" in time.name and all(read_level(cell) in range(25) for cell in cells) else None
