"""A day of hourly levels, as it is pasted from a spreadsheet."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from calc_engine.sources.known import HOURS, check_24_hours, hour_text

LOUDEST_DB = 140
_LEVEL = re.compile(r"([0-9]{1,3}(?:[.,][0-9]+)?) ?(?:dB ?\(?A?\)?)?", re.I)
_CLOCK = r"([0-9]{1,2})(?::[0-9]{2}){1,2}(?: ?([ap])\.? ?m\b\.?)?|([0-9]{1,2}) ?([ap])\.? ?m\b\.?"
_TIME = re.compile(rf"(?<![0-9:])(?:{_CLOCK})", re.I)
_SPAN = re.compile(r"(?<![0-9:/.-])[0-9]{1,2}(?::00)? ?(?:[-–—]|to) ?([0-9]{1,2}(?::00)? ?[ap]\.? ?m\b\.?)", re.I)
_PLAIN_HOUR = re.compile(r"([01]?[0-9]|2[0-4])(?:00|[.h]00| ?h|(?= ?[-–—]))(?: ?[-–—] ?[0-9.h]{1,5})?|0")  # 0700, 7-8
_TIME_HEADING = re.compile(r"\b(time|hours?|hr|start|period)\b", re.I)
_END_HEADING = re.compile(r"\b(end|ending|stop)\b", re.I)
_OTHER_MEASURE = re.compile(r"\b(L ?[ACZ]?[FS]? ?(max|min|peak|pk|[0-9]{1,2})|SEL|LAE|L[CZ]eq)\b", re.I)
_LEQ = re.compile("l ?a?eq", re.I)


class PastedDay(NamedTuple):
    levels: list[float]
    hours: list[int] | None  # at which each begins, if they were pasted too

    def from_midnight(self, first_hour: int) -> list[float]:
        hours = self.hours or [(first_hour + hour) % len(HOURS) for hour in HOURS]
        return [level for _, level in sorted(zip(hours, self.levels, strict=True))]


def read_day(text: str) -> PastedDay:
    """The 24 levels in pasted text, with their hours if those were pasted too. Raises ValueError."""
    rows = _table(text)
    first = next((n for n, row in enumerate(rows) if any(map(_could_be_level, row))), len(rows))
    heading, rows = rows[first - 1] if first else [], rows[first:]
    if not rows:
        raise ValueError("There are no numbers here.")
    columns = {n: [row[n] if n < len(row) else "" for row in rows] for n in range(max(map(len, rows)))}
    titles = {n: heading[n] if n < len(heading) else "" for n in columns}
    hours = _take_times(columns, titles)
    numbers = {n: column for n, column in columns.items() if sum(map(_is_level, column)) > len(column) / 2}
    if len(numbers) > 1 and (counter := next((n for n in numbers if _counts_hours(numbers[n])), None)) is not None:
        counted = [int(cell) for cell in numbers.pop(counter)]
        if counted != list(range(1, len(counted) + 1)):  # those may be mere row numbers
            hours = hours or _starts(counted, titles[counter])
        del columns[counter]
    if len(numbers) > 1:
        named = {n: it for n, it in numbers.items() if _LEQ.search(titles[n])}
        if len(named) != 1:
            raise ValueError(f"There are {len(numbers)} columns of numbers. Paste only the one that holds the Leq.")
        numbers = named
    chosen = next(iter(numbers), max(columns))
    if _OTHER_MEASURE.search(titles[chosen]) and not _LEQ.search(titles[chosen]):
        raise ValueError(f"The column is headed “{titles[chosen][:20]}”. Paste the A-weighted Leq of each hour.")
    levels = check_24_hours([_level(cell, place) for place, cell in enumerate(columns[chosen], 1)])
    unread = [it for n, it in columns.items() if n != chosen and _TIME_HEADING.search(titles[n]) and len(set(it)) > 2]
    if unread and not hours:
        raise ValueError(f"“{unread[0][0][:20]}” cannot be read as a time. Write times like 7:00, or leave them out.")
    if hours and (missing := sorted(set(HOURS) - set(hours))):
        raise ValueError(f"No level is given for the hour from {hour_text(missing[0])}. Check the times.")
    return PastedDay(levels, hours)


def _table(text: str) -> list[list[str]]:
    text = re.sub(
        r"\b(?:12 ?)?(noon|midnight)\b", lambda it: "12 pm" if it[1].lower() == "noon" else "12 am", text, flags=re.I
    )
    lines = [line for line in text.replace("\ufeff", "").replace("\xa0", " ").splitlines() if line.strip(" \t;,")]
    if mark := next((mark for mark in "\t;" if mark in text), "," if _has_comma_columns(lines) else ""):
        rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=mark)]
    else:
        rows = [re.findall(r"\S+(?: ?(?:dB\S*|[ap]\.?m\b\.?))?", line, re.I) for line in lines]
    width = max(map(len, rows), default=0)
    if len(rows) <= 4 and width > 8:  # the hours run across
        rows = [[row[n] if n < len(row) else "" for row in rows] for n in range(width)]
        rows = rows[: max((n for n, row in enumerate(rows) if any(row)), default=0) + 1]
    return rows


def _has_comma_columns(lines: Sequence[str]) -> bool:
    """A comma is a decimal one where each stands alone in a number, as in 65,3."""
    words = [word for line in lines for word in line.split() if "," in word and re.search("[0-9]", word)]
    if len(words) > 1 and _counts_hours([word.partition(",")[0] for word in words]):
        return True
    return not all(_LEVEL.fullmatch(word) for word in words)


def _is_level(cell: str) -> bool:
    return bool(_LEVEL.fullmatch(cell))


def _could_be_level(cell: str) -> bool:
    """The 4 of a title such as "Site 4" could not."""
    return _is_level(cell) and not re.fullmatch("[1-9]|1[0-9]", cell)


def _counts_hours(column: Sequence[str]) -> bool:
    return all(re.fullmatch("[01]?[0-9]|2[0-4]", cell) for cell in column) and len(set(column)) > len(column) / 2


def _take_times(columns: dict[int, list[str]], titles: dict[int, str]) -> list[int] | None:
    """The hours from the first column of times, which is then taken out. A duration is the same on every row."""
    for n, column in columns.items():
        if len(columns) == 1 or len(set(column)) <= len(column) / 2:
            continue
        if _TIME.search(column[0]):
            return _hours(columns.pop(n), titles[n])
        if len(plain := [it for it in map(_PLAIN_HOUR.fullmatch, column) if it]) == len(column):
            del columns[n]
            return _starts([int(it[1] or 0) for it in plain], titles[n])
    return None


def _are_ends(title: str) -> bool:
    return bool(_END_HEADING.search(title)) and not re.search("start|begin", title, re.I)


def _starts(hours: Sequence[int], title: str) -> list[int]:
    are_ends = _are_ends(title) or (24 in hours and 0 not in hours and not re.search("start|begin", title, re.I))
    return [(hour - 1 if are_ends else hour) % len(HOURS) for hour in hours]


def _hours(column: Sequence[str], title: str) -> list[int]:
    hours = []
    for place, cell in enumerate(column, 1):
        span = _SPAN.search(cell)  # in "10-11 PM", only the end says which half of the day it is
        if not (time := _TIME.search(span[1] if span else cell)):
            raise ValueError(f"Value {place} has “{cell[:20]}” where the others have a time. Paste only the 24 hours.")
        hour, half = int(time[1] or time[3]), (time[2] or time[4] or "").lower()
        hour = hour % 12 + (12 if half == "p" else 0) if half else hour
        if span:
            hour = (hour - 1) % len(HOURS)
        if _are_ends(title) and re.match("[0-9]+:[3-5]", time[0]):  # 7:59 ends the hour to 8
            hour += 1
        hours.append(hour)
    return _starts(hours, title)


def _level(cell: str, place: int) -> float:
    if not (found := _LEVEL.fullmatch(cell)):
        raise ValueError(f"Value {place} is {f'“{cell[:20]}”, which is not a level' if cell else 'empty'}.")
    if (level := float(found[1].replace(",", "."))) > LOUDEST_DB:
        raise ValueError(f"Value {place} is {cell}, and a level can be at most {LOUDEST_DB} dB.")
    return level
