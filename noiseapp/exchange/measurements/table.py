"""A table with a row to each measurement."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from calc_engine.calibration.measurement import Measurement
from calc_engine.common.errors import InputError, Problem, explain, quoted
from calc_engine.common.fields import unit_of
from calc_engine.common.text import list_text
from noiseapp.exchange.cells import is_blank
from noiseapp.exchange.headings.conventions import our_choice
from noiseapp.exchange.measurements.headings import COUNTS, LEVELS, Meaning, meaning
from noiseapp.exchange.sheets.grid import Cell, ErrorCell, Row, text_of
from noiseapp.exchange.sheets.numbers import Numbers
from noiseapp.exchange.sheets.table import Table, read_table
from noiseapp.exchange.sheets.writing import write_table
from noiseapp.exchange.uploads import refuse_file

MAX_MEASUREMENTS = 10_000
HEADINGS = {
    "location": "Location",
    "descriptor": "Descriptor",
    "measured_db": "Measured level (dB)",
    "near_lane_ft": "Distance to the near lane (ft)",
    "lanes": "Lanes",
    "ground": "Ground",
    "autos": "Autos",
    "medium_trucks": "Medium trucks",
    "trucks": "Heavy trucks",
    "minutes": "Minutes counted",
    "auto_speed_mph": "Speed of autos (mph)",
    "truck_speed_mph": "Speed of trucks (mph)",
    "night_pct": "Night share (%)",
    "observer_height_ft": "Microphone height (ft)",
}
_TEXT_FIELDS = ("location", "descriptor", "ground")
_DEFAULT_UNITS = {
    "near_lane_ft": "feet",
    "observer_height_ft": "feet",
    "auto_speed_mph": "mph",
    "truck_speed_mph": "mph",
}
Columns = dict[str, tuple[int, Meaning]]


def template(extension: str) -> bytes:
    """Headings alone, since an example row could be taken for a measurement."""
    return write_table(extension, list(HEADINGS.values()), [])


def read_measurements(data: bytes) -> tuple[list[Measurement], list[str]]:
    """The measurements of a CSV file or workbook, and notes on how it was read. Raises InputError."""
    table = read_table(data, lambda text: meaning(text) is not None, max_rows=MAX_MEASUREMENTS)
    columns = _columns(table)
    numbers = Numbers(table, [place for field, (place, _) in columns.items() if field not in _TEXT_FIELDS])
    found: list[Measurement] = []
    problems: list[Problem] = []
    for row in table.rows:
        try:
            found += _measurements(row, columns, numbers)
        except InputError as error:
            where = f"row {row.number}"
            problems += [Problem(where, _message_with_column(table, columns, it)) for it in error.problems]
    if problems:
        raise InputError(dict.fromkeys(problems))
    return found, [*table.notes, *numbers.notes.values(), *_notes(table, columns, found)]


def _message_with_column(table: Table, columns: Columns, problem: Problem) -> str:
    if problem.field not in columns:
        return problem.message
    return f"In the column {quoted(table.headings[columns[problem.field][0]])}: {problem.message}"


def _columns(table: Table) -> Columns:
    columns: Columns = {}
    for place, heading in enumerate(table.headings):
        if found := meaning(heading):
            if found.field in columns:
                first = table.headings[columns[found.field][0]]
                raise refuse_file(f"The columns {quoted(first)} and {quoted(heading)} mean the same. Keep one.")
            columns[found.field] = place, found
    needed = [name for name, it in Measurement.model_fields.items() if it.is_required() and name not in columns]
    missing = [quoted(HEADINGS[name]) for name in needed if name not in ("descriptor", "measured_db")]
    if not any(level in columns for level in LEVELS) or ("measured_db" in columns and "descriptor" not in columns):
        missing.append('a level headed "L10", "Leq" or "Ldn"')
    if missing:
        unknown = [quoted(heading) for heading in table.headings if not meaning(heading)]
        hint = f" These headings were not recognized: {', '.join(unknown[:12])}." if unknown else ""
        raise refuse_file(f"The table needs a column for {list_text(missing)}.{hint}")
    return columns


def _measurements(row: Row, columns: Columns, numbers: Numbers) -> list[Measurement]:
    """A measurement for each level in the row. Raises InputError."""
    if row.fault:
        raise InputError([Problem("", row.fault)])
    values: dict[str, Any] = {}
    problems = []
    for field, (place, column_meaning) in columns.items():
        if (cell := row.cells[place]) != "" and (field == "location" or not is_blank(cell)):
            try:
                values[field] = _value(cell, column_meaning, numbers)
            except ValueError as error:
                problems.append(Problem(field, str(error)))
    if problems:
        raise InputError(problems)
    stated = values.pop("descriptor", None)
    levels = [(stated if it == "measured_db" else it, values.pop(it)) for it in LEVELS if it in values]
    descriptors = {descriptor for descriptor, _ in levels}
    if not levels:
        raise InputError([Problem("", "It has no measured level.")])
    if None in descriptors or (stated and stated not in descriptors):
        raise InputError([Problem("descriptor", "Say which the row's level is: L10, Leq or Ldn.")])
    if "ldn" in descriptors and len(descriptors) > 1:
        raise InputError([Problem("", "Ldn needs a whole day's counts, and so a row of its own.")])
    _convert_rates_to_counts(values, columns, "ldn" in descriptors)
    try:
        return [Measurement(descriptor=descriptor, measured_db=level, **values) for descriptor, level in levels]
    except ValidationError as error:
        raise explain(error, Measurement) from None


def _value(cell: Cell, column_meaning: Meaning, numbers: Numbers) -> str | float:
    if column_meaning.field not in _TEXT_FIELDS:
        unit = "dB" if column_meaning.field in LEVELS else unit_of(Measurement.model_fields[column_meaning.field])
        if column_meaning.field == "minutes" and column_meaning.factor == 1 and isinstance(cell, str):
            cell = cell.lower().removesuffix("minutes").removesuffix("min").strip()
        return numbers.read(cell, unit, column_meaning.factor)
    if isinstance(cell, ErrorCell):
        raise ValueError(f"The cell holds {cell}.")
    text = text_of(cell)
    if column_meaning.field == "descriptor":
        return found.field if (found := meaning(text)) and found.field in LEVELS[:3] else text
    return our_choice("ground", text) if column_meaning.field == "ground" else text


def _convert_rates_to_counts(values: dict[str, Any], columns: Columns, is_daily: bool) -> None:
    """A column headed as a rate is not a count over the row's minutes."""
    for field in COUNTS:
        unit = columns[field][1].unit if field in values else ""
        if unit == ("hour" if is_daily else "day"):
            needs = "Ldn needs the whole day's count" if is_daily else "L10 and Leq need the traffic of their own time"
            raise InputError([Problem(field, f"{needs}, and this is traffic by the {unit}.")])
        if unit == "hour":
            values[field] *= values.get("minutes", 60) / 60


def _notes(table: Table, columns: Columns, found: list[Measurement]) -> Iterator[str]:
    if unknown := [quoted(heading) for heading in table.headings if not meaning(heading)]:
        yield f"These columns were not read: {', '.join(unknown[:20])}."
    for field, (place, column_meaning) in columns.items():
        if field in _DEFAULT_UNITS and not column_meaning.unit:
            yield f"The column {quoted(table.headings[place])} names no unit, so it is read in {_DEFAULT_UNITS[field]}."
    untimed = sum(it.descriptor != "ldn" and "minutes" not in it.model_fields_set for it in found)
    if untimed and any(columns[field][1].unit != "hour" for field in COUNTS if field in columns):
        yield f"Where no minutes are given ({untimed:,} of {len(found):,}), the counts are taken to be of one hour."
    if repeats := [it for it, count in Counter(found).items() if count > 1]:
        yield f"Some rows are the same in every value, the first at {quoted(repeats[0].location)}. All were kept."
