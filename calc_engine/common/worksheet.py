"""The one shape in which every method shows its work. Pages, PDF and JSON render it and know no method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from pydantic import PlainSerializer

from calc_engine.common.decibels import round_half_up

Value = float | str | None


def _two_decimals(value: float) -> float:
    return round_half_up(value, 2)


def _values(values: Sequence[Value]) -> list[Value]:
    return [value if value is None or isinstance(value, str) else round_half_up(value, 2) for value in values]


Rounded = Annotated[float, PlainSerializer(_two_decimals)]  # at full precision here, and with two decimals in JSON
Texts = Annotated[Sequence[str], PlainSerializer(list, return_type=list[str])]  # far quicker than pydantic's own way


@dataclass(slots=True)
class Row:
    """A line of a worksheet, with a value for each column, or one value that holds for all of them."""

    line: str
    label: str
    unit: str
    reference: str
    values: Annotated[Sequence[Value], PlainSerializer(_values)]
    assumed: bool = False
    total: bool = False


@dataclass(slots=True)
class Worksheet:
    """A calculation laid out as its report prints it. The notes give the equations behind its lines."""

    title: str
    reference: str
    columns: Texts
    rows: list[Row]
    notes: Texts = ()
