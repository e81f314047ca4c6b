"""Where in a meter's file the readings are, between its settings and its summary, and what heads them."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from calc_engine.common.errors import quoted
from noiseapp.exchange.measurements.logs import names
from noiseapp.exchange.measurements.logs.names import normalize
from noiseapp.exchange.measurements.logs.values import is_level, read_level, stamp_or_none
from noiseapp.exchange.sheets.grid import Row, text_of
from noiseapp.exchange.uploads import refuse_file

MAX_PREAMBLE_ROWS = 500
_MAX_HEADING_ROWS = 5
_MAX_SUMMARY_ROWS = 60
_KIND_OF_LEQ = re.compile(r"interval|period|short|sample|running|cumulative|total|overall|\d+ ?(s|sec|min|h)")
_GROUP = re.compile(r"|start|begin|stop|end")  # what may stand over the heading of a time


class Section(NamedTuple):
    """A table of readings. `remarks` are the rows before and after it."""

    heading_rows: list[Row]  # none, where it has no headings
    rows: Sequence[Row]
    remarks: list[Row]
    notes: list[str]

    def heading_parts(self) -> list[list[str]]:
        """For each column, what each row of the headings says of it."""
        width = max((len(row.cells) for row in self.heading_rows), default=0)
        texts = [[text_of(cell) for cell in row.cells] + [""] * (width - len(row.cells)) for row in self.heading_rows]
        for upper, lower in pairwise(texts):
            for place in range(1, width):
                if not upper[place] and _spans(normalize(upper[place - 1]), normalize(lower[place])):
                    upper[place] = upper[place - 1]
        return [list(dict.fromkeys(filter(None, column))) for column in zip(*texts, strict=True)]


def find_section(rows: Sequence[Row]) -> Section:
    """The longest table, since a summary may have headings too. Raises InputError."""
    tables: list[tuple[int, int]] = []
    for top, first in _headed_tables(rows):
        if not tables or rows[first - 1].cells != rows[tables[-1][1] - 1].cells:  # else they only repeat, on a new page
            tables.append((top, first))
    tables = tables or [_table_without_time_heading(rows)]
    ends = [*(top for top, _ in tables[1:]), len(rows)]
    (top, first), end = max(zip(tables, ends, strict=True), key=lambda it: it[1] - it[0][1])
    notes = [f"Another table begins in row {rows[end].number}. It was not read."] if end < len(rows) else []
    start, stop = _without_summaries(rows, first, end)
    if skipped := [*rows[first:start], *rows[stop:end]]:
        notes.append(f"A summary begins in row {skipped[0].number}. It is not counted as a reading.")
    closing = takewhile(lambda row: not _holds_sample(row), rows[max(start, stop - _MAX_SUMMARY_ROWS) : stop][::-1])
    remarks = [*rows[:top], *reversed(list(closing)), *rows[stop : stop + _MAX_SUMMARY_ROWS]]
    return Section(list(rows[top:first]), rows[start:stop], remarks, notes)


def _spans(upper: str, lower: str) -> bool:
    """Whether a heading also stands over the next column, as "Stop" does over its "Date" and its "Time"."""
    if lower in ("date", "time"):
        return bool(_GROUP.fullmatch(upper))
    return bool(names.LEQ.search(upper) and _KIND_OF_LEQ.fullmatch(lower))


def _words(row: Row) -> list[str]:
    return [normalize(cell) if isinstance(cell, str) else "" for cell in row.cells]


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _is_text(row: Row) -> bool:
    """Further along, a heading may be a number, such as the frequency of a band."""
    if any(map(stamp_or_none, (cell for cell in row.cells if read_level(cell) is None))):
        return False
    return not any(read_level(cell) is not None for cell in row.cells[:3])


def is_heading_row(row: Row) -> bool:
    words = _words(row)
    has_both = any(map(names.TIME.search, words)) and any(map(names.names_level, words))
    return has_both and _filled(row) > 1 and _is_text(row)


def _headed_tables(rows: Sequence[Row]) -> Iterator[tuple[int, int]]:
    """Where the headings of each table begin, and where its rows do."""
    run = 0
    for place, row in enumerate(rows[:MAX_PREAMBLE_ROWS]):
        if _is_text(row):
            run += 1
            continue
        if run and (found := _heading_rows(rows, place - min(run, _MAX_HEADING_ROWS), place)):
            headings = [word for it in rows[found[0] : found[1]] for word in _words(it)]
            is_elapsed = any(map(names.ELAPSED.search, headings)) or any(map(names.DURATION.search, headings))
            if any(_is_reading(it, needs_clock=False, is_elapsed=is_elapsed) for it in rows[place : place + 5]):
                yield found
        run = 0


def _heading_rows(rows: Sequence[Row], start: int, end: int) -> tuple[int, int] | None:
    """Among these rows of text, the one that names the time, with those beside it that name the same columns."""
    timed = [place for place in range(start, end) if any(map(names.TIME.search, _words(rows[place])))]
    if not timed:
        return None
    main = max(timed, key=lambda it: (is_heading_row(rows[it]), _filled(rows[it]) > 1, it))
    time = next(place for place, word in enumerate(_words(rows[main])) if names.TIME.search(word))
    top, bottom = main, main + 1
    while bottom < end and (_filled(rows[bottom]) > 1 or rows[bottom].cells[0] == ""):
        bottom += 1
    while top > start:
        words = _words(rows[top - 1])
        named = [it for row in rows[top:bottom] for it in _words(row) if not re.fullmatch("db ?a?", it)]
        adds_levels = any(map(names.names_level, words[1:])) and not any(map(names.names_level, named))
        is_group = any(words[time + 1 :]) and _GROUP.fullmatch(words[time])
        if not (adds_levels or (is_group and rows[top - 1].number + 1 == rows[top].number)):
            break
        top -= 1
    return (top, bottom) if top < main or _filled(rows[main]) > 1 else None


def _is_reading(row: Row, needs_clock: bool, is_elapsed: bool = False) -> bool:
    has_time = any((it := stamp_or_none(cell)) and (it.seconds is not None or not needs_clock) for cell in row.cells)
    return (has_time or is_elapsed) and _filled(row) > 1 and any(read_level(cell) is not None for cell in row.cells)


def _is_numbers(row: Row) -> bool:
    return read_level(next(cell for cell in row.cells if cell != "")) is not None and any(map(is_level, row.cells))


def _holds_sample(row: Row) -> bool:
    return _is_reading(row, needs_clock=True) or _is_numbers(row)


def _table_without_time_heading(rows: Sequence[Row]) -> tuple[int, int]:
    """It begins with two readings, or with two rows of numbers."""
    for place, row in enumerate(rows[: min(MAX_PREAMBLE_ROWS, len(rows) - 1)]):
        pair = row, rows[place + 1]
        is_timed = any(
            it.seconds is not None for cell in row.cells if not _is_count(cell) and (it := stamp_or_none(cell))
        )
        if is_timed and all(_is_reading(it, needs_clock=True) for it in pair):
            return place - _count_heading_rows(rows[max(0, place - 3) : place], len(row.cells)), place
        if all(map(_is_numbers, pair)):
            return place - bool(place and _is_text(rows[place - 1])), place
    raise refuse_file(_why_no_readings(rows[:MAX_PREAMBLE_ROWS]))


def _why_no_readings(rows: Sequence[Row]) -> str:
    for above, row in pairwise(rows):
        first, *others = map(text_of, row.cells)
        if not others and ":" in first and first[:1].isdigit() and any(map(is_level, first.split()[1:])):
            return (
                f"Only spaces separate the values in row {row.number}. Save the log with commas or tabs between them."
            )
        has_level = any(map(names.names_level, _words(above)[1:])) and any(map(is_level, others))
        if has_level and first[:1].isdigit() and not stamp_or_none(row.cells[0]) and read_level(first) is None:
            return f"{quoted(first)} in row {row.number} cannot be read as a time. Write it like 14:05 or 2:05 PM."
    return 'No readings were found. A log needs a column of levels, headed like "LAeq", and best a "Time".'


def _count_heading_rows(above: Sequence[Row], width: int) -> int:
    """Counted upwards, to the last that names a level."""
    texts = takewhile(lambda row: _is_text(row) and len(row.cells) == width, reversed(above))
    return max((count for count, row in enumerate(texts, 1) if any(map(names.names_level, _words(row)))), default=0)


def _is_count(cell: object) -> bool:
    return cell in ("0", "1", 0.0, 1.0)


def _is_summary(row: Row) -> bool:
    return any(names.SUMMARY.match(word) for word in _words(row)[:3])


def _without_summaries(rows: Sequence[Row], start: int, end: int) -> tuple[int, int]:
    """A row for the whole measurement may come first, and a summary last, under the readings' own headings."""
    if start < end and _is_summary(rows[(start + end) // 2]) and _is_summary(rows[start]):
        return start, end  # the word is in every row
    while start < end - 1 and _is_summary(rows[start]):
        start += 1
    for place in range(max(start + 1, end - _MAX_SUMMARY_ROWS), end):
        later = (_holds_sample(row) and not _is_summary(row) for row in rows[place:end])
        if _is_summary(rows[place]) and sum(later) < 2:
            return start, place
    return start, end
