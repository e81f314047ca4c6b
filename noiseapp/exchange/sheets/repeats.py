"""Rows of one site that count the same traffic twice: several years, copies, and both carriageways of one road."""

from collections.abc import Callable, Hashable, Iterable, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from calc_engine.common.text import list_text
from calc_engine.sources.hud.road import COUNTS
from noiseapp.exchange.cells import is_blank
from noiseapp.exchange.counts import are_alike, are_opposite, columns_of, excess_text, split_direction, year_in
from noiseapp.exchange.fixes import KEEP_COUNTS, LATEST_YEAR, SKIP_DUPLICATES, SPLIT_COUNTS, advice
from noiseapp.exchange.headings import read_heading
from noiseapp.exchange.headings.units import words_of
from noiseapp.exchange.sheets.grid import text_of
from noiseapp.exchange.sheets.plan import Plan
from noiseapp.exchange.sheets.rows import ParsedRow
from noiseapp.exchange.sheets.table import Table

_COUNTS = ("adt", *COUNTS)
_PLACE = ("type", "distance_ft", "near_lane_ft", "segment_of", "segment_angle_deg")
_PLACE_WORDS = {"road", "rd", "street", "st", "route", "highway", "hwy", "name", "loc", "from", "to", "station", "link"}
_MOST_GROWTH = 1.3  # between counts of a road with no name; beyond this they may well be two roads
_MOST_LISTED = 6


class Finding(NamedTuple):
    """`fixes` are those on offer. With none, it says what was done."""

    text: str
    fixes: tuple[str, ...] = ()

    def with_advice(self, fix_flag: str) -> str:
        return f"{self.text}{advice(self.fixes, fix_flag)}"


@dataclass
class _Found:
    first: str
    sites: set[str] = field(default_factory=set)


