"""Geometry as files really hold it, made fit to compute with, and the flat frame in which that is done."""

import operator
from functools import cached_property
from typing import Any, cast

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from calc_engine.map.features import Shape

Array = NDArray[Any]
Bounds = tuple[float, float, float, float]
LARGEST_COORDINATE = 1e15  # beyond any map. What is larger is a code for no data, or damage, and overflows in GEOS.
_DIMENSIONS = {"point": 0, "line": 1, "polygon": 2}
_SHAPE_ERRORS = ShapelyError, AttributeError, LookupError, TypeError, ValueError, OverflowError
_MULTI: dict[str, Any] = {
    "point": shapely.multipoints,
    "line": shapely.multilinestrings,
    "polygon": shapely.multipolygons,
}


def is_empty_geojson(geojson: Any) -> bool:
    """Whether a geometry is null, or has nothing in it but empty lists and empty members."""
    waiting = [geojson]
    while waiting:
        if isinstance(item := waiting.pop(), list | tuple):
            waiting += item
        elif isinstance(item, dict) and item.keys() & {"coordinates", "geometries"}:
            waiting += [item.get("coordinates"), item.get("geometries")]
        elif item is not None and item != {}:
            return False
    return True


def from_geojson(geojson: Any) -> BaseGeometry:
    """The geometry, without its empty parts. Raises ValueError."""
    try:
        with np.errstate(invalid="ignore"):  # what is not a number is refused later
            return cast(BaseGeometry, without_empty_holes(_from_geojson(geojson)))
    except (*_SHAPE_ERRORS, RecursionError):
        raise ValueError("Its geometry is not valid GeoJSON: check its type, and that it has enough points.") from None


def without_empty_holes(geometry: Any) -> Any:
    """GEOS builds a polygon that has one, and then crashes on it."""
    type_id = shapely.get_type_id(geometry)
    if type_id == shapely.GeometryType.POLYGON and shapely.get_num_interior_rings(geometry):
        outline, *holes = (shapely.get_coordinates(ring) for ring in (geometry.exterior, *geometry.interiors))
        return geometry if all(map(len, holes)) else shapely.Polygon(outline, [hole for hole in holes if len(hole)])
    if type_id >= shapely.GeometryType.MULTIPOLYGON:
        parts = list(shapely.get_parts(geometry))
        mended = list(map(without_empty_holes, parts))
        return geometry if all(map(operator.is_, parts, mended)) else type(geometry)(mended)
    return geometry


def _from_geojson(geojson: Any) -> BaseGeometry:
    try:
        return shapely.geometry.shape(geojson)
    except _SHAPE_ERRORS:  # Shapely takes no empty part, no M, nor Z on only some of the points
        if "geometries" in geojson:
            parts = [_from_geojson(it) for it in geojson["geometries"] if not is_empty_geojson(it)]
            return shapely.GeometryCollection(parts)
        return shapely.geometry.shape({**geojson, "coordinates": _flat(geojson["coordinates"])})


def _flat(coordinates: Any) -> Any:
    if not isinstance(coordinates[0], list):
        return coordinates[:2]
    return [_flat(it) for it in coordinates if not is_empty_geojson(it)]


def cleaned(geometry: BaseGeometry, shape: Shape) -> tuple[BaseGeometry, bool]:
    """The geometry made flat, valid and of the right shape, and whether it had to be repaired. Raises ValueError."""
    if geometry.is_empty:
        raise ValueError("Its geometry is empty.")
    if not (np.abs(shapely.get_coordinates(geometry)) < LARGEST_COORDINATE).all():
        raise ValueError("One of its coordinates is not a number.")
    geometry = shapely.force_2d(geometry)
    if shapely.get_dimensions(geometry) != _DIMENSIONS[shape]:
        found = next(name for name, dimensions in _DIMENSIONS.items() if dimensions == shapely.get_dimensions(geometry))
        raise ValueError(f"Its geometry is a {found}, and it must be a {shape}.")
    is_valid = geometry.is_valid
    if is_valid and geometry.geom_type in ("Point", "LineString", "Polygon"):
        return geometry, False
    whole = geometry if is_valid else shapely.make_valid(geometry, method="structure", keep_collapsed=False)
    parts = shapely.get_parts(shapely.get_parts(whole))
    parts = parts[(shapely.get_dimensions(parts) == _DIMENSIONS[shape]) & ~shapely.is_empty(parts)]
    if not len(parts):
        raise ValueError(f"It has no {'length' if shape == 'line' else 'area'}.")
    if shape == "point" and len(parts) > 1:
        raise ValueError(f"It has {len(parts)} points, and must have one.")
    if shape == "polygon" and geometry.geom_type == "GeometryCollection":
        return shapely.union_all(parts), not is_valid
    return parts[0] if len(parts) == 1 else _MULTI[shape](parts), not is_valid


def check_degrees(bounds: Bounds) -> None:
    """Check that these are bounds in longitude and latitude, in that order. Raises ValueError."""
    west, south, east, north = bounds
    if max(abs(west), abs(east)) <= 90 < max(abs(south), abs(north)) <= 180:
        raise ValueError("Its latitude is beyond 90°, so latitude and longitude seem swapped. Longitude comes first.")
    if max(abs(west), abs(east)) > 180 or max(abs(south), abs(north)) > 90:
        raise ValueError(f"Its coordinates ({west:,.0f}, {south:,.0f}) are not degrees of longitude and latitude.")


class Frame:
    """Feet east and north of a centre. The projection is true to scale within 0.1 % for 300 miles around it."""

    def __init__(self, longitude: float, latitude: float) -> None:
        self.longitude, self.latitude = longitude, latitude
        self.crs = f"+proj=aeqd +lon_0={longitude!r} +lat_0={latitude!r} +datum=WGS84 +units=ft"

    @classmethod
    def around(cls, bounds: Bounds) -> "Frame":
        west, south, east, north = map(float, bounds)
        return cls(round((west + east) / 2, 6), round((south + north) / 2, 6))

    @cached_property
    def _projection(self) -> pyproj.Proj:
        return pyproj.Proj(self.crs)

    def to_feet(self, longitude: Any, latitude: Any) -> tuple[Any, Any]:
        return self._projection(longitude, latitude)

    def to_degrees(self, x: Any, y: Any) -> tuple[Any, Any]:
        return self._projection(x, y, inverse=True)

    def flatten(self, geometry: Any) -> Any:
        """A geometry, or an array of them, from degrees to feet."""
        return shapely.transform(geometry, lambda points: np.column_stack(self.to_feet(*points.T)))

    def restore(self, geometry: Any) -> Any:
        return shapely.transform(geometry, lambda points: np.column_stack(self.to_degrees(*points.T)))
