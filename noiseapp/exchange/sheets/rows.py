"""One row as a source of the site document, and what it says of its site."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc_engine.common.text import number_text
from noiseapp.exchange.sheets.columns import DEFAULT_TYPE, TRUCK_COUNTS, columns, key_of
from noiseapp.exchange.sheets.grid import Row
from noiseapp.exchange.sheets.mapping import Plan
from noiseapp.exchange.sheets.numbers import Numbers
from noiseapp.exchange.sheets.table import Table
from noiseapp.exchange.sheets.values import Value, read_value

Document = dict[str, Any]


@dataclass(slots=True)
class ParsedRow:
    """`site_values` is keyed by column. `faults` holds what is wrong with the row, by column; "" is the whole row."""

    number: int
    site_values: dict[str, Value]
    source: Document
    faults: dict[str, str]


class RowReader:
    def __init__(self, table: Table, plan: Plan, decimal_mark: str | None) -> None:
        self.numbers = Numbers(table, [place for it, place in plan.taken.values() if it.bounds], decimal_mark)
        self.filled: Counter[tuple[str, str]] = Counter()  # by column and type
        self.assumed: Counter[str] = Counter()  # rows with a gap in a column of shares
        self.largest_shares: dict[str, float] = {}
        self.folds_medium_trucks = False
        self._shares = [key for key in ("night_pct", "heavy_truck_pct") if key in plan.taken]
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
            return ParsedRow(row.number, named, {}, {"": row.fault} if row.fault else faults)
        kind = str(values.get("type") or fills.get("type", DEFAULT_TYPE))
        for key in [key for key in values if kind not in self._columns[key].types]:
            del values[key]
            faults[key] = self._misplaced_message(key, kind)
        for key, value in fills.items():
            if key not in values and key not in faults and kind in self._columns[key].types:
                values[key] = value
                self.filled[key, kind] += 1
        values["type"] = kind
        self._track_shares(values, faults, kind)
        if kind == "road_hud" and not (values.keys() | faults.keys()) & {"adt", "autos", *TRUCK_COUNTS}:
            faults["autos"] = "The traffic is missing. Give autos and trucks a day, or adt with a mix."
        if ("heavy_trucks" in values or "medium_trucks" in values) and (kind != "road_hud" or "adt" in values):
            self._counts_as_shares(values, faults)
        return ParsedRow(row.number, site_values, nest_values(values, faults), faults)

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
        types = " or ".join(sorted(self._columns[key].types)[:4])
        return f"The type {kind} has no such field. Empty the cell, or use a type that has it, such as {types}."

    def _counts_as_shares(self, values: dict[str, Value], faults: dict[str, str]) -> None:
        """Trucks a day, beside the whole day's traffic."""
        key, has_heavy = next(key for key in TRUCK_COUNTS if key in values), "heavy_trucks" in values
        medium, heavy = (float(values.pop(key, 0)) for key in TRUCK_COUNTS)
        adt = float(values.get("adt", 0))
        if any(it == "heavy_truck_pct" or it.startswith("mix_pct.") for it in values) or "autos" in values:
            faults[key] = "Beside adt, give trucks as daily counts or as shares, not both, and no count of autos."
        elif not has_heavy:
            faults.setdefault("heavy_trucks", "Medium trucks are counted, so heavy trucks must be too.")
        elif "adt" in values and medium + heavy > adt:
            faults[key] = f"There are more trucks ({number_text(medium + heavy)}) than vehicles ({number_text(adt)})."
        elif values["type"] == "road_direct":
            values["heavy_truck_pct"] = 100 * (heavy / adt) if adt else 0.0
            self.folds_medium_trucks |= medium > 0
        else:
            counts = {"auto": adt - medium - heavy, "medium_truck": medium, "heavy_truck": heavy}
            for vehicle, count in counts.items():
                without_traffic_pct = 100.0 if vehicle == "auto" else 0.0
                values[f"mix_pct.{vehicle}"] = 100 * (count / adt) if adt else without_traffic_pct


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
