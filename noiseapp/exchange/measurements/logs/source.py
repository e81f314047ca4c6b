"""Which sheet and column of a file hold a log, and which others the user could choose."""

from contextlib import closing
from dataclasses import dataclass, field

from calc_engine.common.errors import InputError, quoted
from calc_engine.common.text import list_text
from noiseapp.exchange.measurements.logs.layout import Layout, find_layout, level_columns
from noiseapp.exchange.measurements.logs.names import is_heading
from noiseapp.exchange.measurements.logs.remarks import Remarks, read_remarks
from noiseapp.exchange.measurements.logs.sections import MAX_PREAMBLE_ROWS, find_section
from noiseapp.exchange.measurements.logs.values import is_level
from noiseapp.exchange.sheets.grid import Grid, Row
from noiseapp.exchange.sheets.table import read_grids
from noiseapp.exchange.uploads import refuse_file

MAX_READINGS = 1_100_000


@dataclass
class Choices:
    """What was read, and all that could be. A CSV file has no sheets."""

    sheet: str | None = None
    column: str | None = None
    sheets: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)


class LogError(InputError):
    """A log that cannot be read so. Another of its `choices` may do."""

    def __init__(self, error: InputError, choices: Choices) -> None:
        super().__init__([])
        self.problems, self.args, self.choices = error.problems, error.args, choices


@dataclass
class Source:
    layout: Layout
    remarks: Remarks
    delimiter: str
    choices: Choices
    notes: list[str]


def find_source(data: bytes, column: str | None, sheet: str | None) -> Source:
    """Of several sheets, the one with the most readings. The others may say when the meter ran. Raises LogError."""
    best: Source | None = None
    failure, failure_size = LogError(refuse_file("No readings were found: the file is empty."), Choices()), (False, 0)
    summaries: list[Row] = []
    with closing(read_grids(data, is_heading, MAX_READINGS, sheet)) as grids:
        try:
            for grid in grids:
                try:
                    found = _source_in(grid, column)
                    best = found if best is None or _size(found) > _size(best) else best
                except LogError as error:
                    summaries += grid.rows[: MAX_PREAMBLE_ROWS - len(summaries)]
                    if (size := (bool(error.choices.columns), len(grid.rows))) > failure_size:
                        failure, failure_size = error, size
        except InputError as error:
            if best is None:
                raise LogError(error, Choices(sheets=failure.choices.sheets)) from None
            best.layout.warnings.append(f"A later sheet could not be read. {error.problems[0].message}")
    if best is None:
        raise failure
    best.remarks = read_remarks([*best.layout.section.remarks, *summaries])
    return best


def _size(source: Source) -> tuple[bool, int]:
    return source.layout.times.stamp is not None, len(source.layout.section.rows)


def _source_in(grid: Grid, column: str | None) -> Source:
    choices = Choices(grid.sheet, sheets=grid.sheets)
    try:
        section = find_section(_with_decimal_commas(grid.rows) if grid.delimiter == "," else grid.rows)
        choices.columns = [it.title for it in level_columns(section)]
        layout = find_layout(section, column)
    except InputError as error:
        raise LogError(error, choices) from None
    choices.column = layout.level.title
    notes = [_what_was_read(choices), *grid.notes, *section.notes, *layout.notes]
    return Source(layout, Remarks(), grid.delimiter, choices, notes)


def _with_decimal_commas(rows: list[Row]) -> list[Row]:
    """A file with one level to a line has no delimiter, so its 49,2 was taken for two cells."""

    def is_split(row: Row) -> bool:
        are_digits = all(isinstance(it, str) and it.isdecimal() for it in row.cells)
        return len(row.cells) == 2 and are_digits and is_level(row.cells[0]) and len(str(row.cells[1])) <= 3

    first = next((place for place, row in enumerate(rows[:MAX_PREAMBLE_ROWS]) if str(row.cells[0]).isdecimal()), None)
    if first is None or not is_level(rows[first].cells[0]) or not any(map(is_split, rows[first : first + 20])):
        return rows
    if first and len(rows[first - 1].cells) == 2 and is_heading(str(rows[first - 1].cells[1])):
        return rows
    return [row._replace(cells=["{}.{}".format(*row.cells)]) if is_split(row) else row for row in rows]


def _what_was_read(choices: Choices) -> str:
    note = f"The levels are those of the column {quoted(choices.column)}"
    if choices.sheet is None:
        return f"{note}."
    others = [quoted(name) for name in choices.sheets if name != choices.sheet]
    note += f" in the sheet {quoted(choices.sheet)}"
    return f"{note}, and not of {list_text(others[:10], 'or')}." if others else f"{note}."
