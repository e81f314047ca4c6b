"""The cells of a table as coordinates, shapes and a layer's values."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from calc_engine.map.geometry import Array
from noiseapp.exchange.gis.layer import as_array, check_points, input_error
from noiseapp.exchange.sheets.grid import Cell, text_of
from noiseapp.exchange.sheets.numbers import Numbers
from noiseapp.exchange.sheets.table import Table

WKT = re.compile(
    r"(?:SRID=([0-9]+);\s?)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?[ZM]{0,2} ?(?:\(|EMPTY)", re.I
)
_MAX_COLLECTIONS = 20  # in one cell. GEOS reads them by recursion, so enough of them would crash it.
_CURVED = re.compile("CURVE|CIRCULAR|SURFACE", re.I)
_PART = r"([0-9]{1,3}(?:\.[0-9]*)?)"
_MINUTES = rf"{_PART}(?:['′’: -] ?(?:{_PART}(?:[\"″”]|'')?)?)?"
_ANGLE = re.compile(rf"([NSEW+-]?) ?{_PART}(?:[°º:d -] ?(?:{_MINUTES})?)? ?([NSEW]?)")
_PLAIN = re.compile(r"[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?")
_WITH_DECIMAL_COMMA = re.compile(r"[+-]?([0-9]+|[0-9]{1,3}(\.[0-9]{3})+),[0-9]+( ?[^0-9,.]{1,5})?")


def degrees(cell: Cell) -> float:
    """From such as -93.5, "-93,5", "93.5 W" or 93°30'00"W. Raises ValueError."""
    if type(cell) is float:
        return cell
    text = text_of(cell).removeprefix("'").replace(",", ".").replace("−", "-")
    if text.endswith("-"):  # as some reports write a minus
        text = f"-{text[:-1]}"
    if _PLAIN.fullmatch(text):
        return float(text)
    if not (found := _ANGLE.fullmatch(text)):
        raise ValueError("It is not an angle.")
    whole, minutes, seconds = (float(found[it] or 0) for it in (2, 3, 4))
    if max(minutes, seconds) >= 60 or (found[3] and "." in found[2]) or (found[1] == "-" and found[5] in ("N", "E")):
        raise ValueError("Its parts disagree.")
    return (whole + minutes / 60 + seconds / 3600) * (-1 if {found[1], found[5]} & {"-", "S", "W"} else 1)


def degrees_west_or_south(cell: Cell) -> float:
    """Under a heading such as "Longitude (W)", 93.5 and -93.5 are both west. A cell's own N or E prevails."""
    return degrees(cell) if re.search("^[NE]|[NE]$", text_of(cell)) else -abs(degrees(cell))


def coordinate_reader(numbers: Numbers) -> Callable[[Cell], float]:
    """Reads an x or a y, which may have separators of thousands, with the decimal mark of its file."""

    def read(cell: Cell) -> float:
        if type(cell) is str and numbers.mark != "," and _PLAIN.fullmatch(cell):
            return float(cell)
        return numbers.read(cell)

    return read


def shapes(cells: list[Cell]) -> tuple[Array, str | None]:
    """The geometry of each cell of WKT, or None, and the coordinate system that they name as PostGIS does."""
    texts: list[str | None] = []
    codes, points = set(), 0
    for cell in cells:
        found = WKT.match(cell) if isinstance(cell, str) else None
        text = found.string[found.start(2) :] if found else ""
        check_points(points := points + text.count(",") + 1)
        is_safe = text.upper().count("COLLECTION") <= _MAX_COLLECTIONS and not _CURVED.search(text)
        texts.append(text if text and is_safe else None)
        codes |= {found[1]} if found and found[1] else set()
    if len(codes) > 1:
        raise input_error("file", "Its features are in different coordinate systems. Export them in one.")
    with np.errstate(all="ignore"):
        return shapely.from_wkt(as_array(texts), on_invalid="fix"), next(iter(codes), None)


def columns(table: Table, places: list[int]) -> dict[str, list[Any]]:
    """These columns as a GIS file would hold them. A heading that comes again is numbered."""
    has_decimal_commas = table.delimiter not in (",", "") and Numbers(table, range(len(table.headings))).mark == ","
    found: dict[str, list[Any]] = {}
    for place in places:
        name = table.headings[place]
        found[f"{name} ({place + 1})" if name in found else name] = [
            _value(row.cells[place], has_decimal_commas) for row in table.rows
        ]
    return found


def _value(cell: Cell, has_decimal_commas: bool) -> Any:
    if type(cell) is str:
        is_number = has_decimal_commas and _WITH_DECIMAL_COMMA.fullmatch(cell)
        return cell.replace(".", "").replace(",", ".") if is_number else cell or None
    return cell if type(cell) in (float, bool) else text_of(cell)
