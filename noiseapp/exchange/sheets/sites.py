"""A table with a row for each source, as checked site documents and a list of its bad rows."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from calc_engine import InputError, Site, read_site
from calc_engine.common.errors import Problem, quoted
from calc_engine.document.site import MAX_SOURCES
from noiseapp.exchange.sheets import headings
from noiseapp.exchange.sheets.columns import columns, key_of
from noiseapp.exchange.sheets.grid import text_of
from noiseapp.exchange.sheets.mapping import Plan, make_plan
from noiseapp.exchange.sheets.rows import Document, Entry, RowReader, nested
from noiseapp.exchange.sheets.table import Table, read_table
from noiseapp.exchange.sheets.values import Value


@dataclass(slots=True)
class TableSite:
    """`warnings` are about its rows, and come on top of those of its assessment."""

    document: Document
    site: Site
    warnings: list[str]


@dataclass
class Sites:
    """`sites` leaves out the `skipped` ones, which have a bad row. `bad` has one problem for each such row."""

    sites: list[TableSite]
    bad: list[Problem]
    skipped: int
    rows: int
    warnings: list[str]


def open_table(data: bytes, fields: Mapping[str, str] | None = None, sheet: str | None = None) -> Table:
    """Raises InputError."""
    theirs = {heading.strip().casefold() for heading in (fields or {}).values()}
    return read_table(data, lambda text: text.strip().casefold() in theirs or headings.is_heading(text), sheet=sheet)


def read_sites(
    table: Table, fields: Mapping[str, str], values: Mapping[str, str], decimal_mark: str | None = None
) -> Sites:
    """`fields` names a heading for a column of ours, and `values` fills its gaps. Raises InputError."""
    plan = make_plan(table, fields, values)
    reader = RowReader(table, plan, decimal_mark)
    entries = [reader.read(row) for row in table.rows]
    groups, doubts = _grouped(entries, plan)
    site_fills = {key: value for key, value in plan.fills.items() if not columns()[key].types}
    sites = []
    for key, group in groups.items():
        if (found := _site(group, site_fills)) and key:
            sites.append(TableSite(*found, doubts.get(key, [])))
    bad = [_problem(entry, table, plan) for entry in entries if entry.faults]
    warnings = [*table.notes, *plan.notes, *reader.numbers.notes.values(), *_fill_notes(plan, reader)]
    return Sites(sites, bad, len(groups.keys() - {""}) - len(sites), len(entries), warnings)


def _grouped(entries: list[Entry], plan: Plan) -> tuple[dict[str, list[Entry]], dict[str, list[str]]]:
    """By the site's name in any letter case. Rows that have none are kept under ""."""
    groups: dict[str, list[Entry]] = {}
    doubts: dict[str, list[str]] = {}
    above = ""
    for entry in entries:
        name = str(entry.of_site.pop("site", None) or ("" if "site" in entry.faults else plan.fills.get("site", "")))
        group = groups.setdefault(name.casefold(), [])
        group.append(entry)
        if not name:
            entry.faults.setdefault("site", "The site is missing. Name it on each of its rows.")
            doubt = f"Row {entry.number} names no site and is left out. If it belongs here, this level is too low."
            doubts.setdefault(above, [doubt])
            continue
        above = name.casefold()
        entry.of_site["site"] = first = group[0].of_site.get("site", name)
        if first != name:
            doubts.setdefault(above, []).append(f"Row {entry.number} spells it “{name}”, and is counted as this site.")
    return groups, doubts


def _site(group: list[Entry], fills: dict[str, Value]) -> tuple[Document, Site] | None:
    """None if a row is bad. Every such row is then given its faults."""
    is_named = "site" in group[0].of_site
    facts = nested(fills | _agreed(group), {}) if is_named else {"ground": "soft"}
    if is_named and len(group) > MAX_SOURCES:
        group[MAX_SOURCES].faults[""] = f"The site has {len(group):,} rows, and the limit is {MAX_SOURCES} sources."
    whole = None
    if not any(entry.faults for entry in group):
        document = facts | {"sources": [entry.source for entry in group]}
        try:
            return document, read_site(document)
        except InputError as error:
            whole = error.problems[0]
    unread = {key for entry in group for key in entry.faults if key and not columns()[key].types}
    for entry in group:
        try:
            read_site(facts | {"sources": [entry.source] if entry.source else []})
        except InputError as error:
            _add_faults(entry, error, unread)
    if whole and not any(entry.faults for entry in group):
        group[0].faults[""] = str(whole)
    return None


def _agreed(group: list[Entry]) -> dict[str, Value]:
    """What the rows say of their site. One row is enough to say it, but no two may differ."""
    first: dict[str, Entry] = {}
    for entry in group:
        for key, value in entry.of_site.items():
            other = first.setdefault(key, entry)
            if other.of_site[key] != value:
                here, there = text_of(value), text_of(other.of_site[key])
                entry.faults[key] = f"It is {here} here and {there} in row {other.number}, which is the same site."
    return {key: entry.of_site[key] for key, entry in first.items()}


def _add_faults(entry: Entry, error: InputError, unread: set[str]) -> None:
    """The engine's findings, but for those that only follow from a cell that could not be read."""
    if "" in entry.faults:
        return
    known = {key.partition(".")[0] for key in [*entry.faults, *unread]}
    for field, message in error.problems:
        steps = re.findall(r"\w+", field.removeprefix("sources[0]"))
        key = key_of(tuple(int(it) if it.isdigit() else it for it in steps)) if steps else ""
        if key.partition(".")[0] not in known:
            entry.faults.setdefault(key, message)


def _problem(entry: Entry, table: Table, plan: Plan) -> Problem:
    causes = []
    for key, message in entry.faults.items():
        heading = table.headings[plan.taken[key][1]] if key in plan.taken else key
        label = key if heading.casefold() == key else f"{key} (column {quoted(heading)})"
        causes.append(f"{label}: {message}" if key else message)
    site = f" The site is “{entry.of_site['site']}”." if "site" in entry.of_site else ""
    return Problem(f"row {entry.number}", " ".join(causes) + site)


def _fill_notes(plan: Plan, reader: RowReader) -> Iterator[str]:
    for key, value in plan.fills.items():
        counts = [f"{count:,} of type {kind}" for (filled, kind), count in reader.filled.items() if filled == key]
        if counts:
            yield f"Rows given {key} = {text_of(value)}: {', '.join(counts)}."
        elif columns()[key].types:
            yield f"The value for {key} is not used: every row has its own, or is of a type that has no such field."
    for key, count in reader.assumed.items():
        yield f"Roads with no {key}, which take the method's usual value: {count:,}."
    for key, largest in reader.largest_shares.items():
        if 0 < largest < 1:
            yield f"Every {key} is under 1%. If these are fractions, the levels are too low: write 6 or 6%, not 0.06."
    if reader.folds_medium_trucks:
        yield "The Direct method has no medium trucks, and counts them as autos."
