"""What calamine does not tell of a sheet: its size before it is loaded, percentages, errors and hidden rows."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from calc_engine.common.errors import InputError
from noiseapp.exchange.sheets import grid
from noiseapp.exchange.uploads import refuse_file

Place = tuple[int, int]  # row and column, from 0
MAX_WORKBOOK_CELLS = 2 * grid.MAX_CELLS  # of all the sheets that are loaded
MAX_SHEETS = 1000
MAX_HEIGHT = 1_200_000  # Excel ends at row 1,048,576
_BUILT_IN_PERCENT = {9, 10}  # 0% and 0.00% (ECMA-376, 18.8.30), in xls too
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # in 0"%" the sign is only a label, and does not scale


class Area(NamedTuple):
    """Equal cells, from the one at the top left."""

    row: int
    column: int
    rows: int = 1
    columns: int = 1


@dataclass
class SheetScan:
    """One pass over a sheet. It comes first because calamine takes memory for every cell up to the farthest."""

    height: int = 0
    width: int = 0
    percentages: list[Area] = field(default_factory=list)
    errors: list[Area] = field(default_factory=list)
    formulas: list[Area] = field(default_factory=list)  # which were never calculated, if they are empty
    durations: list[Area] = field(default_factory=list)  # which calamine leaves as text from 24 hours on
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)  # from 1

    @property
    def cells(self) -> int:
        return self.height * self.width

    def reach(self, row: int, column: int, max_cells: int = MAX_WORKBOOK_CELLS) -> None:
        """Notes that this cell holds something. Raises InputError."""
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            if self.cells > max_cells:
                raise grid.too_many_cells()
            if self.height > MAX_HEIGHT:
                raise refuse_file(f"A sheet runs to row {self.height:,}, past the limit of {MAX_HEIGHT:,} rows.")


def percent_styles(format_of_style: list[int], codes: dict[int, str]) -> set[int]:
    """The places of the cell styles that show a percentage. `codes` are the workbook's own number formats."""
    formats = _BUILT_IN_PERCENT - set(codes)
    formats |= {number for number, code in codes.items() if "%" in _LITERALS.sub("", code[:255]).partition(";")[0]}
    return {place for place, number in enumerate(format_of_style) if number in formats}


def damaged() -> InputError:
    return refuse_file("The workbook is damaged or cut short. Open it in a spreadsheet and save it again.")


def has_password() -> InputError:
    return refuse_file("The workbook has a password. Open it in a spreadsheet, and save a copy without one.")


def not_a_spreadsheet(what: str) -> InputError:
    return refuse_file(f"This is {what}. Save the table as CSV, xlsx, xls or ods.")


def check_size(sheets: int, cells: int) -> None:
    if sheets > MAX_SHEETS or cells > MAX_WORKBOOK_CELLS:
        raise refuse_file(
            f"The workbook has more than the limit of {MAX_SHEETS:,} sheets or {MAX_WORKBOOK_CELLS:,} cells in all. "
            "Delete the sheets that are not needed."
        )
