"""The columns that say when each reading began and ended, or how long it lasted, and how to read their cells."""

import math
import re
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from noiseapp.exchange.measurements.logs import names
from noiseapp.exchange.measurements.logs.levels import Column
from noiseapp.exchange.measurements.logs.stamps import DAY, PERIOD, Stamp, read_stamp, read_time
from noiseapp.exchange.measurements.logs.values import read_length, read_level
from noiseapp.exchange.sheets.grid import Cell, text_of


@dataclass(frozen=True)
class Moment:
    """The columns that together give one moment."""

    time: Column
    date: int | None = None
    half_day: int | None = None  # a column of AM and PM
    side: int = 0  # of a period such as 7:00-8:00: 1 for its start, and 2 for its end
    number_seconds: float | None = None  # what a plain number counts, where it is no fraction of a day
    shows_minutes: bool = False  # 05:30 is five and a half minutes
    lacks_colon: bool = False  # 0730 is half past seven

    def read(self, cells: list[Cell]) -> Stamp:
        """Raises ValueError."""
        cell = cells[self.time.place]
        if self.number_seconds and (number := read_level(cell)) is not None and 0 <= number < 1e8:
            cell = timedelta(seconds=number * self.number_seconds)
        elif self.shows_minutes and (seconds := read_length(cell)) is not None:
            cell = timedelta(seconds=seconds)
        elif self.lacks_colon and (digits := text_of(cell)).isdecimal():
            cell = f"{digits[:-2] or 0}:{digits[-2:]:0>2}"
        elif self.side and (period := PERIOD.fullmatch(text_of(cell))):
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
    has_utc_zone: bool = False  # in a column of its own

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
    def is_headed_as_local(self) -> bool:
        return "local" in self._name

    @property
    def is_headed_as_end(self) -> bool:
        return bool(names.END.search(self._name))

    @property
    def is_headed_as_start(self) -> bool:
        return bool(re.search(r"start|begin", self._name))

    @cached_property
    def _duration_unit(self) -> float | None:
        """The seconds that a plain number counts, if the heading says."""
        return unit_in_heading(self.duration) if self.duration else None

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


def unit_in_heading(column: Column) -> float | None:
    return names.unit_seconds(column.name.rpartition(" ")[2])
