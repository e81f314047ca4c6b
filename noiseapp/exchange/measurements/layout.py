"""Where in a meter's file the readings are, and which columns hold their times and levels."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from calc_engine.common.errors import quoted
from noiseapp.exchange.measurements.stamps import Stamp, read_stamp
from noiseapp.exchange.sheets.grid import Cell, Row, text_of
from noiseapp.exchange.uploads import refuse_file

MAX_PREAMBLE_ROWS = 500
_TIME_HEADING = re.compile(r"date|time|stamp|\b(start|begin|end|stop|hour|clock|day|elapsed)\b")
_NOT_TIME_HEADING = re.compile(r"duration|weight|zone|\b(run|measurement|meas|response|sample|integration) time")
_END_HEADING = re.compile(r"\b(end|ending|stop)\b")
_ELAPSED = re.compile(r"elapsed|\b(s|secs?|seconds)$")
_MINUTES = re.compile(r"(?<!h )\b(mm ss|min sec)\b")
_LEQ = re.compile(r"\bl ?[af]{0,2} ?eq")
_LEVEL = re.compile(r"\b(lp?a[fs]?p?|lp|spl|db ?a?|decibels?|level|noise|sound|value|reading)\b")
_OTHER_LEVEL = re.compile(
    r"max|min(imum)?\b(?<!\dmin)(?<!\d min)|peak|pk|hz|\b(l ?a?[fs]? ?\d|lae\b|sel\b|battery|limit)"
)
_NOT_A_WEIGHTED = re.compile(r"\b(db ?[cz]|lp?[cz](eq|[fs])?|leq ?[cz]|[cz] weight(ed|ing)?|weight(ing)? [cz])\b")
_LEVEL_CELL = re.compile(r"'?([+-]?\d+(?:[.,]\d*)?(?:e[+-]?\d{1,2})?)\s*(db ?\(?a?\)?)?", re.I)
_HALF_DAY = re.compile(r"[ap]\.?m\.?", re.I)


class Layout(NamedTuple):
    rows: Sequence[Row]
    headings: list[str]  # empty where the log has none
    date: int | None
    time: int
    half_day: int | None  # a column of AM and PM
    level: int
    notes: list[str]

    def _heading_matches(self, pattern: re.Pattern[str], place: int) -> bool:
        return bool(self.headings and pattern.search(_normalize(self.headings[place])))

    @property
    def is_elapsed(self) -> bool:
        return self.shows_minutes or (self.date is None and self._heading_matches(_ELAPSED, self.time))

    @property
    def shows_minutes(self) -> bool:
        """Whether 05:30 is five and a half minutes."""
        first = self.rows[0].cells[self.time : self.time + 1]
        return self._heading_matches(_MINUTES, self.time) and any(
            isinstance(it, str) and it.count(":") == 1 for it in first
        )

    @property
    def is_utc(self) -> bool:
        return self._heading_matches(re.compile(r"\b(utc|gmt)$"), self.time) and "+" not in self.headings[self.time]

    @property
    def times_are_ends(self) -> bool:
        return self._heading_matches(_END_HEADING, self.time)

    @property
    def holds_averages(self) -> bool:
        return self._heading_matches(_LEQ, self.level)


def _normalize(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=Time|Date|Level|Value)", " ", unicodedata.normalize("NFKC", text[:200]))
    return " ".join(re.findall(r"[a-z0-9]+", text.lower()))


def is_heading(text: str) -> bool:
    return len(text) < 60 and any(pattern.search(_normalize(text)) for pattern in (_TIME_HEADING, _LEQ, _LEVEL))


def read_level(cell: Cell) -> float | None:
    """The number in a cell, or None. No level runs to thousands, so a comma can only be a decimal mark."""
    if isinstance(cell, str):
        return float(found[1].replace(",", ".")) if (found := _LEVEL_CELL.fullmatch(cell)) else None
    return cell if type(cell) is float else None


def _stamp_or_none(cell: Cell) -> Stamp | None:
    try:
        return read_stamp(cell)
    except ValueError:
        return None


def _is_heading_row(row: Row) -> bool:
    words = [_normalize(cell) for cell in row.cells if isinstance(cell, str) and cell]
    if len(words) < 2 or any(read_level(cell) is not None or _stamp_or_none(cell) for cell in row.cells[:3]):
        return False
    return any(_TIME_HEADING.search(word) for word in words)


def find_layout(rows: Sequence[Row]) -> Layout:
    """Where the readings are: in the longest table, since a summary may have headings too. Raises InputError."""
    heading_rows: list[int] = []
    for place, row in enumerate(rows[:MAX_PREAMBLE_ROWS]):
        below = rows[place + 1 : place + 3]
        is_new = not heading_rows or row.cells != rows[heading_rows[-1]].cells
        if is_new and _is_heading_row(row) and any(_is_reading(it, row) for it in below):
            if (
                heading_rows
                and heading_rows[-1] == place - 1
                and _count_headings(rows[place - 1]) > _count_headings(row)
            ):
                continue  # a row of units
            heading_rows.append(place)
    if heading_rows:
        top, end = max(zip(heading_rows, [*heading_rows[1:], len(rows)], strict=True), key=lambda it: it[1] - it[0])
        layout = _layout_with_headings(rows[top], rows[top + 1 : end])
        if end < len(rows):
            layout.notes.append(f"Another table begins in row {rows[end].number}. It was not read.")
    else:
        top = next((place for place, row in enumerate(rows[:MAX_PREAMBLE_ROWS]) if _is_reading(row)), -1)
        if top < 0:
            raise refuse_file('No readings were found. A log needs a column headed "Time" and one headed "LAeq".')
        layout = _layout_without_headings(rows[top:], rows[top - 1] if top else None)
    _check_weighting(rows[:top], layout)
    return layout


def _count_headings(row: Row) -> int:
    return sum(is_heading(cell) for cell in row.cells if isinstance(cell, str))


def _is_reading(row: Row, top: Row | None = None) -> bool:
    has_time = any((stamp := _stamp_or_none(cell)) and (top or stamp.seconds is not None) for cell in row.cells)
    is_elapsed = top and any(_ELAPSED.search(_normalize(text_of(cell))) for cell in top.cells)
    filled = len(row.cells) - row.cells.count("")
    return bool(has_time or is_elapsed) and filled > 1 and any(read_level(cell) is not None for cell in row.cells)


def _layout_with_headings(top: Row, rows: Sequence[Row]) -> Layout:
    headings = [text_of(cell) for cell in top.cells]
    start = next((place for place, row in enumerate(rows[:3]) if any(map(_stamp_or_none, row.cells))), 0)
    if start and len(rows[0].cells) == len(headings):  # units, under the headings
        units = [text_of(cell) if re.match(r"\W*db", text_of(cell), re.I) else "" for cell in rows[0].cells]
        headings = [f"{heading} {unit}".strip() for heading, unit in zip(headings, units, strict=True)]
    rows, names = rows[start:], [_normalize(heading) for heading in headings]
    time_columns = [
        place for place, name in enumerate(names) if _TIME_HEADING.search(name) and not _NOT_TIME_HEADING.search(name)
    ]
    time_columns = time_columns or [place for place, name in enumerate(names) if "time" in name]
    time_columns.sort(key=lambda it: [bool(re.search(word, names[it])) for word in (_ELAPSED, "utc|gmt", _END_HEADING)])
    levels = [place for place, name in enumerate(names) if _LEQ.search(name)]
    levels += [
        place for place, name in enumerate(names) if _LEVEL.search(name) and place not in (*levels, *time_columns)
    ]
    levels = [
        place
        for place in levels
        if not (_OTHER_LEVEL.search(names[place]) or _NOT_A_WEIGHTED.search(names[place]))
        and any(read_level(cell) is not None for cell in _column(rows, place))
    ]
    if not levels:
        raise refuse_file(
            f"None of the headings in row {top.number} is an A-weighted level, such as LAeq, LAF or dBA, with numbers "
            "under it. Maxima, peaks, percentiles and C or Z weighting cannot be used. It has "
            f"{', '.join(quoted(heading) for heading in headings[:20] if heading)}."
        )
    time_columns = [place for place in time_columns if place not in levels]
    date, time = _clock_columns(rows, time_columns, names)
    notes = []
    if len(levels) > 1:
        others = ", ".join(quoted(headings[place]) for place in levels[1:6])
        notes.append(f"The levels are those of the column {quoted(headings[levels[0]])}, and not of {others}.")
    return Layout(rows, headings, date, time, _half_day(rows[0], time), levels[0], notes)


def _column(rows: Sequence[Row], place: int) -> list[Cell]:
    return [row.cells[place] for row in rows[:20] if place < len(row.cells)]


def _clock_columns(rows: Sequence[Row], places: Sequence[int], names: Sequence[str] = ()) -> tuple[int | None, int]:
    """The columns of the date and of the time, by what they hold: one headed Date may have the time too."""
    dates, times, named = [], [], []
    for place in places:
        stamps = [stamp for cell in _column(rows, place) if (stamp := _stamp_or_none(cell))]
        has_date = any(stamp.day for stamp in stamps)
        if any(stamp.seconds for stamp in stamps):
            times.append((place, has_date))
        elif names and re.search("time|elapsed", names[place]) and "date" not in names[place]:
            named.append((place, False))
        elif has_date:
            dates.append(place)
    if not (found := times or named):
        raise refuse_file("The log has no column with times of day, such as 14:05:00 or 2:05 PM.")
    time, has_date = found[0]
    return None if has_date or not dates else dates[0], time


def _half_day(row: Row, time: int) -> int | None:
    return time + 1 if any(_HALF_DAY.fullmatch(text_of(cell)) for cell in row.cells[time + 1 : time + 2]) else None


def _layout_without_headings(rows: Sequence[Row], above: Row | None) -> Layout:
    """With no headings that we know, there must be just one column that can be the level."""
    first = rows[0]
    levels = [place for place, cell in enumerate(first.cells) if 10 <= (read_level(cell) or 0) <= 160]
    if len(levels) != 1:
        raise refuse_file('The level cannot be told from the other columns. Head the columns "Time" and "LAeq".')
    [level] = levels
    name = _normalize(text_of(above.cells[level])) if above and len(above.cells) == len(first.cells) else ""
    if _OTHER_LEVEL.search(name) or _NOT_A_WEIGHTED.search(name):
        raise refuse_file("The log holds maxima, peaks, percentiles, or C or Z weighting. It needs A-weighted levels.")
    # A column of whole numbers counts the readings, and is no time.
    places = [place for place, cell in enumerate(first.cells) if place != level and text_of(cell) != "1"]
    date, time = _clock_columns(rows, places)
    note = f"The log has no headings that name a level. Column {level + 1} is taken to hold A-weighted levels."
    return Layout(rows, [], date, time, _half_day(first, time), level, [note])


def _check_weighting(preamble: Sequence[Row], layout: Layout) -> None:
    """A meter that heads its column only "Level" states the weighting above it, or beside each reading."""
    if layout.headings and re.search(r"\b(lp?a|db ?a\b)", _normalize(layout.headings[layout.level])):
        return
    lines = [(row, _normalize(" ".join(map(text_of, row.cells)))) for row in preamble]
    lines = [(row, line) for row, line in lines if "peak" not in line]
    first = layout.rows[0]
    names = layout.headings or [""] * len(first.cells)
    lines += [(first, _normalize(f"{it} {text_of(cell)}")) for it, cell in zip(names, first.cells, strict=False)
              if isinstance(cell, str) and read_level(cell) is None]  # fmt: skip
    if row := next((row for row, line in lines if _NOT_A_WEIGHTED.search(line)), None):
        raise refuse_file(f"Row {row.number} says that the levels are C- or Z-weighted. They must be A-weighted.")
