"""One sheet of an xlsx workbook."""

import io
from collections.abc import Iterator
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from calc_engine.common.errors import InputError, quoted
from calc_engine.common.text import list_text
from noiseapp.exchange.archive import Archive
from noiseapp.exchange.sheets import formats, grid
from noiseapp.exchange.sheets.grid import MAX_TITLE_ROWS, Cell, ErrorCell, Grid, IsHeading, Percent, Row
from noiseapp.exchange.uploads import refuse_file


def read_workbook(data: bytes, is_heading: IsHeading, max_rows: int, sheet: str | None) -> Grid:
    """The sheet named, else the first with known headings, else the first with anything. Raises InputError."""
    archive = Archive(data)
    if formats.WORKBOOK not in archive.paths:
        raise refuse_file("This is not an xlsx workbook. Save the table as xlsx or CSV.")
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        paths, percent = formats.sheet_paths(archive), formats.percent_styles(archive)
        names = _sheet_names(book, sheet)
        found: tuple[str, Grid] | None = None
        for name in names:
            scan = formats.SheetScan(archive, paths[name], percent)
            read = _read_sheet(book.get_sheet_by_name(name), scan, max_rows)
            if any(grid.known_headings(row.cells, is_heading) > 1 for row in read.rows[:MAX_TITLE_ROWS]):
                found = name, read
                break
            if read.rows and not found:
                found = name, read
    except InputError:
        raise
    except (CalamineError, ExpatError, KeyError, ValueError, OverflowError, StopIteration):
        raise refuse_file("The workbook is damaged. Open it in a spreadsheet and save it again.") from None
    if not found:
        return Grid([])
    if others := [quoted(name) for name in names if name != found[0]]:
        found[1].notes.append(f"Only the sheet {quoted(found[0])} was read, and not {list_text(others[:10], 'or')}.")
    return found[1]


def _sheet_names(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    sheets = [it for it in book.sheets_metadata if it.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [it.name for it in sheets if it.visible == SheetVisibleEnum.Visible]
    if names := [it.name for it in sheets if it.name.casefold() == wanted.casefold()]:
        return names
    raise refuse_file(f"There is no sheet {quoted(wanted)}. It has {', '.join(quoted(it.name) for it in sheets)}.")


def _read_sheet(sheet: CalamineSheet, scan: formats.SheetScan, max_rows: int) -> Grid:
    cells: list[list[Cell]] = [
        [it.strip() if isinstance(it, str) else float(it) if type(it) is int else it for it in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]

    def cells_at(places: list[formats.Place]) -> Iterator[tuple[list[Cell], int]]:
        for row, column in places:
            if 0 <= row < len(cells) and 0 <= column < grid.MAX_COLUMNS:
                cells[row] += [""] * (column + 1 - len(cells[row]))
                yield cells[row], column

    for line, column in cells_at(scan.percentages):
        if isinstance(value := line[column], float):
            line[column] = Percent(round(value * 100, 10))
    for line, column in cells_at(scan.formulas):
        if line[column] == "":
            line[column] = ErrorCell("a formula that has not been calculated")
    for line, column in cells_at(scan.errors):
        line[column] = ErrorCell("an error such as #N/A or #DIV/0!")
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:  # a cell merged downwards holds for each row
        for line in cells[top + 1 : bottom + 1]:
            if left < min(len(line), len(cells[top])):
                line[left] = cells[top][left]
    rows = [Row(number, line) for number, line in enumerate(cells, 1) if line.count("") < len(line)]
    if len(rows) > max_rows + MAX_TITLE_ROWS:
        raise grid.too_many_rows(max_rows)
    hidden = [row.number for row in rows if row.number in scan.hidden_rows]
    notes = [f"Hidden rows were read too: {len(hidden):,}, from row {hidden[0]}."] if hidden else []
    return Grid(rows, notes=notes)
