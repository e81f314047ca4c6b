"""The cells of a file, before anything is known of what they mean."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import NamedTuple

from calc_engine.common.errors import InputError
from calc_engine.common.fields import one_line
from noiseapp.exchange.uploads import refuse_file

MAX_ROWS = 100_000
MAX_COLUMNS = 1000
MAX_CELLS = 10_000_000
MAX_TITLE_ROWS = 50


class Percent(float):
    """A cell formatted as a percentage, as it is shown: 6 for 6%."""


class ErrorCell(str):
    """A cell that holds an error such as #DIV/0!, or a formula that was never calculated."""


Cell = str | float | bool | date | time | timedelta  # an empty cell is ""
IsHeading = Callable[[str], bool]


class Row(NamedTuple):
    """`number` is the one that a spreadsheet shows. `fault` says why the cells may be under the wrong headings."""

    number: int
    cells: list[Cell]
    fault: str = ""


@dataclass
class Grid:
    """The rows that are not empty. A workbook has no delimiter, and only a workbook has sheets."""

    rows: list[Row]
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)
    ends_mid_line: bool = False
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)  # all that are visible


def text_of(cell: Cell) -> str:
    """About as a spreadsheet shows it: the parcel 12 is not "12.0"."""
    if isinstance(cell, float):
        return f"{cell:.15g}%" if isinstance(cell, Percent) else f"{cell:.15g}"
    return one_line(str(cell))


def known_headings(cells: Sequence[Cell], is_heading: IsHeading) -> int:
    return sum(is_heading(cell) for cell in set(cells[:MAX_COLUMNS]) if cell and isinstance(cell, str))


def column_letters(place: int) -> str:
    """A for 0, AA for 26."""
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def too_many_rows(max_rows: int) -> InputError:
    return refuse_file(f"The table has more than the limit of {max_rows:,} rows. Split it.")


def too_many_cells() -> InputError:
    return refuse_file(
        f"The table spans more than the limit of {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. Delete the rows and "
        "columns that are not needed."
    )
