"""A CSV file or a workbook, whose rows are placed by latitude and longitude, by x and y, or by WKT."""

import csv
import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import numpy as np
import pyproj
import shapely

from calc_engine.common.errors import quoted
from calc_engine.map.geometry import Array
from calc_engine.map.scene import MAX_FEATURES, some
from noiseapp.exchange.cells import is_blank
from noiseapp.exchange.gis.crs import WGS_84, declared_crs
from noiseapp.exchange.gis.formats import table_cells
from noiseapp.exchange.gis.layer import Layer, check_size, has_geometry, input_error
from noiseapp.exchange.headings.units import words_of
from noiseapp.exchange.sheets.grid import Cell, text_of
from noiseapp.exchange.sheets.numbers import Numbers
from noiseapp.exchange.sheets.table import Table, read_table
from noiseapp.exchange.uploads import MAX_FILE_BYTES

_DEGREES = r"longitude?|long|lon|lng|intptlong?", r"latitude?|lat|intptlat"
_HEMISPHERES = "e|east|w|west", "n|north|s|south"
_WEST_OR_SOUTH = {"w", "west"}, {"s", "south"}
_DEGREES_WITH_HEMISPHERE = tuple(
    rf"(?:(?:{sides}) )?(?:{axis})(?:(?: dd| dec| decimal| deg| degrees)* (?:{sides}))?"
    for axis, sides in zip(_DEGREES, _HEMISPHERES, strict=True)
)
_GRID = r"x|xcoord\w*|easting", r"y|ycoord\w*|northing"
_SAYS_NOTHING = re.compile(r"\b(point|coord\w*|gps|dd|dec|decimal|deg|degrees|wgs|nad|83|84|ft|feet|m)\b")
_WKT_HEADING = re.compile(r"wkt( geom)?|(the )?geom|geometry|shape")
_ROWS_LOOKED_AT = 1000


def may_be_placed(start: bytes) -> bool:
    """Whether the start of a text has the headings or the WKT that would place its rows."""
    text = start.replace(b"\0", b"").decode("latin-1")
    lines = (re.split(r"[,;\t|]", line)[:1000] for line in text.splitlines()[:10])
    return bool(table_cells.WKT.search(text)) or any(
        _pairs(it, axes) for it in lines for axes in (_DEGREES, _DEGREES_WITH_HEMISPHERE, _GRID)
    )


def read(data: bytes) -> Layer:
    if len(data) > MAX_FILE_BYTES:
        raise input_error("file", "The table unpacks to more than the limit of 100 MB. Cut it to the area you need.")
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))  # a line as WKT can be longer than the default
    table = read_table(data, _is_heading, max_rows=MAX_FEATURES)
    check_size(len(table.rows))
    if faulty := next((row for row in table.rows if row.fault), None):
        raise input_error("file", f"Row {faulty.number:,}: {faulty.fault}")
    warnings, code = list(table.notes), None
    if used := _wkt_column(table, warnings):
        geometries, code = table_cells.shapes([row.cells[used[0]] for row in table.rows])
    elif used := _pair(table, _DEGREES):
        geometries = _points(table, used, [table_cells.degrees] * 2)
    elif used := _pair_with_hemispheres(table):
        geometries = _points(table, used, [_degree_reader(table.headings[it], axis) for axis, it in enumerate(used)])
    elif used := _pair(table, _GRID):
        geometries = _points(table, used, [table_cells.coordinate_reader(Numbers(table, used))] * 2)
    else:
        raise input_error(
            "file",
            "It is a table with no column that says where each row is. Give it latitude and longitude, x and y, or "
            f"WKT. It has {some(list(map(quoted, table.headings)), 10)}.",
        )
    unreadable = [
        place
        for place in np.flatnonzero(shapely.is_missing(geometries)).tolist()
        if not all(is_blank(table.rows[place].cells[column]) for column in used)
    ]
    if unreadable:
        row = table.rows[unreadable[0]]
        cells = " and ".join(f"{quoted(table.headings[it])} is {quoted(text_of(row.cells[it]))}" for it in used)
        said = f"The place of row {row.number:,} cannot be read: {cells}."
        if not has_geometry(geometries).any():
            raise input_error("file", said)
        warnings.append(said + (f" Nor can that of {len(unreadable) - 1:,} more." if len(unreadable) > 1 else ""))
    columns = table_cells.columns(table, [place for place in range(len(table.headings)) if place not in used])
    crs = declared_crs(code) if code else _crs_by_look(geometries)
    return Layer(
        "", geometries, columns, crs, frozenset(unreadable), warnings, place_columns=[table.headings[it] for it in used]
    )


