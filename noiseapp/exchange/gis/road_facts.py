"""What a layer's other columns say of each road: its name, direction, year and part in a divided highway."""

import re
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np

from calc_engine.map.geometry import Array
from noiseapp.exchange.cells import is_blank
from noiseapp.exchange.counts import columns_of, split_direction, year_in
from noiseapp.exchange.gis.layer import Layer
from noiseapp.exchange.headings.conventions import ONE_WAY, OPENSTREETMAP, OTHER_DIRECTION, RAMP, publisher_of

_YES = {"yes", "y", "true", "1", "-1", "f", "t", "ft", "tf"}  # F and T are with and against the line, in extracts
_FRONTAGE = re.compile(r"\b(frontage|feeder|service|access)\b")
_NO = {"no", "n", "false", "0", "b", "both"}


class RoadFacts:
    """Each array has a value for each of `places`. `name_column` is the one that the user chose, if any."""

    def __init__(self, layer: Layer, places: Sequence[int], name_column: str | None = None) -> None:
        self._layer, self._places = layer, places
        self._name_column = name_column or self._column("name", "road_name")

    def _column(self, *quantities: str) -> str | None:
        return next(iter(columns_of(self._layer.columns, *quantities)), None)

    def _texts(self, column: str | None, read: Callable[[str], Any] = str) -> Array:
        """`read` of each value as text in lower case, which is "" where there is none."""
        cells, read = self._layer.columns.get(column or ""), cache(read)
        if cells is None:
            return np.full(len(self._places), read(""))
        values = (cells[place] for place in self._places)
        return np.array(
            [read("" if is_blank(it) else str(it)[:100].strip().lower().removesuffix(".0")) for it in values]
        )

    def _codes(self, quantity: str) -> Array:
        """HPMS's codes, also where a label follows, as in "2 - Two-way"."""
        return self._texts(self._column(quantity), lambda text: int(text[0]) if re.match(r"[1-9]\b", text) else 0)

    def _ids(self, column: str | None) -> Array:
        """A number for each name, apart from its direction, and 0 for none."""
        ids = {"": 0}
        return self._texts(column, lambda text: ids.setdefault(split_direction(text)[0], len(ids)))

    @cached_property
    def names(self) -> Array:
        return self._ids(self._name_column)

    @cached_property
    def routes(self) -> Array:
        return self._ids(self._column("route"))

    @cached_property
    def directions(self) -> Array:
        """As its column or its name has it, or ""."""
        stated = self._texts(self._column("direction"))
        return np.where(stated != "", stated, self._texts(self._name_column, lambda text: split_direction(text)[1]))

    @cached_property
    def years(self) -> Array:
        """0 where it is not known."""
        cells = self._layer.columns.get(self._column("year") or "")
        return np.array([(year_in(cells[place]) or 0) if cells else 0 for place in self._places], dtype=int)

    @cached_property
    def facility_types(self) -> Array:
        return self._codes("facility_type")

    @cached_property
    def structure_types(self) -> Array:
        return self._codes("structure_type")

    @cached_property
    def is_ramp(self) -> Array:
        is_link = self._texts("highway" if "highway" in self._layer.columns else "fclass", lambda it: "_link" in it)
        return np.asarray(is_link | (self.facility_types == RAMP))

    @cached_property
    def is_one_way(self) -> Array:
        return self._texts(self._column("one_way"), _YES.__contains__)

    @cached_property
    def may_be_carriageway(self) -> Array:
        """Not a ramp, a frontage road or a two-way street, nor a line whose count HPMS has for one direction."""
        is_main = ~self.is_ramp & ~self._texts(self._name_column, lambda it: bool(_FRONTAGE.search(it)))
        if publisher_of(self._layer.columns) == OPENSTREETMAP:
            return np.asarray(self.is_one_way & is_main)
        is_two_way = self._texts(self._column("one_way"), _NO.__contains__)
        return np.asarray(~is_two_way & is_main & (self.facility_types != ONE_WAY))

    @cached_property
    def is_other_direction(self) -> Array:
        return np.asarray(self.facility_types == OTHER_DIRECTION)

    def are_two_directions(self, one: Array, other: Array) -> Array:
        """By HPMS's types."""
        return np.asarray(self.is_other_direction[one] != self.is_other_direction[other])

    def are_named_alike(self, one: Array, other: Array) -> Array:
        names, routes = self.names, self.routes
        return np.asarray(
            ((names[one] == names[other]) & (names[one] > 0)) | ((routes[one] == routes[other]) & (routes[one] > 0))
        )

    def are_named_apart(self, one: Array, other: Array) -> Array:
        return np.asarray((self.names[one] > 0) & (self.names[other] > 0) & ~self.are_named_alike(one, other))
