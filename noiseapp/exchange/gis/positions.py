"""Geometry from the lists of positions in a text file, which may mix two, three and four numbers to a position."""

from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from calc_engine.map.geometry import LARGEST_COORDINATE, Array

GEOMETRY_ERRORS = (
    ShapelyError,
    LookupError,
    TypeError,
    ValueError,
    ArithmeticError,
    AttributeError,
    RecursionError,
)  # what these may raise
_MAX_NESTING = 30


def point(position: Any) -> BaseGeometry:
    return shapely.Point(_xy_array([position])[0]) if len(position) else shapely.Point()


def line(positions: Any) -> BaseGeometry:
    return shapely.LineString(_padded(positions, 2)) if len(positions) else shapely.LineString()


def polygon(rings: Any) -> BaseGeometry:
    """The outline comes first. A ring that is left open is closed."""
    if not any(map(len, rings)):
        return shapely.Polygon()
    return shapely.Polygon(_padded(rings[0], 4), [_padded(ring, 4) for ring in rings[1:] if len(ring)])


def nested_rings(rings: list[Any]) -> BaseGeometry:
    """Polygons from rings in any order and direction. A ring within an odd number of others is a hole."""
    if len(rings) == 1:
        return polygon(rings)
    areas: list[Any] = sorted((polygon([ring]) for ring in rings if len(ring)), key=lambda it: -it.area)
    if len(areas) < 2:
        return combine(areas)
    tree, bounds, sizes = shapely.STRtree(areas), shapely.bounds(areas) * (1, 1, -1, -1), shapely.area(areas)
    shapely.prepare(areas)
    holes: dict[int, list[Any]] = {}  # by the place of their outline
    tries = 0
    for place, inside in enumerate(shapely.point_on_surface(areas)):
        near = tree.query(inside)
        if (tries := tries + len(near)) > _MAX_NESTING * len(areas):
            raise ValueError("Its rings lie too many deep.")
        larger = near[(sizes[near] > sizes[place]) & (bounds[near] <= bounds[place]).all(axis=1)]
        around = [other for other in larger.tolist() if shapely.contains_xy(areas[other], inside.x, inside.y)]
        if around and max(around) in holes:
            holes[max(around)].append(areas[place].exterior)
        else:
            holes[place] = []
    return combine([shapely.Polygon(areas[place].exterior, inner) for place, inner in holes.items()])


def combine(parts: list[Any]) -> BaseGeometry:
    parts = [part for part in parts if not part.is_empty]
    if len(parts) == 1:
        return parts[0]  # type: ignore[no-any-return]
    types = {part.geom_type for part in parts}
    if types == {"LineString"}:
        return shapely.MultiLineString(parts)
    return shapely.MultiPolygon(parts) if types == {"Polygon"} else shapely.GeometryCollection(parts)


def _padded(positions: Any, min_count: int) -> Array:
    """Too few points make a part of no length or area, which is dropped later without the loss of the other parts."""
    if isinstance(positions, np.ndarray) and len(positions) >= min_count:
        return _checked(positions)
    return _xy_array([*positions, *[positions[-1]] * (min_count - len(positions))])


def _xy_array(positions: Any) -> Array:
    return _checked(np.fromiter(((float(x), float(y)) for x, y, *_ in positions), np.dtype((float, 2))))


def _checked(array: Array) -> Array:
    if not (np.abs(array) < LARGEST_COORDINATE).all():
        raise ValueError("A coordinate is not a number.")
    return array
