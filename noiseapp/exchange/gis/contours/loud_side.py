"""Which side of an open contour line is the louder, from the lines that lie beside it. Lengths are in feet."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString

from calc_engine.map.geometry import Array

RAYS = 24  # to each side of a line
NEAREST_FT = 50  # a line that is nearer than this has no more say


class ContourLine(NamedTuple):
    ldn: float
    line: LineString


class Sighting(NamedTuple):
    """The first line that a ray at right angles to a line meets, and where."""

    other: int
    point: shapely.Point
    distance_ft: float
    heading: Array


def stations(line: LineString, shares: Array) -> tuple[Array, Array]:
    """The points at these shares of a line's length, and the unit vectors to its left there."""
    before, points, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(line, (shares * line.length + step_ft).clip(0)))
        for step_ft in (-0.1, 0, 0.1)
    )
    left = (after - before)[:, ::-1] * (-1, 1)
    return points, left / np.maximum(np.hypot(*left.T), 1e-9)[:, None]


def with_loud_side_left(lines: Sequence[ContourLine]) -> tuple[list[ContourLine], dict[int, list[Sighting]]]:
    """The lines, with each open one turned so, and by its place what each open one has in sight on its loud side."""
    tree, turned, in_sight = shapely.STRtree([it.line for it in lines]), list(lines), {}
    for place, (ldn, line) in enumerate(lines):
        if line.is_closed:
            continue
        left, right = (_sightings(line, side, tree) for side in (1, -1))
        curves_left = bool(shapely.is_ccw(LineString([*line.coords, line.coords[0]])))
        is_left = (*_signs_of_loudness(place, left, lines), curves_left) > (*_signs_of_loudness(place, right, lines), 0)
        turned[place] = ContourLine(ldn, line if is_left else line.reverse())
        in_sight[place] = left if is_left else right
    return turned, in_sight


def _signs_of_loudness(place: int, seen: list[Sighting], lines: Sequence[ContourLine]) -> tuple[float, int, int]:
    """On one side of a line, the surest first: louder lines less quieter ones, the line itself, and its other parts."""
    return (
        sum(np.sign(lines[it.other].ldn - lines[place].ldn) / max(it.distance_ft, NEAREST_FT) for it in seen),
        sum(it.other == place for it in seen),
        sum(not lines[it.other].line.is_closed for it in seen),
    )


def meets_loud_side(sighting: Sighting, line: LineString) -> bool:
    """Of a line that has its loud side on the left."""
    left = stations(line, np.array([line.project(sighting.point, normalized=True)]))[1][0]
    return bool(left @ sighting.heading < 0)


def _sightings(line: LineString, side: int, tree: shapely.STRtree) -> list[Sighting]:
    west, south, east, north = shapely.total_bounds(tree.geometries)
    points, lefts = stations(line, (np.arange(RAYS) + 0.5) / RAYS)
    found = []
    for point, heading in zip(points, side * lefts, strict=True):
        ray = LineString([point + heading, point + heading * (2 + np.hypot(east - west, north - south))])
        others = tree.query(ray, "intersects")
        met, which = shapely.get_coordinates(shapely.intersection(ray, tree.geometries[others]), return_index=True)
        if len(met):
            first = (distances_ft := np.hypot(*(met - point).T)).argmin()
            found.append(Sighting(int(others[which[first]]), shapely.Point(met[first]), distances_ft[first], heading))
    return found
