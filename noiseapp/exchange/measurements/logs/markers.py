"""Rows in which a meter marks that it was started, stopped or calibrated."""

import re
from collections.abc import Sequence

from noiseapp.exchange.measurements.logs.layout import Layout
from noiseapp.exchange.measurements.logs.values import is_reading
from noiseapp.exchange.sheets.grid import Cell, Row

# Its first group is a start, and its second a stop.
_MARKER = re.compile(r"(?:\w+ )?(?:(run|start|resume|continue)|(stop|pause|end)|mark|calibrat|event|note)[\w ]*", re.I)


def marker_in(cells: list[Cell]) -> re.Match[str] | None:
    return next(filter(None, (_MARKER.fullmatch(it) for it in cells if isinstance(it, str) and 0 < len(it) < 40)), None)


def without_marked_levels(rows: Sequence[Row], layout: Layout, notes: list[str]) -> Sequence[Row]:
    """A marker may carry a level: that of a calibrator, or one more at the time of the row beside it."""
    if not (moment := layout.times.stamp):
        return rows
    time, marked = slice(moment.time.place, moment.time.place + 1), set[int]()
    taken = {moment.time.place, moment.date, layout.level.place}
    for column in range(max(len(row.cells) for row in rows[:20])):
        cells = [row.cells[column] if column < len(row.cells) else "" for row in rows] if column not in taken else []
        words = {it: found for it in set(cells) if isinstance(it, str) and (found := _MARKER.fullmatch(it[:40]))}
        places = [place for place, cell in enumerate(cells) if cell in words] if words else []
        for place in places if len(places) < len(rows) / 2 else ():
            row, marker = rows[place], words[str(cells[place])]
            is_twice = [it.cells[time] for it in rows[max(place - 1, 0) : place + 2]].count(row.cells[time]) > 1
            is_extra = (is_twice and (marker[1] or marker[2])) or "calibration" in marker[0].lower()
            if is_extra and any(map(is_reading, row.cells[layout.level.place :][:1])):
                marked.add(place)
    if marked:
        first = rows[min(marked)].number
        notes.append(f"The levels of rows that mark a start, a stop or a calibration are left out, from row {first}.")
    return [row for place, row in enumerate(rows) if place not in marked] if marked else rows
