"""Cells as numbers, with the decimal mark of their file. What could mean two things is refused, or noted."""

import math
import re
from collections.abc import Iterable

from calc_engine.common.errors import quoted
from noiseapp.exchange.cells import to_number
from noiseapp.exchange.sheets.grid import Cell, ErrorCell, Percent, text_of
from noiseapp.exchange.sheets.table import Table
from noiseapp.questions.numbers import COUNTED_IN_THOUSANDS

_DIGITS = re.compile(r"[0-9.,]*[0-9]")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,250 or 1.250
_PATTERN_BY_MARK = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)\.[0-9]+|[1-9][0-9]{0,2}(,[0-9]{3}){2,}"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+),[0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3}){2,}"),
}
_GROUPING = re.compile(r"(?<=[0-9])['’\s](?=[0-9]{3}(?![0-9]))")  # 45'000 and 45 000
_SWAP_MARKS = str.maketrans(".,", ",.")


def _digits(text: str) -> str:
    return found[0] if (found := _DIGITS.search(text)) else ""


def _mark_shown(digits: str) -> str | None:
    if _AMBIGUOUS.fullmatch(digits):
        return None
    return next((mark for mark, pattern in _PATTERN_BY_MARK.items() if pattern.fullmatch(digits)), None)


class Numbers:
    """`columns` are those that hold numbers: only they are evidence of the mark, since a parcel may be called 12.1.

    `mark` is ".", "," or None where the file does not settle it. `notes` grows as cells are read.
    """

    def __init__(self, table: Table, columns: Iterable[int], mark: str | None = None) -> None:
        self.notes: dict[str, str] = {}
        self.mark = mark or self._find_mark(table, list(columns))

    def _find_mark(self, table: Table, columns: list[int]) -> str | None:
        shown: dict[str, str] = {}
        for row in table.rows:
            for place in columns:
                cell = row.cells[place]
                if type(cell) is str and ("," in cell or "." in cell) and not row.fault:
                    mark = _mark_shown(_digits(_GROUPING.sub("", cell)))
                    if mark and mark not in shown:
                        shown[mark] = f"{quoted(cell)} in row {row.number}"
        is_point_usual = table.delimiter in (",", "")
        if "," not in shown:
            return "." if shown or is_point_usual else None
        if is_point_usual and "." in shown:
            return "."
        if is_point_usual or "." in shown:  # one such comma may be a slip, so it settles nothing for other cells
            self.notes["mark"] = f"A comma is read as the decimal mark in numbers such as {shown[',']}."
            return None
        return ","

    def read(self, cell: Cell, unit: str = "", factor: float = 1) -> float:
        """The value in `unit`. `factor` is for a number that does not state its own unit. Raises ValueError."""
        if type(cell) is str and cell.isascii() and cell.isdigit() and len(cell) < 16:
            return float(cell) if factor == 1 else to_number(float(cell), unit, factor)
        if isinstance(cell, ErrorCell):
            raise ValueError(f"The cell holds {cell}.")
        if isinstance(cell, Percent) and unit != "%":
            raise ValueError(f"The cell is formatted as a percentage ({text_of(cell)}), and this is not one.")
        factor = 1 if isinstance(cell, Percent) else factor
        if isinstance(cell, bool) or not isinstance(cell, str | float):
            raise ValueError(f"The cell holds {text_of(cell)}, which is not a number. Check its format.")
        text = self._with_decimal_point(cell, unit) if isinstance(cell, str) else cell
        try:
            number = to_number(text, unit, factor)
        except ValueError as error:
            raise ValueError(f"{quoted(cell)} cannot be read as a number. {error}") from None
        if not math.isfinite(number):
            raise ValueError(f"{quoted(cell)} is not a number.")
        return number

    def _with_decimal_point(self, cell: str, unit: str) -> str:
        text = _GROUPING.sub("", cell.removeprefix("'"))
        digits = _digits(text)
        shown = _mark_shown(digits)
        if shown and self.mark and shown != self.mark:
            name = "point" if self.mark == "." else "comma"
            raise ValueError(f"{quoted(cell)} does not fit this file, whose decimal mark is a {name}.")
        mark = self.mark or shown
        if _AMBIGUOUS.fullmatch(digits):
            whole, sign = digits[:-4] + digits[-3:], digits[-4]
            if mark is None and unit in COUNTED_IN_THOUSANDS:
                self.notes.setdefault(sign, f"Counts such as {quoted(cell)} are read as thousands: {whole}.")
                return text.replace(digits, whole, 1)
            if mark is None or (mark == sign and unit in COUNTED_IN_THOUSANDS):
                raise ValueError(
                    f"{quoted(cell)} could mean {whole} or about {digits[:-4]}. Write it without a thousands "
                    "separator, or with other than three decimals."
                )
        return text.replace(digits, digits.translate(_SWAP_MARKS), 1) if mark == "," else text
