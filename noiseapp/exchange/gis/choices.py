"""What the user says of a layer, checked against it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from calc_engine.common.errors import InputError, Problem, quoted, suggest
from calc_engine.map.scene import some
from noiseapp.exchange.gis.cells import Value, read_cell, read_tag, read_value
from noiseapp.exchange.gis.layer import Layer
from noiseapp.exchange.gis.suggestions import suggest_fields, unit_of_column
from noiseapp.exchange.gis.target import Target, targets
from noiseapp.exchange.headings.conventions import OPENSTREETMAP, publisher_of

_TAGS = ("maxspeed", "lanes", "width", "height", "building:levels", "surface")


@dataclass(frozen=True)
class Choices:
    """`fields` names a column for a target, `values` fills its gaps, and `leave_out` holds places, from 0.

    `fixes` are those of `noiseapp.exchange.fixes` that the user has agreed to.
    """

    kind: str
    fields: dict[str, str] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    crs: str | None = None
    swap_axes: bool = False
    leave_out: frozenset[int] = frozenset()
    skip_bad: bool = False
    fixes: frozenset[str] = frozenset()


@dataclass(frozen=True)
class ValueSource:
    """Where a target's values come from: a column, in the units of `key`, and then a value for its gaps."""

    target: Target
    key: str
    column: str | None
    fill: Value | None
    is_tag: bool = False  # of OpenStreetMap

    def read(self, cell: object) -> Value:
        """Raises MissingValue or ValueError."""
        return (read_tag if self.is_tag else read_cell)(cell, self.target, self.key)


def value_sources(layer: Layer, choices: Choices) -> list[ValueSource]:
    """A source of values for each target that has a column or a value. Raises InputError."""
    wanted = targets(choices.kind)
    known = [key for target in wanted for key in target.keys]
    problems = [
        Problem(key, f"This is not a property of the kind {choices.kind}. {suggest(key, known)}")
        for key in choices.fields | choices.values
        if key not in known
    ]
    found = []
    for target in wanted:
        try:
            source = _value_source(layer, choices, target)
        except ValueError as error:
            problems.append(Problem(target.key, str(error)))
            continue
        if source.column is not None or source.fill is not None:
            found.append(source)
        elif target.required and not _has_stand_in(layer, choices):
            problems.append(Problem(target.key, " ".join(_missing_messages(layer, choices.kind, target))))
    if problems:
        raise InputError(problems)
    return found


def _has_stand_in(layer: Layer, choices: Choices) -> bool:
    """Whether what its kind requires comes another way: as a scene's trains, or as a building's floors."""
    if choices.kind == "building":
        return bool(choices.fields.get("floor_count") or choices.values.get("floor_count"))
    return choices.kind == "rail" and "trains" in layer.columns


def find_column(layer: Layer, name: str) -> str:
    """The layer's own spelling of a column's name, given in any letter case. Raises ValueError."""
    if name in layer.columns:
        return name
    same_but_for_case = [column for column in layer.columns if column.strip().lower() == name.strip().lower()]
    if len(same_but_for_case) == 1:
        return same_but_for_case[0]
    similar = [column for column in layer.columns if name.lower() in column.lower() or column.lower() in name.lower()]
    listed = some(list(map(quoted, similar or layer.columns)), 12) if layer.columns else "none"
    raise ValueError(f"The layer has no column {quoted(name)}. It has {listed}.")


def _value_source(layer: Layer, choices: Choices, target: Target) -> ValueSource:
    columns = [key for key in target.keys if choices.fields.get(key)]
    fills = [key for key in target.keys if choices.values.get(key, "").strip()]
    if len(columns) > 1 or len(fills) > 1:
        raise ValueError(f"Give {' or '.join(target.keys)}, not both.")
    column = find_column(layer, choices.fields[columns[0]]) if columns else None
    fill = read_value(choices.values[fills[0]], target, fills[0]) if fills else None
    if column is None:
        return ValueSource(target, target.key, None, fill)
    # Our own key is the property's name, and says less of the unit than the column's heading or publisher does.
    key = target.key_in(unit_of_column(layer, column, target)) if columns[0] == target.key else columns[0]
    is_tag = publisher_of(layer.columns) == OPENSTREETMAP and column.lower() in _TAGS
    return ValueSource(target, key, column, fill, is_tag)


def _missing_messages(layer: Layer, kind: str, target: Target) -> Iterator[str]:
    yield f"{target.title} is missing. Give its column, or one value for every feature."
    for key, column in suggest_fields(layer, kind).items():
        if key in target.keys:
            yield f"The likely column is {quoted(column)}."
