"""Levels and lengths of time, as meters write them in a cell."""

import re
from datetime import datetime, time, timedelta

from noiseapp.exchange.measurements.logs.names import unit_seconds
from noiseapp.exchange.measurements.logs.stamps import DAY, HOUR, PERIOD, Stamp, read_stamp
from noiseapp.exchange.sheets.grid import Cell

LEVEL_RANGE_DB = (10, 160)
_PLACEHOLDERS = (999, 999.9, 9999)  # written by meters for no reading, as are zero and negative numbers
_LEVEL = re.compile(r"'?([+-]?\d{1,20}(?:[.,]\d*)?(?:e[+-]?\d{1,2})?)\s*(db ?\(?a?\)?)?", re.I)
_SECONDS = r"(\d{1,6}(?:[.,]\d+)?)"
_CLOCK_LENGTH = re.compile(
    rf"\(?(?:(\d{{1,3}})(?: ?d(?:ays?)?,? ?|[ .:](?=.*:.*:)))?(?:(\d{{1,4}}):)?(\d+):{_SECONDS}\)?"
)
_LENGTH_IN_WORDS = re.compile(rf"{_SECONDS} ?([a-z]+)\.? ?")


def read_level(cell: Cell) -> float | None:
    """The number in a cell, or None. No level runs to thousands, so a comma can only be a decimal mark."""
    if isinstance(cell, str):
        return float(found[1].replace(",", ".")) if (found := _LEVEL.fullmatch(cell)) else None
    return cell if type(cell) is float and abs(cell) < 1e100 else None


def is_level(cell: Cell) -> bool:
    return LEVEL_RANGE_DB[0] <= (read_level(cell) or 0) <= LEVEL_RANGE_DB[1]


def is_reading(cell: Cell) -> bool:
    """Whether it is a number, and not one that a meter writes for no reading."""
    return (level := read_level(cell)) is not None and level > 0 and level not in _PLACEHOLDERS


def counts_rows(cells: list[Cell]) -> bool:
    numbers = [it for cell in cells if (it := read_level(cell)) is not None]
    return len(numbers) > 2 and numbers == [numbers[0] + step for step in range(len(numbers))]


def stamp_or_none(cell: Cell) -> Stamp | None:
    """Of a period such as 7 AM - 8 AM, its start."""
    try:
        return read_stamp(cell)
    except ValueError:
        return stamp_or_none(period[1]) if isinstance(cell, str) and (period := PERIOD.fullmatch(cell)) else None


def read_length(cell: Cell) -> float | None:
    """The seconds in 00:15:00, 00d 00:15:00.0, 15:00 or 15 min. A number without a unit gives None."""
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, time | datetime):
        return read_stamp(cell).seconds
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    if clock := _CLOCK_LENGTH.fullmatch(cell):
        days, hours, minutes, seconds = (float((it or "0").replace(",", ".")) for it in clock.groups())
        return days * DAY + hours * HOUR + minutes * 60 + seconds
    parts = [(count, unit_seconds(unit)) for count, unit in _LENGTH_IN_WORDS.findall(cell.lower())]
    if not parts or _LENGTH_IN_WORDS.sub("", cell.lower()) or not all(size for _, size in parts):
        return None
    return sum(float(count.replace(",", ".")) * (size or 0) for count, size in parts)
