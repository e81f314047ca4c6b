"""What every hourly method has in common, and the layout of a worksheet with several columns to an element."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from calc_engine.common.decibels import add_levels
from calc_engine.common.source import Setting
from calc_engine.common.worksheet import Value, Worksheet
from calc_engine.l10.document import Element, L10Site

TOTALS_NOTE = "An element's total, and any correction to it, stands in its last column."


class Levels(NamedTuple):
    level: float | None  # the L10, or the Leq if that is what the method gives
    l50: float | None = None


class HourlyMethod(ABC):
    descriptor = "L10"
    accuracy: Sequence[str]

    @abstractmethod
    def levels(self, element: Element, setting: Setting) -> Levels:
        """One element's levels, before any correction from measurements."""

    @abstractmethod
    def worksheet(self, site: L10Site) -> Worksheet:
        """All elements side by side, ending in their total."""

    @abstractmethod
    def warnings(self, element: Element, setting: Setting) -> Iterator[str]:
        """Where the method is in doubt for an element that has traffic."""


def column_titles(site: L10Site, vehicles: Sequence[str]) -> list[str]:
    if len(site.elements) == 1:
        return list(vehicles)
    return [f"{name}: {vehicle.lower()}" for name in site.element_names() for vehicle in vehicles]


def totals_notes(site: L10Site) -> list[str]:
    return [TOTALS_NOTE] if len(site.elements) > 1 else []


def by_element(values: Sequence[Value], width: int) -> list[Value]:
    """A value for each element, on a worksheet with `width` columns to an element."""
    return list(values) if len(values) == 1 else [cell for value in values for cell in (*[None] * (width - 1), value)]


def in_each_column(values: Sequence[Value], width: int) -> list[Value]:
    """A value that holds for each of an element's columns."""
    return list(values) if len(values) == 1 else [value for value in values for _ in range(width)]


def row_values(lines: Iterable[object | None], name: str) -> list[Any]:
    """One line across the columns. A class with no traffic has no values."""
    return [None if column is None else getattr(column, name) for column in lines]


def total_level(lines: Iterable[object | None], name: str) -> float | None:
    return add_levels(row_values(lines, name))
