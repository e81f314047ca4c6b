"""One cell, or one value given for every row, as a field of the site document."""

from calc_engine.common.errors import out_of_range, quoted, suggest
from noiseapp.exchange.cells import is_blank
from noiseapp.exchange.headings.conventions import our_choice
from noiseapp.exchange.sheets.columns import Column
from noiseapp.exchange.sheets.grid import Cell, ErrorCell, text_of
from noiseapp.exchange.sheets.numbers import Numbers

Value = str | float | bool
MAX_NAME_LENGTH = 100  # of what a project stores
_SWITCH = dict.fromkeys(["true", "yes", "y", "1"], True) | dict.fromkeys(["false", "no", "n", "0"], False)
_ERRORS = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!")


def read_value(cell: Cell, column: Column, numbers: Numbers, zero_is_empty: bool = False) -> Value | None:
    """A cell as its column's number, choice, switch or name, or None if it holds nothing. Raises ValueError."""
    if cell == "":
        return None
    if isinstance(cell, ErrorCell) or cell in _ERRORS:
        raise ValueError(f"The cell holds {cell}.")
    if not (column.bounds or column.labels or column.is_switch):
        if len(text := text_of(cell)) > MAX_NAME_LENGTH:
            raise ValueError(f"It is longer than the limit of {MAX_NAME_LENGTH} characters.")
        return text or None
    if is_blank(cell) and str(cell).lower() != "nan":
        return None
    if column.bounds:
        number, (minimum, maximum) = numbers.read(cell, column.unit, column.factor), column.bounds
        if minimum <= number <= maximum:
            return number
        if number == 0 and zero_is_empty:
            return None
        given = f"{text_of(cell)[:30]} {column.other_unit}".strip()
        raise ValueError(out_of_range(column.title, minimum, maximum, column.unit, given))
    word = our_choice(column.key, text_of(cell))
    if column.is_switch:
        if word not in _SWITCH:
            raise ValueError(f"{column.title} must be yes or no, not {quoted(text_of(cell))}.")
        return _SWITCH[word]
    if word not in column.labels:
        raise ValueError(f"{column.title} cannot be {quoted(text_of(cell))}. {suggest(word, column.labels)}")
    return word
