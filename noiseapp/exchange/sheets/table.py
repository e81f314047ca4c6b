"""Any CSV file or workbook, as headings and the rows under them."""

import re
from collections import Counter
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass

from calc_engine.common.errors import quoted
from calc_engine.common.text import list_text
from noiseapp.exchange.sheets import grid
from noiseapp.exchange.sheets.delimited import read_delimited
from noiseapp.exchange.sheets.grid import MAX_ROWS, MAX_TITLE_ROWS, Grid, IsHeading, Row, text_of
from noiseapp.exchange.sheets.workbooks.formats import not_a_spreadsheet
from noiseapp.exchange.uploads import refuse_file

_ZIP, _OLD_OFFICE = b"PK\3\4", b"\xd0\xcf\x11\xe0"
# Programs give some of these a name that ends in .xls.
_OTHER_FILES = {
    rb"\x09[\0\2\4\x08][\4-\x10]\0": "a worksheet in the form of Excel 4 or older, which cannot be read",
    rb"(?is)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|head|meta|table)\b": "a web page or XML, whatever its name says",
    rb"%PDF-": "a PDF, and not a spreadsheet",
}
_WORD = re.compile(r"[^\W\d]")


@dataclass(frozen=True)
class Table:
    """Each row has a cell for each heading. Dates and times are as typed in CSV, and as stored in a workbook.

    `notes` are what the user should be told of how the file was read.
    """

    headings: list[str]
    rows: list[Row]
    delimiter: str
    notes: list[str]

    def find(self, heading: str) -> int:
        """The place of a column, in any letter case. Raises ValueError."""
        places = [place for place, it in enumerate(self.headings) if it == heading]
        wanted = text_of(heading).casefold()
        places = places or [place for place, it in enumerate(self.headings) if it.casefold() == wanted]
        if len(places) > 1:
            raise ValueError(f"The table has {len(places)} columns called {quoted(heading)}. Rename all but one.")
        if not places:
            near = [it for it in self.headings if wanted in it.casefold()] or self.headings
            raise ValueError(f"The table has no column {quoted(heading)}. It has {', '.join(map(quoted, near[:20]))}.")
        return places[0]


def read_grids(data: bytes, is_heading: IsHeading, max_rows: int, sheet: str | None) -> Generator[Grid, None, None]:
    """The cells of a CSV file, or of each sheet of a workbook. The content tells which it is. Raises InputError."""
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from noiseapp.exchange.sheets.workbooks.reading import read_sheets

        yield from read_sheets(data, max_rows, sheet)
    elif what := next((what for start, what in _OTHER_FILES.items() if re.match(start, data[:2000])), None):
        raise not_a_spreadsheet(what)
    else:
        yield read_delimited(data, is_heading, max_rows)


def read_grid(data: bytes, is_heading: IsHeading, max_rows: int, sheet: str | None = None) -> Grid:
    """The sheet named, else the first with known headings, else the first with anything. Raises InputError."""
    found = Grid([])
    with closing(read_grids(data, is_heading, max_rows, sheet)) as grids:
        for read in grids:
            if any(grid.known_headings(row.cells, is_heading) > 1 for row in read.rows[:MAX_TITLE_ROWS]):
                found = read
                break
            if not found.rows:
                found = read
    if sheet is None and (others := [quoted(name) for name in found.sheets if name != found.sheet]):
        found.notes.append(f"Only the sheet {quoted(found.sheet)} was read, and not {list_text(others[:10], 'or')}.")
    return found


def read_table(
    data: bytes, is_heading: IsHeading = lambda text: False, *, sheet: str | None = None, max_rows: int = MAX_ROWS
) -> Table:
    """The headings and the rows under them. Raises InputError.

    `is_heading` helps to find the sheet, delimiter and headings.
    """
    found = read_grid(data, is_heading, max_rows, sheet)
    if not found.rows:
        raise refuse_file("The file is empty.")
    start = _heading_row_index(found.rows[:MAX_TITLE_ROWS], is_heading)
    heading_row = found.rows[start]
    body = [
        row for row in found.rows[start + 1 :] if row.cells != heading_row.cells
    ]  # joined files repeat their headings
    if not body:
        raise refuse_file(
            f"The table has no rows under its headings, which are taken to be in row {heading_row.number}."
        )
    if len(body) > max_rows:
        raise grid.too_many_rows(max_rows)
    notes = list(found.notes)
    if start:
        notes.append(f"The headings are in row {heading_row.number}. What is above them was not read.")
    width = len(heading_row.cells) if found.delimiter else max(len(row.cells) for row in [heading_row, *body])
    rows = _fit_rows_to_width(body, width, found, notes)
    names = [text_of(cell) for cell in heading_row.cells] + [""] * (width - len(heading_row.cells))
    kept = [place for place, name in enumerate(names) if name or any(row.cells[place] != "" for row in rows)]
    if len(kept) < width:
        rows = [row._replace(cells=[row.cells[place] for place in kept]) for row in rows]
    headings = [names[place] or f"Column {grid.column_letters(place)}" for place in kept]
    return Table(headings, rows, found.delimiter, notes)


def _heading_row_index(rows: list[Row], is_heading: IsHeading) -> int:
    """The row with the most known headings, else the first that is mostly words and about as full as any."""
    known = [grid.known_headings(row.cells, is_heading) for row in rows]
    if max(known) > 1:
        return known.index(max(known))
    max_filled = max(len(row.cells) - row.cells.count("") for row in rows)
    word_counts = (sum(isinstance(it, str) and bool(_WORD.search(it)) for it in row.cells) for row in rows)
    return next((place for place, count in enumerate(word_counts) if count > max_filled / 2), 0)


def _fit_rows_to_width(body: list[Row], width: int, found: Grid, notes: list[str]) -> list[Row]:
    """Rows with a cell for each heading. One with a delimiter too many or too few gets a fault or a note."""
    usual = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    rows, short = [], []
    for row in body:
        count, fault = len(row.cells), ""
        if count == width:
            rows.append(row)
            continue
        if count > width and (count != usual or any(row.cells[width:])):
            fault = f"It has {count} cells, and there are {width} headings."
            if found.delimiter == ",":
                fault += ' Put quotes around a value that holds a comma, as in "45,000".'
        elif found.delimiter and count < width <= usual:
            if row is body[-1] and found.ends_mid_line:
                fault = f"It ends after {count} of {width} cells. The file may have been cut short."
            else:
                short.append(row.number)
        rows.append(Row(row.number, row.cells[:width] + [""] * (width - count), fault))
    if short:
        notes.append(
            f"Some rows have fewer cells than the rest ({len(short):,}, from row {short[0]}). Their last columns are "
            "taken to be empty: check that no cell is missing before those."
        )
    return rows
