"""Each geometry made valid, and into the shape that its kind needs."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.map.features import KINDS
from calc_engine.map.geometry import Array, cleaned
from noiseapp.exchange.gis.layer import SHAPES
from noiseapp.exchange.gis.notes import ImportLog
from noiseapp.exchange.gis.positions import combine

CLOSING_GAP_DEG = 1e-6  # about 4 inches
COPY_SHARE = 0.99  # a ring that fills more than this of another is a copy of it, and no hole
INSIDE_SHARE = 0.9  # a hole may stray a little over its outline
_PLAIN_TYPES = {
    "point": shapely.GeometryType.POINT,
    "line": shapely.GeometryType.LINESTRING,
    "polygon": shapely.GeometryType.POLYGON,
}


def can_become(shape: str, kind: str) -> bool:
    wanted = KINDS[kind].shape
    return shape == wanted or (shape, wanted) == ("line", "polygon") or (shape, kind) == ("polygon", "barrier")


def repair_geometries(
    geometries: Array, places: list[int], kind: str, log: ImportLog
) -> Iterator[tuple[int, BaseGeometry]]:
    """Those that can be used, each with its place. The others go in the log."""
    needs_no_repair = shapely.is_valid(geometries) & (
        shapely.get_type_id(geometries) == _PLAIN_TYPES[KINDS[kind].shape]
    )
    for place, geometry, is_usable in zip(places, geometries, needs_no_repair, strict=True):
        for piece in [geometry] if is_usable else _repair(geometry, place, kind, log):
            simplified = shapely.remove_repeated_points(piece)
            if shapely.get_num_coordinates(simplified) < shapely.get_num_coordinates(piece):
                log.repaired.add("Repeated points were removed.", [place])
            yield place, simplified


def _repair(geometry: BaseGeometry, place: int, kind: str, log: ImportLog) -> list[Any]:
    shape, noun = KINDS[kind].shape, KINDS[kind].noun
    by_shape: dict[str, list[Any]] = {}
    for part in _parts(geometry):
        by_shape.setdefault(SHAPES[shapely.get_dimensions(part)], []).append(part)
    found = shape if shape in by_shape else max(by_shape, key=SHAPES.index)
    parts = by_shape[found]
    if not can_become(found, kind):
        log.bad.add(f"The geometry is a {found}, and each {noun} must be a {shape}.", [place])
        return []
    if len(by_shape) > 1:
        log.repaired.add(f"Parts that are not {found}s were dropped.", [place])
    if shape == "point":
        if len(parts) > 1:
            log.repaired.add(f"Each of several points became its own {noun}.", [place])
        return parts
    if (found, shape) == ("polygon", "line"):
        parts = [shapely.LineString(ring.coords) for ring in shapely.get_rings(parts)]
        log.repaired.add("A polygon became its outline.", [place])
    elif (found, kind) == ("line", "airport_contour"):  # its pieces may be in other features: see contour_lines.py
        shape = "line"
    elif (found, shape) == ("line", "polygon"):
        rings = _parts(shapely.line_merge(combine(parts)))
        if any(shapely.Point(it.coords[0]).distance(shapely.Point(it.coords[-1])) > CLOSING_GAP_DEG for it in rings):
            log.bad.add(f"The line is not closed, and each {noun} must enclose an area.", [place])
            return []
        parts = enclosed_polygons(rings)
        log.repaired.add("A closed line became a polygon.", [place])
    try:
        geometry, was_repaired = cleaned(combine(parts), shape)
    except ValueError:
        log.skipped.add(f"The geometry has no {'length' if shape == 'line' else 'area'}.", [place])
        return []
    if was_repaired:
        log.repaired.add(f"An invalid {shape} was made valid.", [place])
    return [geometry]


def _parts(geometry: Any) -> list[Any]:
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in _parts(member)]
    return [] if geometry.is_empty else [geometry]


def enclosed_polygons(rings: list[Any]) -> list[Any]:
    """A ring inside another is a hole. Rings that cross add up, and the same ring twice counts once."""
    polygons = [shapely.Polygon(ring.coords) for ring in rings if len(ring.coords) > 3]
    valid = _parts(shapely.GeometryCollection([shapely.make_valid(it, method="structure") for it in polygons]))
    areas = np.array(list(dict.fromkeys(it.normalize() for it in valid if it.area)), object)
    sizes, pairs = shapely.area(areas), shapely.STRtree(areas).query(areas, "intersects")
    outer, inner = pairs[:, sizes[pairs[1]] < COPY_SHARE * sizes[pairs[0]]]
    is_inside = shapely.area(shapely.intersection(areas[outer], areas[inner])) > INSIDE_SHARE * sizes[inner]
    depths, whole = np.bincount(inner[is_inside], minlength=len(areas)), shapely.union_all([])
    for depth in np.unique(depths):
        layer = shapely.union_all(areas[depths == depth])
        whole = whole - layer if depth % 2 else whole | layer
    return _parts(whole)
