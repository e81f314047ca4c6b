"""Which columns of a log hold its times, by their headings and by their cells."""

import re
from collections.abc import Sequence
from itertools import pairwise

from noiseapp.exchange.measurements.logs import names
from noiseapp.exchange.measurements.logs.levels import Column
from noiseapp.exchange.measurements.logs.sections import Section
from noiseapp.exchange.measurements.logs.stamps import DAY, HOUR, MINUTES_AND_TENTHS, PERIOD
from noiseapp.exchange.measurements.logs.times import Moment, Times, unit_in_heading
from noiseapp.exchange.measurements.logs.values import counts_rows, read_length, read_level, stamp_or_none
from noiseapp.exchange.sheets.grid import Cell, Row, text_of
from noiseapp.exchange.uploads import refuse_file

_HALF_DAY = re.compile(r"[ap]\.?m\.?", re.I)
_MINUTES = re.compile(r"(?<!h )\b(mm ss|min sec)\b")
_SAMPLE_ROWS = 40


def cells_of(rows: Sequence[Row], place: int) -> list[Cell]:
    return [row.cells[place] for row in rows[:_SAMPLE_ROWS] if place < len(row.cells)]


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
    if stamp and not stamp.number_seconds and stamp.date is None and _only_counts(cells_of(rows, stamp.time.place)):
        return Times(None)
    if stamp and stamp.side:
        end = Moment(stamp.time, side=2)
    lengths = [it for it in lengths if not (stamp and it == stamp.time) and _holds_lengths(rows, it)]
    zones = [text_of(cell) for it in columns if names.ZONE.search(it.name) for cell in cells_of(rows, it.place)]
    is_utc = any(names.UTC.fullmatch(re.sub(r" ?[+-]0[0:]*$", "", it.lower())) for it in zones)
    if end or not lengths:
        return Times(stamp, end, has_utc_zone=is_utc)
    return Times(stamp, None, lengths[0], _possible_units(cells_of(rows, lengths[0].place), lengths[0]), is_utc)


def _possible_units(cells: list[Cell], column: Column) -> tuple[float, ...]:
    """15:00 may be minutes or hours, and 15 may be anything unless the heading says."""
    if all(read_level(cell) is None for cell in cells):
        return (1, 60) if _have_one_colon(cells) else (1,)
    return (1,) if unit_in_heading(column) else (1, 60, HOUR, DAY)


def _have_one_colon(cells: list[Cell]) -> bool:
    return any(isinstance(it, str) and it.count(":") == 1 for it in cells)


def _holds_lengths(rows: Sequence[Row], column: Column) -> bool:
    cells = cells_of(rows, column.place)
    is_count = counts_rows(cells) and not names.TIMER.search(column.name)
    return any(map(read_length, cells)) or (any(map(read_level, cells)) and not is_count)


def _only_counts(cells: list[Cell]) -> bool:
    """0, 1, 2 are in no known unit. A spreadsheet's days also rise by one, but from far higher."""
    return counts_rows(cells) and read_level(cells[0]) in (0, 1)


def _holds_stamps(rows: Sequence[Row], column: Column, is_length: bool) -> bool:
    """Under a heading such as "Sample time", they are times only if they rise."""
    cells = [cell for cell in cells_of(rows, column.place) if read_level(cell) is None]
    stamps = [it for cell in cells if (it := stamp_or_none(cell))]
    if not is_length:
        return bool(stamps)
    rises = [(first.seconds or 0) < (second.seconds or 0) for first, second in pairwise(stamps)]
    return not re.search(r"duration|^dur\b", column.name) and sum(rises) > 0.8 * len(rises)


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
    periods = [PERIOD.fullmatch(text_of(cell)) for cell in cells[:3]]  # an offset from UTC looks the same, but stays
    has_half_days = any(_HALF_DAY.fullmatch(text_of(cell)) for cell in cells_of(rows[:1], time.place + 1))
    date = None if has_date or not dates else dates[0]
    return Moment(
        time,
        date,
        half_day=time.place + 1 if has_half_days else None,
        side=int(len(periods) > 1 and len({it[2] for it in periods if it}) == len(periods)),
        number_seconds=_number_seconds(time, cells, date),
        shows_minutes=(bool(_MINUTES.search(time.name)) and _have_one_colon(cells[:1]))
        or any(MINUTES_AND_TENTHS.fullmatch(text_of(it)) for it in cells[:1]),
        lacks_colon=_lack_colons(time, cells),
    )


def _lack_colons(time: Column, cells: list[Cell]) -> bool:
    """0700 is a time of day. 700 may count anything, unless the heading says."""
    numbers = [it for it in map(text_of, cells) if it.isdecimal()]
    is_shown = "hhmm" in time.name or any(re.fullmatch(r"0[1-9]\d\d", it) for it in numbers)
    return is_shown and all(len(it) <= 4 and int(it) <= 2400 and int(it) % 100 < 60 for it in numbers)


def _number_seconds(time: Column, cells: list[Cell], date: int | None) -> float | None:
    if date is None and names.ELAPSED.search(time.name):
        return unit_in_heading(time) or 1
    return HOUR if "hour" in time.name and all(read_level(cell) in range(25) for cell in cells) else None
