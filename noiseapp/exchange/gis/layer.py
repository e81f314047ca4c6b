"""One layer of a file, the same for every format."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyproj
import shapely

from calc_engine.common.errors import InputError, Problem
from calc_engine.map.features import Shape
from calc_engine.map.geometry import Array
from calc_engine.map.scene import MAX_FEATURES

SHAPES: tuple[Shape, ...] = ("point", "line", "polygon")  # in the order of their dimensions
MAX_CELLS = 50_000_000  # features times columns: 400 MB of references
MAX_COLUMNS = 2000  # of OpenStreetMap's tags, each of which is offered in the import's form
MAX_POINTS = 5_000_000  # about what the limit on JSON's values comes to
_TYPE_NAMES: dict[Shape, str] = {"polygon": "polygon|surface", "line": "line|curve", "point": "point"}
UNREADABLE = "The geometry is damaged, or has too few points."


@dataclass
class Layer:
    """`geometries` are in the file's own coordinates, and None where there is none or it is `unreadable`."""

    name: str
    geometries: Array
    columns: dict[str, list[Any]]
    crs: pyproj.CRS | None
    unreadable: frozenset[int] = frozenset()
    warnings: list[str] = field(default_factory=list)
    ground: str | None = None  # of a file that is already a scene
    place_columns: list[str] = field(default_factory=list)  # of a table: those that its geometries were read from

    @property
    def count(self) -> int:
        return len(self.geometries)

    @property
    def crs_name(self) -> str | None:
        return self.crs.name if self.crs else None

    @cached_property
    def shape(self) -> Shape | None:
        """That of most of its features."""
        dimensions = shapely.get_dimensions(self.geometries[has_geometry(self.geometries)])
        return SHAPES[np.bincount(dimensions).argmax()] if len(dimensions) else None


class Listing(NamedTuple):
    """A layer that has not been read yet, with its shape and its kind where the file tells them."""

    read: Callable[[], Layer]
    shape: Shape | None = None
    kind: str | None = None
    is_table: bool = False


def shape_named(name: str) -> Shape | None:
    """The shape of a type of geometry, such as "MultiLineString Z" or "CURVEPOLYGON"."""
    return next((shape for shape, pattern in _TYPE_NAMES.items() if re.search(pattern, name, re.I)), None)


def has_geometry(geometries: Array) -> Array:
    return np.asarray(shapely.get_num_coordinates(geometries) > 0)


def as_array(geometries: Sequence[Any]) -> Array:
    array = np.empty(len(geometries), dtype=object)
    array[:] = geometries
    return array


def as_columns(rows: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for row in rows for name in row)
    check_size(len(rows), len(names))
    # JSON can hold half a character, which cannot be stored or printed.
    return {name.encode(errors="replace").decode(): [row.get(name) for row in rows] for name in names}


def input_error(field_name: str, message: str) -> InputError:
    return InputError([Problem(field_name, message)])


def too_many(limit: int, things: str) -> InputError:
    return input_error("file", f"It has more than the limit of {limit:,} {things}. Cut it to the area you need.")


def check_points(count: int) -> None:
    if count > MAX_POINTS:
        raise too_many(MAX_POINTS, "points")


def check_size(features: int, columns: int = 0) -> None:
    if features > MAX_FEATURES:
        raise too_many(MAX_FEATURES, "features")
    if features * columns > MAX_CELLS:
        raise input_error("file", f"Its table has more than the limit of {MAX_CELLS:,} values. Export fewer columns.")
