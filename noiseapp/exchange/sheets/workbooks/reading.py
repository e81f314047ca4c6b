"""The sheets of an xlsx, xls or ods workbook."""

import re
import struct
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from pathlib import PurePosixPath
from typing import Any
from xml.parsers.expat import ExpatError

from calc_engine.common.errors import InputError, quoted
from noiseapp.exchange.archive import Archive
from noiseapp.exchange.sheets import grid
from noiseapp.exchange.sheets.grid import MAX_TITLE_ROWS, Cell, ErrorCell, Grid, Percent, Row
from noiseapp.exchange.sheets.workbooks import formats, ods, xls, xlsx
from noiseapp.exchange.sheets.workbooks.calamine_process import CalamineProcess, SheetEntry
from noiseapp.exchange.sheets.workbooks.formats import Area, Place, SheetScan
from noiseapp.exchange.uploads import refuse_file

_NOT_CALCULATED = ErrorCell("a formula that has not been calculated")
_FAILED = ErrorCell("an error such as #N/A or #DIV/0!")
_DURATION = re.compile(r"PT(\d{1,7})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_SERIAL_ZERO = datetime(1899, 12, 30)
_LONGEST_DURATION = timedelta(days=3650)  # a longer one is a date and time, of which only the time is shown


def read_sheets(data: bytes, max_rows: int, wanted: str | None) -> Generator[Grid, None, None]:
    """The sheet named, or else each visible one in turn. Raises InputError."""
    with _as_damage():
        scans = _scans(data)
    with closing(CalamineProcess()) as calamine:
        sheets = calamine.open(data)
        names = [it.name for it in sheets if it.is_visible]
        for sheet in _chosen(sheets, wanted):
            with _as_damage():
                scan = scans[sheet.position]
            if scan.width > grid.MAX_COLUMNS or scan.cells > grid.MAX_CELLS:
                raise grid.too_many_cells()
            rows = _rows(*calamine.read(sheet), scan)
            if len(rows) > max_rows + MAX_TITLE_ROWS:
                raise grid.too_many_rows(max_rows)
            hidden = [row.number for row in rows if row.number in scan.hidden_rows]
            notes = [f"Hidden rows were read too: {len(hidden):,}, from row {hidden[0]}."] if hidden else []
            yield Grid(rows, notes=notes, sheet=sheet.name, sheets=names)


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except InputError:  # a ValueError too, but already explained
        raise
    except (ExpatError, LookupError, ValueError, OverflowError, struct.error):
        raise formats.damaged() from None


def _scans(data: bytes) -> list[SheetScan] | xlsx.XlsxScans:
    if not data.startswith(b"PK"):
        return xls.scan_xls(data)
    archive, media_type = Archive(data), PurePosixPath("mimetype")
    if xlsx.WORKBOOK in archive.paths:
        return xlsx.XlsxScans(archive)
    if media_type in archive.paths and archive.read(media_type, 100).startswith(ods.MEDIA_TYPE):
        return ods.scan_ods(archive)
    if xlsx.WORKBOOK.with_suffix(".bin") in archive.paths:
        raise formats.not_a_spreadsheet("an xlsb workbook, which cannot be read")
    is_document = media_type in archive.paths or PurePosixPath("[Content_Types].xml") in archive.paths
    raise formats.not_a_spreadsheet(f"{'a document' if is_document else 'a zip of other files'}, and not a spreadsheet")


def _chosen(sheets: list[SheetEntry], wanted: str | None) -> list[SheetEntry]:
    if wanted is None:
        return [it for it in sheets if it.is_visible]
    if named := [it for it in sheets if it.name.strip().casefold() == wanted.strip().casefold()]:
        return [it for it in named if it.name == wanted][:1] or named[:1]
    names = ", ".join(quoted(it.name) for it in sheets[:50])
    raise refuse_file(f"There is no sheet {quoted(wanted)}. It has {names}.")


def _rows(values: list[list[Any]], merged: list[tuple[Place, Place]], scan: SheetScan) -> list[Row]:
    cells: list[list[Cell]] = values
    for line in cells:
        line[:] = [it.strip() if isinstance(it, str) else float(it) if type(it) is int else it for it in line]

    def cells_at(areas: list[Area]) -> Iterator[tuple[list[Cell], int]]:
        """Calamine leaves out the last rows and columns if it sees nothing in them."""
        for top, left, rows, columns in areas:
            cells.extend([] for _ in range(len(cells), top + rows))
            for line in cells[max(top, 0) : top + rows]:
                line += [""] * (left + columns - len(line))
                yield from ((line, column) for column in range(left, left + columns))

    for line, column in cells_at(scan.percentages):
        if type(value := line[column]) is float:
            line[column] = Percent(round(value * 100, 10))
    for line, column in cells_at(scan.durations):
        line[column] = _duration(line[column])
    for line, column in cells_at(scan.formulas):
        if line[column] == "":
            line[column] = _NOT_CALCULATED
    for line, column in cells_at(scan.errors):
        line[column] = _FAILED
    _fill_merged(cells, merged + scan.merged)
    return [Row(number, line) for number, line in enumerate(cells, 1) if line.count("") < len(line)]


def _duration(cell: Cell) -> Cell:
    if not (isinstance(cell, str) and (found := _DURATION.fullmatch(cell))):
        return cell
    length = timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3]))
    return length if length < _LONGEST_DURATION else _SERIAL_ZERO + length


def _fill_merged(cells: list[list[Cell]], merged: list[tuple[Place, Place]]) -> None:
    """A cell merged downwards holds for each of its rows."""
    if sum(max(0, min(bottom, len(cells)) - top) for (top, _), (bottom, _) in merged) > grid.MAX_CELLS:
        raise formats.damaged()  # they must overlap
    for (top, left), (bottom, _) in merged:
        for line in cells[top + 1 : bottom + 1]:
            if left < min(len(line), len(cells[top])):
                line[left] = cells[top][left]
