"""What calamine does not tell of an xlsx sheet: its size before it is loaded, percentages, errors and hidden rows."""

import posixpath
import re
from collections.abc import Callable
from functools import lru_cache
from pathlib import PurePosixPath
from xml.parsers import expat

from noiseapp.exchange.archive import Archive
from noiseapp.exchange.sheets import grid

Attributes = dict[str, str]
Place = tuple[int, int]  # row and column, from 0
WORKBOOK = PurePosixPath("xl/workbook.xml")
_BUILT_IN_PERCENT = {"9", "10"}  # 0% and 0.00% (ECMA-376, 18.8.30)
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # in 0"%" the sign is only a label, and does not scale


def _parse_xml(archive: Archive, path: PurePosixPath, start: Callable[[str, Attributes], None]) -> None:
    def refuse_doctype(*_: object) -> None:
        raise expat.ExpatError("a workbook has no DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse_doctype
    with archive.open(path) as file:
        while chunk := file.read(1 << 20):
            parser.Parse(chunk)
    parser.Parse(b"", True)


def _elements(archive: Archive, path: PurePosixPath) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _parse_xml(archive, path, lambda tag, attributes: found.append((tag.rpartition(":")[2], attributes)))
    return found


def sheet_paths(archive: Archive) -> dict[str, PurePosixPath]:
    links = _elements(archive, PurePosixPath("xl/_rels/workbook.xml.rels"))
    targets = {it["Id"]: it["Target"] for tag, it in links if tag == "Relationship"}
    paths = {}
    for sheet in (it for tag, it in _elements(archive, WORKBOOK) if tag == "sheet"):
        target = next(targets[value] for key, value in sheet.items() if key.endswith(":id"))
        paths[sheet["name"]] = PurePosixPath(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))
    return paths


def percent_styles(archive: Archive) -> set[str]:
    path = PurePosixPath("xl/styles.xml")
    formats, section = set(_BUILT_IN_PERCENT), ""
    styles: list[str] = []
    for tag, it in _elements(archive, path) if path in archive.paths else []:
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            is_percent = "%" in _LITERALS.sub("", it["formatCode"]).partition(";")[0]
            (formats.add if is_percent else formats.discard)(it["numFmtId"])
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(it.get("numFmtId", "0"))
    return {str(place) for place, number_format in enumerate(styles) if number_format in formats}


@lru_cache(maxsize=grid.MAX_COLUMNS)
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters[:4].upper()))) - 1


class SheetScan:
    """One pass over a sheet. It comes first because calamine takes memory for every cell up to the farthest."""

    def __init__(self, archive: Archive, path: PurePosixPath, percent: set[str]) -> None:
        self.percentages: list[Place] = []
        self.errors: list[Place] = []
        self.formulas: list[Place] = []  # but for those whose result is text, which may rightly be empty
        self.hidden_rows: set[int] = set()
        self._percent, self._row, self._column, self._type, self._height, self._width = percent, -1, -1, "", 0, 0
        _parse_xml(archive, path, self._on_element)

    def _on_element(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self._column, self._type = self._column + 1, attributes.get("t", "")
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row, self._column = int(address[len(letters) :]) - 1, _column(letters)
            if attributes.get("s", "0") in self._percent:
                self.percentages.append((self._row, self._column))
            if self._type == "e":
                self.errors.append((self._row, self._column))
        elif tag in ("v", "is"):
            self._height, self._width = max(self._height, self._row + 1), max(self._width, self._column + 1)
            if self._width > grid.MAX_COLUMNS or self._height * self._width > grid.MAX_CELLS:
                raise grid.too_many_cells()
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.hidden_rows.add(self._row + 1)
        elif tag == "f" and self._type != "str" and self._column >= 0:
            self.formulas.append((self._row, self._column))
        elif tag == "extLst":  # its formulas belong to no cell
            self._column = -1
