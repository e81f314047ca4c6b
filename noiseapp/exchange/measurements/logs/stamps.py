"""Dates and times of day, as meters and spreadsheets write them."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from calc_engine.common.text import number_text
from noiseapp.exchange.sheets.grid import Cell

HOUR, DAY = 3600, 86_400
_SERIAL_ZERO, _UNIX_ZERO = date(1899, 12, 30), date(1970, 1, 1)
_SERIALS, _UNIX_SECONDS = (20_000, 80_000), (5e8, 4e9)  # 1954 to 2119, and 1985 to 2096
_ZONES = {"z": 0, "utc": 0, "gmt": 0} | {
    f"{zone}{season}t": hours + 1 if season == "d" else hours
    for zone, hours in {"a": -4, "e": -5, "c": -6, "m": -7, "p": -8, "ak": -9, "h": -10}.items()
    for season in "sd"
}
_CLOCK = re.compile(
    r"(?<![\d:])(\d{1,2})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?=\s*[ap]\.?\s?m\b))(?![\d:]|\.\d)"
    r"\s*(?:([ap])\.?\s?m\b\.?)?"
    rf"\s*({'|'.join(_ZONES)})?\s*(?:([+-])(\d\d?):?(\d\d)?(?![\d/.-]))?"
)
_ON_THE_HOUR = r"\d\d? ?[ap]\.?m\.?|(?:12 )?(?:noon|midnight)"
PERIOD = re.compile(
    rf"(.{{0,30}}?(?:\d:\d\d(?: ?[ap]\.?m\.?)?|{_ON_THE_HOUR})) ?(?:-|–|to) ?"
    rf"(\d\d?:\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?|{_ON_THE_HOUR})",
    re.I,
)
MINUTES_AND_TENTHS = re.compile(r"([0-5]\d):([0-5]\d\.\d{1,3})")  # a spreadsheet's way with a fraction of a second
_NAMED_HOUR = re.compile(r"\b(?:12(?::00)? ?)?(noon|midday|midnight)\b")
_PLAIN_CLOCK = re.compile(r"([01][0-9]|2[0-3]):([0-5][0-9]):([0-5][0-9])")
_DOTTED_CLOCK = re.compile(r"(\d{1,2})\.(\d\d)\.(\d\d)")
_NUMBER = re.compile(r"\d*[.,]?\d+")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_IGNORED = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|t|at|of")


class Day(NamedTuple):
    """A date as an ordinal, read both ways. It is 0 where it cannot be read that way."""

    month_first: int
    day_first: int


class Stamp(NamedTuple):
    day: Day | None
    seconds: float | None  # since midnight
    offset: int | None = None  # seconds ahead of UTC


def read_stamp(cell: Cell) -> Stamp:
    """A date, a time or both. Raises ValueError."""
    if isinstance(cell, str):
        if cell[-9:-8] in (" ", "T") and (clock := _plain_clock(cell[-8:])) is not None:
            return Stamp(_parse_day(cell[:-9].lower()), clock)
        return _from_text(cell) if (clock := _plain_clock(cell)) is None else Stamp(None, clock)
    if isinstance(cell, datetime):
        return Stamp(_unambiguous_day(cell) if cell.year > 1904 else None, _seconds_since_midnight(cell.time()))
    if isinstance(cell, date):
        return Stamp(_unambiguous_day(cell), None)
    if isinstance(cell, time):
        return Stamp(None, _seconds_since_midnight(cell))
    return Stamp(None, cell.total_seconds()) if isinstance(cell, timedelta) else _from_number(cell)


def _plain_clock(text: str) -> int | None:
    """A short cut for the usual 14:05:00, since a log may have a million."""
    found = _PLAIN_CLOCK.fullmatch(text)
    return int(found[1]) * HOUR + int(found[2]) * 60 + int(found[3]) if found else None


def _unambiguous_day(day: date) -> Day:
    return Day(day.toordinal(), day.toordinal())


def _seconds_since_midnight(clock: time) -> float:
    return clock.hour * HOUR + clock.minute * 60 + clock.second + round(clock.microsecond / 1e6, 3)


def _from_number(number: float) -> Stamp:
    """A spreadsheet's days and fractions of one, a date without separators, or Unix time."""
    if 0 <= number <= 1:
        return Stamp(None, round(number * DAY, 3))
    if _SERIALS[0] <= number <= _SERIALS[1]:
        return Stamp(_unambiguous_day(_SERIAL_ZERO + timedelta(int(number))), round(number % 1 * DAY, 3))
    if 19_000_000 < number < 22_000_000 and number == int(number):
        return Stamp(_parse_day(str(int(number))), None)
    for seconds in (number, number / 1000):
        if _UNIX_SECONDS[0] <= seconds <= _UNIX_SECONDS[1]:
            return Stamp(_unambiguous_day(_UNIX_ZERO + timedelta(seconds // DAY)), seconds % DAY, 0)
    raise ValueError


@lru_cache(maxsize=64)  # a column of dates repeats itself
def _from_text(cell: str) -> Stamp:
    text = cell.lower().removeprefix("'").replace("−", "-")
    text = _NAMED_HOUR.sub(lambda it: "0:00" if it[1] == "midnight" else "12:00", text)
    if short := MINUTES_AND_TENTHS.fullmatch(text):
        return Stamp(None, int(short[1]) * 60 + float(short[2]))
    if not (found := _CLOCK.search(text)):
        if _NUMBER.fullmatch(text):
            return _from_number(float(text.replace(",", ".")))
        if compact := re.fullmatch(r"(\d{8})[t _]?(\d\d)(\d\d)(\d\d)(.*)", text):
            return _from_text("{} {}:{}:{}{}".format(*compact.groups()))
        return Stamp(_parse_day(text), None)
    hours, minutes, seconds, half, zone, sign, zone_hours, zone_minutes = found.groups()
    hour, minute, second = int(hours), int(minutes or 0), float(seconds.replace(",", ".")) if seconds else 0
    if minute > 59 or second >= 61 or (half and hour > 12):
        raise ValueError
    if half:
        hour = hour % 12 + (12 if half == "p" else 0)
    offset = _ZONES[zone] * HOUR if zone else None
    if sign:
        offset = int(f"{sign}1") * (int(zone_hours) * HOUR + int(zone_minutes or 0) * 60)
    rest = f"{text[: found.start()]} {text[found.end() :]}".strip()
    if rest and hour > 24:
        raise ValueError
    return Stamp(_parse_day(rest) if rest else None, hour * HOUR + minute * 60 + second, offset)


def read_time(cell: Cell) -> Stamp:
    """A cell that is known to hold a time, where 13.05.20 is no date."""
    if isinstance(cell, str) and (dotted := _DOTTED_CLOCK.fullmatch(cell)):
        cell = ":".join(dotted.groups())
    return read_stamp(cell)


@lru_cache(maxsize=1024)
def _parse_day(text: str) -> Day:
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)(?!\d)", r"\1-\2-\3", text)
    parts = [part for part in re.findall(r"[0-9]+|[a-z]+", text) if not _IGNORED.fullmatch(part)]
    digits = [part for part in parts if part.isdigit()]
    if len(parts) != 3 or len(digits) < 2 or max(map(len, digits)) > 4:
        raise ValueError
    if len(digits) == 2:
        [word] = set(parts) - set(digits)
        [month] = [number for number, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word)]
        year, day = digits if len(digits[0]) == 4 else digits[::-1]
        found = Day(*[_ordinal(year, month, int(day))] * 2)
    elif len(digits[0]) == 4:
        found = Day(*[_ordinal(digits[0], int(digits[1]), int(digits[2]))] * 2)
    else:
        first, second = int(digits[0]), int(digits[1])
        found = Day(_ordinal(digits[2], first, second), _ordinal(digits[2], second, first))
    if not any(found):
        raise ValueError
    return found


def _ordinal(year: str, month: int, day: int) -> int:
    number = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 70 else 1900)
    try:
        return date(number, month, day).toordinal() if 1900 <= number <= 2200 else 0
    except ValueError:
        return 0


def length_text(seconds: float) -> str:
    size, unit = next(
        it for it in ((DAY, "day"), (HOUR, "hour"), (60, "minute"), (1, "second"), (0, "")) if seconds >= it[0]
    )
    count = number_text(seconds / size, 1) if size else number_text(seconds, 3)
    return f"{count} {unit or 'second'}{'' if count == '1' else 's'}"
