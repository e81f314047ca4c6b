"""Where each of our columns comes from: the table's own headings, what the user maps, and values for the gaps."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from calc_engine.common.errors import InputError, Problem, quoted, suggest
from noiseapp.exchange.sheets import headings
from noiseapp.exchange.sheets.columns import DEFAULT_TYPE, Column, columns, required
from noiseapp.exchange.sheets.numbers import Numbers
from noiseapp.exchange.sheets.table import Table
from noiseapp.exchange.sheets.values import Value, read_value

MISSING_ADVICE = "Give its column, or one value for every row."


@dataclass
class Plan:
    """`taken` holds a column of ours and its place in the table, and `fills` a value. Both are keyed by target."""

    taken: dict[str, tuple[Column, int]] = field(default_factory=dict)
    fills: dict[str, Value] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def make_plan(table: Table, fields: Mapping[str, str], values: Mapping[str, str]) -> Plan:
    """Where each of our columns comes from. Raises InputError.

    A field with an empty heading takes no column, not even the one of its name.
    """
    plan = draft_plan(table, fields, values)
    if plan.problems:
        raise InputError(plan.problems)
    return plan


def draft_plan(table: Table, fields: Mapping[str, str], values: Mapping[str, str]) -> Plan:
    """The plan as far as it can be made, with its problems."""
    plan, decided = Plan(), set()
    for column, heading in _by_column(fields, plan):
        decided.add(column.target)
        try:
            if heading.strip():
                plan.taken[column.target] = column, table.find(heading)
        except ValueError as error:
            plan.problems.append(Problem(column.key, str(error)))
    for column, text in _by_column(values, plan):
        try:
            if (value := read_value(text.strip(), column, Numbers(table, [], "."))) is not None:
                plan.fills[column.target] = value
        except ValueError as error:
            plan.problems.append(Problem(column.key, str(error)))
    _match_headings(table, plan, decided)
    _check_units(table, plan, decided)
    _check_unused(table, plan, decided)
    _check_missing(plan)
    return plan


def _by_column(given: Mapping[str, str], plan: Plan) -> Iterator[tuple[Column, str]]:
    seen: dict[str, str] = {}
    for key, text in given.items():
        found = headings.match(key)
        if not (found and found.is_own):
            known = [name for name, it in columns().items() if not it.group]
            likely = found.column if found else headings.meant(key)
            advice = suggest(likely.key if likely else key, known)
            hint = f" {advice}" if "?" in advice else ""
            plan.problems.append(Problem(key[:60], f"This is not one of our columns.{hint}"))
        elif seen.setdefault(found.column.target, key) != key:
            plan.problems.append(Problem(key, f"Give {seen[found.column.target]} or {key}, not both."))
        else:
            yield found.column, text


def _match_headings(table: Table, plan: Plan, decided: set[str]) -> None:
    mapped = {place for _, place in plan.taken.values()}
    candidates: dict[str, list[tuple[headings.Match, int]]] = {}
    for place, heading in enumerate(table.headings):
        if place not in mapped and (found := headings.match(heading)) and found.column.target not in decided:
            candidates.setdefault(found.column.target, []).append((found, place))
    for target, matches in candidates.items():
        matches = [it for it in matches if it[0].is_own] or matches
        found, place = matches[0]
        if len(matches) > 1:
            names = " and ".join(quoted(table.headings[place]) for _, place in matches[:5])
            if target == "name":  # which changes no level
                continue
            plan.problems.append(Problem(target, f"The columns {names} could each be this. Choose one."))
        plan.taken[target] = found.column, place
        if not found.is_own:
            plan.notes.append(f"The column {quoted(table.headings[place])} is read as {found.column.key}.")
            if target == "heavy_truck_pct":
                plan.notes[-1] += " That is trucks with three or more axles: if it counts others, levels are too high."


def _check_units(table: Table, plan: Plan, decided: set[str]) -> None:
    """A heading that states another unit than it is mapped to, or none where its neighbours are metric."""
    is_metric = any(column.metric_unit for column, _ in plan.taken.values())
    for target, (column, place) in plan.taken.items():
        heading = table.headings[place]
        found = headings.match(heading)
        if found and found.assumes_unit and is_metric and target not in decided:
            message = f"The column {quoted(heading)} names no unit, and others are metric. Say which unit it is in."
            plan.problems.append(Problem(target, message))
        elif column.unit in ("ft", "mph") and not column.metric_unit and headings.looks_metric(heading):
            plan.notes.append(f"The column {quoted(heading)} looks metric, but is read in {column.unit}. Check it.")


def _check_unused(table: Table, plan: Plan, decided: set[str]) -> None:
    used = {place for _, place in plan.taken.values()}
    unused = [heading for place, heading in enumerate(table.headings) if place not in used]
    for heading in unused:
        likely = None if headings.match(heading) else headings.meant(heading)
        if (
            likely
            and likely.target not in decided
            and (likely.target not in plan.taken or likely.group or "." in heading)
        ):
            message = f'The column {quoted(heading)} is not known. Did you mean "{likely.key}"?'
            plan.problems.append(Problem(likely.target, message))
    if unused:
        plan.notes.append(f"These columns are not used: {', '.join(map(quoted, unused))}.")


def _check_missing(plan: Plan) -> None:
    """What every row would lack is said once."""
    needed = ["site", "ground"]
    if "type" not in plan.taken:
        needed += required(str(plan.fills.get("type", DEFAULT_TYPE)))
    given = {key.partition(".")[0] for key in [*plan.taken, *plan.fills]}
    given |= {columns()[it.field].target for it in plan.problems if it.field in columns()}
    for key in needed:
        if key not in given:
            title = columns()[key].title if key in columns() else key.capitalize()
            plan.problems.append(Problem(key, f"{title} is missing. {MISSING_ADVICE}"))