class Repeats:
    """`check` takes each site's rows. `findings` then has one for each kind that was found."""

    def __init__(self, table: Table, plan: Plan, fixes: Set[str]) -> None:
        taken = {target: place for target, (_, place) in plan.taken.items()}

        def places(*quantities: str) -> list[int]:
            found = map(table.headings.index, columns_of(table.headings, *quantities))
            return [place for place in found if place != taken.get("site")]

        self.years, self.directions = places("year"), places("direction")
        self.names = places("road_name", "route")
        self.sections = places("location", "section", "facility_type")
        self.sections += [it for it in plan.unused_places(table) if _PLACE_WORDS & {*words_of(table.headings[it])}]
        self.sections = [place for place in self.sections if place not in self.names + self.years + self.directions]
        is_one_way = "adt" in taken and read_heading(table.headings[taken["adt"]]).is_one_direction
        self.fixes = {*fixes, KEEP_COUNTS} if is_one_way else fixes
        self._found: dict[tuple[str, tuple[str, ...]], _Found] = {}

    def check(self, group: list[ParsedRow]) -> list[ParsedRow]:
        """The rows to keep. The first of them gets a note for each finding."""
        if len(group) < 2:
            return group
        self._site, self._notes = str(group[0].site_values["site"]), list[str]()
        lines = [row for row in group if row.source.keys() & {"distance_ft", "near_lane_ft"}]
        dropped = {id(it) for rows in _grouped(lines, self._road) for it in self._earlier_years(rows)}
        whole = [row for row in group if id(row) not in dropped and not row.faults]
        dropped |= {id(it) for rows in _grouped(whole, self._everything) for it in self._copies(rows)}
        counted = [row for row in whole if id(row) not in dropped and _traffic(row)]
        for rows in _grouped(counted, lambda row: (self._name(row)[0], _traffic(row))):
            self._carriageways(rows)
        kept = [row for row in group if id(row) not in dropped]
        for row in (it for it in group if id(it) in dropped):  # it may be the one that describes the site
            kept[0].site_values = row.site_values | kept[0].site_values
        kept[0].notes += self._notes
        return kept

    @property
    def findings(self) -> list[Finding]:
        return [
            Finding(it.first + (f" So it is at {len(it.sites):,} sites in all." if len(it.sites) > 1 else ""), fixes)
            for (_, fixes), it in self._found.items()
        ]

    def _note(self, kind: str, text: str, *fixes: str) -> None:
        self._notes.append(text)
        self._found.setdefault((kind, fixes), _Found(f"{self._site}: {text}")).sites.add(self._site)

    def _name(self, row: ParsedRow) -> tuple[tuple[str, ...], str]:
        """All that names its road, apart from its direction, and then that direction."""
        names = [split_direction(it) for it in [row.source.get("name", ""), *_cells(row, self.names)]]
        stated = [split_direction(it) for it in _cells(row, self.directions)]
        direction = next((it for _, it in stated + names if it), "") or " ".join(it for it, _ in stated)
        return tuple(name for name, _ in names), direction

    def _road(self, row: ParsedRow) -> Hashable:
        return self._name(row), *map(row.source.get, _PLACE)

    def _everything(self, row: ParsedRow) -> Hashable:
        return repr(row.source), self._name(row), *_cells(row, self.sections + self.years)

    def _year(self, row: ParsedRow) -> int | None:
        return next(filter(None, (year_in(row.cells[place]) for place in self.years)), None)

    def _earlier_years(self, rows: list[ParsedRow]) -> list[ParsedRow]:
        """Those to leave out. A year without a count is not the latest."""
        years = {id(row): year for row in rows if (year := self._year(row))}
        rows = [row for row in rows if id(row) in years]
        if len(distinct := sorted(set(years.values()))) < 2:
            return []
        counts = {id(row): 0 if row.has_filled_traffic else _traffic(row) for row in rows}
        latest = max([years[id(row)] for row in rows if counts[id(row)] or row.faults] or distinct)
        others = [row for row in rows if years[id(row)] != latest]
        excess = excess_text(sum(map(_traffic, rows)), sum(map(_traffic, rows)) - sum(map(_traffic, others)))
        known = [it for it in counts.values() if it] or [0]
        is_alike = are_alike(min(known), max(known), 2 if any(self._name(rows[0])[0]) else _MOST_GROWTH)
        what = f"{_rows_text(rows)} count the same road in {_listed(distinct)}"
        if LATEST_YEAR in self.fixes or (is_alike and len({_cells(row, self.sections) for row in rows}) == 1):
            why = "" if excess == "0 dB" else f", since adding the years would put it {excess} too high"
            self._note("years", f"{what}. Only {latest} is used{why}. If they are different roads, name each.")
            return others
        self._note(
            "years", f"{what}, unless they are different roads. They are added, which is {excess} more.", LATEST_YEAR
        )
        return []

    def _copies(self, rows: list[ParsedRow]) -> list[ParsedRow]:
        if SKIP_DUPLICATES in self.fixes:
            self._note("copies", f"{_rows_text(rows)} are the same source, and only the first is used.")
            return rows[1:]
        text = f"{_rows_text(rows)} are the same source. Each is counted, which adds {excess_text(len(rows), 1)} to it."
        self._note("copies", text, SKIP_DUPLICATES)
        return []

    def _carriageways(self, rows: list[ParsedRow]) -> None:
        if len(rows) != 2 or KEEP_COUNTS in self.fixes or not are_opposite(*(self._name(row)[1] for row in rows)):
            return
        what = f"{_rows_text(rows)} are the two directions of one road, with the same count."
        if SPLIT_COUNTS not in self.fixes:
            cost = "If that is the count of both together, the road is 3 dB too loud."
            self._note("carriageways", f"{what} {cost}", SPLIT_COUNTS, KEEP_COUNTS)
            return
        for row in rows:
            row.source |= {key: row.source[key] / 2 for key in _COUNTS if key in row.source}
        self._note("carriageways", f"{what} Each was given half of it, which takes off 3 dB.")


def _grouped(rows: Iterable[ParsedRow], key: Callable[[ParsedRow], Hashable]) -> list[list[ParsedRow]]:
    """The groups of two or more."""
    groups: dict[Hashable, list[ParsedRow]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return [group for group in groups.values() if len(group) > 1]


def _cells(row: ParsedRow, places: list[int]) -> tuple[str, ...]:
    return tuple("" if is_blank(row.cells[place]) else text_of(row.cells[place]).casefold() for place in places)


def _traffic(row: ParsedRow) -> float:
    """Vehicles or trains a day."""
    trains = sum(group.get("day", 0) + group.get("night", 0) for group in row.source.get("trains", []))
    return float(sum(row.source.get(key, 0) for key in (*_COUNTS, "trains_per_day")) + trains)


def _listed(numbers: list[int]) -> str:
    shown = list(map(str, numbers))
    return list_text(shown) if len(shown) <= _MOST_LISTED else f"{', '.join(shown[:3])}, … {shown[-1]}"


def _rows_text(rows: list[ParsedRow]) -> str:
    return f"Rows {_listed([row.number for row in rows])}"
