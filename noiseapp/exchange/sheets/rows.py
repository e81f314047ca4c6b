"""One row as a source of the site document, and what it says of its site."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from noiseapp.exchange.cells import is_blank_or_zero
from noiseapp.exchange.sheets import traffic
from noiseapp.exchange.sheets.columns import DEFAULT_TYPE, columns, key_of
from noiseapp.exchange.sheets.grid import Cell, Row
from noiseapp.exchange.sheets.numbers import Numbers
from noiseapp.exchange.sheets.plan import Plan
from noiseapp.exchange.sheets.table import Table
from noiseapp.exchange.sheets.values import Value, read_value

Document = dict[str, Any]


@dataclass(slots=True)
class ParsedRow:
    """`site_values` is keyed by column. `faults` holds what is wrong with the row, by column; "" is the whole row.

    `notes` are warnings for its site.
    """

    number: int
    cells: Sequence[Cell]
    site_values: dict[str, Value]
    source: Document
    faults: dict[str, str]
    notes: list[str] = field(default_factory=list)
    has_filled_traffic: bool = False


class RowReader:
    def __init__(self, table: Table, plan: Plan, decimal_mark: str | None) -> None:
        self.numbers = Numbers(table, [place for it, place in plan.taken.values() if it.bounds], decimal_mark)
        self.filled: Counter[tuple[str, str]] = Counter()  # by column and type
        self.assumed: Counter[str] = Counter()  # rows with a gap in a column of shares
        self.largest_shares: dict[str, float] = {}
        self.folds_medium_trucks = False
        self.doubts: dict[str, None] = {}  # the notes that some row has, in order
        taken = plan.taken.keys() | ({"heavy_truck_pct"} if "heavy_trucks" in plan.taken else set())
        self._shares = [key for key in ("night_pct", "heavy_truck_pct") if key in taken]
        self._plan, self._columns = plan, columns()

    def read(self, row: Row) -> ParsedRow:
        values: dict[str, Value] = {}
        site_values: dict[str, Value] = {}
        faults: dict[str, str] = {}
        fills = self._plan.fills
        for key, (column, place) in self._plan.taken.items():
            try:
                value = read_value(row.cells[place], column, self.numbers, key in fills)
            except ValueError as error:
                faults[key] = str(error)
                continue
            if value is not None:
                (values if column.types else site_values)[key] = value
        if row.fault or "type" in faults:
            named = {key: value for key, value in site_values.items() if key == "site"}
            return ParsedRow(row.number, row.cells, named, {}, {"": row.fault} if row.fault else faults)
        kind = str(values.get("type") or fills.get("type", DEFAULT_TYPE))
        for key in [key for key in values if kind not in self._columns[key].types]:
            del values[key]
            if key not in self._plan.guessed:
                faults[key] = self._misplaced_message(key, kind)
        has_filled_traffic = "adt" in fills and "adt" not in values
        for key, value in fills.items():
            if key not in values and key not in faults and kind in self._columns[key].types:
                values[key] = value
                self.filled[key, kind] += 1
        values["type"] = kind
        for medium, heavy in ("medium_trucks", "heavy_trucks"), ("medium_truck_pct", "heavy_truck_pct"):
            if medium in self._plan.guessed and heavy not in values:  # as HPMS often has it
                values.pop(medium, None)
        self._track_shares(values, faults, kind)
        if kind == "road_direct" and (values.get("medium_trucks") or values.get("medium_truck_pct")):
            self.folds_medium_trucks = True
        traffic.convert_trucks(values, faults)
        notes = [text for place, text in self._plan.doubts.items() if not _counts_nothing(row.cells[place])]
        notes += traffic.convert_trains(values, faults, self._plan)
        self.doubts |= dict.fromkeys(notes)
        return ParsedRow(
            row.number, row.cells, site_values, nest_values(values, faults), faults, notes, has_filled_traffic
        )

    def _track_shares(self, values: dict[str, Value], faults: dict[str, str], kind: str) -> None:
        for key in self._shares:
            if key in values:
                self.largest_shares[key] = max(self.largest_shares.get(key, 0), float(values[key]))
            elif kind == DEFAULT_TYPE and key not in faults and "heavy_trucks" not in values:
                self.assumed[key] += 1

    def _misplaced_message(self, key: str, kind: str) -> str:
        for group in "trains", "operations":
            if (other := self._columns.get(f"{group}.{key}")) and kind in other.types:
                return f"The type {kind} takes this as {other.key}."
        if key == "night" and kind in self._columns["night_pct"].types:
            return f"The type {kind} takes the night's share of the traffic, as night_pct."
        types = " or ".join(sorted(self._columns[key].types)[:4])
        return f"The type {kind} has no such field. Empty the cell, or use a type that has it, such as {types}."


def _counts_nothing(cell: Cell) -> bool:
    return is_blank_or_zero(cell) or cell == "0.0"


def nest_values(values: Mapping[str, Value], faults: dict[str, str]) -> Document:
    """Values by column as a piece of the document. A gap in a list is a fault, since it would shift the rest."""
    document: dict[Any, Any] = {}
    known, lists = columns(), set()
    for key, value in values.items():
        path, place = known[key].path, document
        for step in path[:-1]:
            place = place.setdefault(step, {})
        place[path[-1]] = value
        if len(path) > 1 and isinstance(path[1], int):
            lists.add(path[0])
    for name in lists:
        items = document[name]
        if isinstance(next(iter(items.values())), dict):
            document[name] = [items.get(place, {}) for place in range(max(items) + 1)]
        else:
            for gap in sorted(set(range(max(items))) - items.keys()):
                faults.setdefault(key_of((name, gap)), "This hour has no level.")
            document[name] = [items[place] for place in sorted(items)]
    return document