@lru_cache(maxsize=4096)
def _rest_of(heading: str, axis: str) -> str | None:
    """What a heading says besides the axis, such as "start" in "Start latitude". None if it does not name the axis."""
    rest, count = re.subn(rf"\b({axis})\b", "", " ".join(words_of(heading)))
    return " ".join(_SAYS_NOTHING.sub("", rest).split()) if count else None


def _is_heading(text: str) -> bool:
    return bool(_WKT_HEADING.fullmatch(" ".join(words_of(text)))) or any(
        _rest_of(text[:50], it) == "" for it in _DEGREES_WITH_HEMISPHERE + _GRID
    )


def _pairs(headings: list[str], axes: tuple[str, ...]) -> dict[str, list[int]]:
    """The columns of x and of y, by what else their headings say."""
    xs, ys = ({_rest_of(it[:50], axis): place for place, it in reversed(list(enumerate(headings)))} for axis in axes)
    return {rest: [xs[rest], ys[rest]] for rest in xs if rest is not None and xs[rest] != ys.get(rest, xs[rest])}


def _pair(table: Table, axes: tuple[str, ...]) -> list[int]:
    pairs = _pairs(table.headings, axes)
    if "" in pairs or len(pairs) < 2:
        return pairs.get("") or next(iter(pairs.values()), [])
    names = some([quoted(table.headings[it]) for it in sorted(it for pair in pairs.values() for it in pair)], 6)
    raise input_error("file", f"It has more than one place in each row: {names}. Keep one pair, or give lines as WKT.")


def _pair_with_hemispheres(table: Table) -> list[int]:
    """Such as "Longitude (W)" and "Latitude (N)". Where there is also an "East longitude", they are sides of a box."""
    used = _pair(table, _DEGREES_WITH_HEMISPHERE)
    for column, axis in zip(used, _DEGREES_WITH_HEMISPHERE, strict=False):
        rests = [_rest_of(it[:50], axis) for it in table.headings]
        if rests.count(rests[column]) > 1:
            return []
    return used


def _degree_reader(heading: str, axis: int) -> Callable[[Cell], float]:
    found = re.search(rf"\b({_DEGREES_WITH_HEMISPHERE[axis]})\b", " ".join(words_of(heading[:50])))
    is_negative = found and _WEST_OR_SOUTH[axis] & set(found[0].split())
    return table_cells.degrees_west_or_south if is_negative else table_cells.degrees


def _wkt_column(table: Table, warnings: list[str]) -> list[int]:
    rows = table.rows[:_ROWS_LOOKED_AT]
    found = [
        place
        for place in range(len(table.headings))
        if any(isinstance(cell := row.cells[place], str) and table_cells.WKT.match(cell) for row in rows)
    ]
    found.sort(key=lambda place: not _is_heading(table.headings[place]))
    if len(found) > 1:
        first, *others = (quoted(table.headings[place]) for place in found)
        warnings.append(f"The shapes were taken from the column {first}, and not from {some(others)}.")
    return found[:1]


def _points(table: Table, columns: list[int], readers: list[Callable[[Cell], float]]) -> Array:
    points = np.full((len(table.rows), 2), np.nan)
    for place, row in enumerate(table.rows):
        with suppress(ValueError):
            points[place] = [read_cell(row.cells[column]) for column, read_cell in zip(columns, readers, strict=True)]
    is_known = np.isfinite(points).all(axis=1)
    return np.where(is_known, shapely.points(np.nan_to_num(points)), np.array(None))


def _crs_by_look(geometries: Array) -> pyproj.CRS | None:
    """A table names no coordinate system. What can be degrees is taken as WGS 84, and for the rest we must ask."""
    farthest = np.abs(shapely.bounds(geometries[has_geometry(geometries)])).max(axis=1)
    return WGS_84 if 2 * (farthest <= 180).sum() >= len(farthest) else None
