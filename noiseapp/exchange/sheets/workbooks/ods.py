"""The formats and size of the sheets of an ods workbook (OpenDocument 1.2).

A row or cell stands for any number of equal ones, so a small file can describe billions of cells.
"""

import re
from itertools import groupby
from pathlib import PurePosixPath

from noiseapp.exchange.archive import Archive
from noiseapp.exchange.sheets.workbooks import formats
from noiseapp.exchange.sheets.workbooks.formats import Area, SheetScan
from noiseapp.exchange.sheets.workbooks.xml_parts import Attributes, elements, parse_xml
from noiseapp.exchange.uploads import refuse_file

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = ("office:value-type", "office:value", "office:string-value", "table:formula")
_ERROR_TEXT = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_CONTENT = PurePosixPath("content.xml")
_MAX_COLUMNS = 16_384
# A small file is read within its request, so the values that it gives must be in proportion to its size.
_MAX_REPEATS = 500_000


def scan_ods(archive: Archive) -> list[SheetScan]:
    """A scan of every sheet, since calamine loads them all. Raises InputError, ExpatError or ValueError."""
    if any(tag == "encryption-data" for tag, _ in elements(archive, PurePosixPath("META-INF/manifest.xml"))):
        raise formats.has_password()
    scanner = _Scanner(_MAX_REPEATS + archive.size(_CONTENT) // 4)
    if (styles := PurePosixPath("styles.xml")) in archive.paths:
        parse_xml(archive, styles, scanner.note_style)
    parse_xml(archive, _CONTENT, scanner.on_start, scanner.on_end, scanner.on_text)
    return scanner.scans


def _count(attributes: Attributes, name: str) -> int:
    if (count := int(attributes.get(name, 1))) < 1:
        raise ValueError("not a count")
    return count


class _Scanner:
    def __init__(self, max_values: int) -> None:
        self._values_left = max_values
        self.scans: list[SheetScan] = []
        self._percent: set[str] = set()  # the names of number styles, and of the cell styles that use them
        self._column_styles: list[str] = []
        self._row = self._rows = self._column = self._tables = self._earlier_cells = 0
        self._is_hidden = False
        self._cell: Attributes = {}
        self._text: str | None = None  # the start of what a formula shows

    def note_style(self, tag: str, attributes: Attributes) -> None:
        if tag == "number:percentage-style":
            self._percent.add(attributes.get("style:name", ""))
        elif tag == "style:style" and attributes.get("style:family") == "table-cell":
            source = attributes.get("style:data-style-name") or attributes.get("style:parent-style-name")
            if source in self._percent:
                self._percent.add(attributes.get("style:name", ""))

    def on_start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table:table":
            self._tables += 1
            if self._tables > 1:
                raise ValueError("a table within a table")
            self._earlier_cells = sum(scan.cells for scan in self.scans)
            self.scans.append(SheetScan())
            formats.check_size(len(self.scans), self._earlier_cells)
            self._row, self._column_styles = 0, []
        elif tag in _CELLS:
            self._cell, self._text = attributes, None
        elif tag == "text:p":
            self._text = ""
        elif tag == "table:table-row":
            self._rows, self._column = _count(attributes, "table:number-rows-repeated"), 0
            self._is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag == "table:table-column":
            count = min(_count(attributes, "table:number-columns-repeated"), _MAX_COLUMNS - len(self._column_styles))
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        else:
            self.note_style(tag, attributes)

    def on_text(self, text: str) -> None:
        if self._text == "":
            self._text = text[:20]

    def on_end(self, tag: str) -> None:
        if tag in _CELLS:
            columns = _count(self._cell, "table:number-columns-repeated")
            if self._cell and any(name in self._cell for name in _VALUES):
                self._note_cell(self.scans[-1], columns)
            self._column += columns
        elif tag == "table:table-row":
            self._row += self._rows
        elif tag == "table:table":
            self._tables -= 1

    def _note_cell(self, scan: SheetScan, columns: int) -> None:
        row, column, cell = self._row, self._column, self._cell
        scan.reach(row + self._rows - 1, column + columns - 1, formats.MAX_WORKBOOK_CELLS - self._earlier_cells)
        self._values_left -= self._rows * columns
        if self._values_left < 0:
            raise refuse_file(
                f"The workbook has more than the limit of {_MAX_REPEATS:,} cells that only repeat another. Delete "
                "the rows and columns that are not needed, or save the table as CSV."
            )
        if self._is_hidden:
            scan.hidden_rows.update(range(row + 1, row + self._rows + 1))
            self._is_hidden = False
        if (spanned := _count(cell, "table:number-rows-spanned")) > 1:
            scan.merged.append(((row, column), (row + spanned - 1, column)))
        styles = [cell.get("table:style-name") or it for it in self._column_styles[column : column + columns]]
        styles += [cell.get("table:style-name", "")] * (min(columns, _MAX_COLUMNS) - len(styles))
        for style, equal in groupby(styles):
            count = len(list(equal))
            if (listed := self._list_for(scan, style)) is not None:
                listed.append(Area(row, column, self._rows, count))
            column += count

    def _has_failed(self) -> bool:
        """LibreOffice marks an error. Other programs only show it, beside a value of 0."""
        if "error" in (self._cell.get("calcext:value-type"), self._cell.get("office:value-type")):
            return True
        return "table:formula" in self._cell and bool(_ERROR_TEXT.fullmatch(self._text or ""))

    def _list_for(self, scan: SheetScan, style: str) -> list[Area] | None:
        kind = self._cell.get("office:value-type")
        if self._has_failed():
            return scan.errors
        if kind == "time":
            return scan.durations
        if kind is None and self._text is None and "table:formula" in self._cell:
            return scan.formulas
        return scan.percentages if kind == "percentage" or (style and style in self._percent) else None
