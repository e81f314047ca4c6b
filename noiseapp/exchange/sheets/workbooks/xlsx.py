"""The formats and size of the sheets of an xlsx workbook (ECMA-376)."""

import posixpath
from functools import lru_cache
from pathlib import PurePosixPath

from noiseapp.exchange.archive import Archive
from noiseapp.exchange.sheets import grid
from noiseapp.exchange.sheets.workbooks import formats
from noiseapp.exchange.sheets.workbooks.formats import Area, SheetScan
from noiseapp.exchange.sheets.workbooks.xml_parts import Attributes, elements, parse_xml

WORKBOOK = PurePosixPath("xl/workbook.xml")


class XlsxScans:
    """Calamine loads one sheet of an xlsx file at a time, so each is scanned only when it is wanted."""

    def __init__(self, archive: Archive) -> None:
        self._archive, self._paths, self._percent = archive, _sheet_paths(archive), _percent_styles(archive)
        self._cells = 0

    def __getitem__(self, index: int) -> SheetScan:
        scanner = _Scanner(self._percent)
        parse_xml(self._archive, self._paths[index], scanner.on_element)
        self._cells += scanner.scan.cells
        formats.check_size(len(self._paths), self._cells)
        return scanner.scan


def _sheet_paths(archive: Archive) -> list[PurePosixPath]:
    links = elements(archive, PurePosixPath("xl/_rels/workbook.xml.rels"))
    targets = {it["Id"]: it["Target"] for tag, it in links if tag == "Relationship"}
    paths = []
    for sheet in (it for tag, it in elements(archive, WORKBOOK) if tag == "sheet"):
        [target] = [targets[value] for key, value in sheet.items() if key.endswith(":id")]
        paths.append(PurePosixPath(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")))
    if len(set(paths)) < len(paths):
        raise formats.damaged()
    return paths


def _percent_styles(archive: Archive) -> set[str]:
    codes, styles, section = {}, [], ""
    for tag, it in elements(archive, PurePosixPath("xl/styles.xml")):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(it["numFmtId"])] = it["formatCode"]
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(int(it.get("numFmtId", 0)))
    return set(map(str, formats.percent_styles(styles, codes)))


@lru_cache(maxsize=grid.MAX_COLUMNS)
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters[:4].upper()))) - 1


class _Scanner:
    def __init__(self, percent: set[str]) -> None:
        self.scan = SheetScan()
        self._percent, self._row, self._column, self._type, self._is_percent = percent, -1, -1, "", False

    def on_element(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self._column, self._type = self._column + 1, attributes.get("t", "")
            self._is_percent = attributes.get("s", "0") in self._percent
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row, self._column = int(address[len(letters) :]) - 1, _column(letters)
        elif tag in ("v", "is", "f") and self._column >= 0:
            self.scan.reach(self._row, self._column, grid.MAX_CELLS)
            if self._type == "e":
                self.scan.errors.append(Area(self._row, self._column))
            elif tag == "f" and self._type != "str":  # a result that is text may rightly be empty
                self.scan.formulas.append(Area(self._row, self._column))
            elif tag == "v" and self._is_percent:
                self.scan.percentages.append(Area(self._row, self._column))
                self._is_percent = False
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.scan.hidden_rows.add(self._row + 1)
        elif tag == "extLst":  # its formulas belong to no cell
            self._column = -1
