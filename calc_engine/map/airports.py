"""Aircraft noise from published contours, interpolated by distance."""

import math
import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.common.text import amount_text
from calc_engine.map.compiled import cached
from calc_engine.map.geometry import Array
from calc_engine.map.obstacles import lines_of

ONE_AIRPORT_FT = 5280  # contours nearer each other than this are islands of one airport's
DETAIL_FT = 0.5
INSIDE_DB = 0.1  # land inside a 65 dB contour must count as above 65, in its band and in its verdict
SCREENING_SLOPE_DB = 31.03  # for each tenfold distance to the side of a runway, as in airport.py


class Contour(NamedTuple):
    ldn: float
    area: BaseGeometry
    edges: Array

    def distance_ft(self, x: Array, y: Array) -> Array:
        found: Array = np.sqrt(_distances(x, y, self.edges))
        return found


class Airport:
    def __init__(self, name: str, polygons: Array, levels: Array) -> None:
        self.name, self.contours = name, []
        self._lock = threading.Lock()  # a prepared geometry builds its index on first use
        for ldn in np.unique(levels):
            # A file may hold a contour as the ring up to the next, so each takes in the louder ones, and any sliver.
            whole = shapely.union_all(shapely.buffer(polygons[levels >= ldn], DETAIL_FT, join_style="mitre"))
            area = shapely.simplify(shapely.buffer(whole, -DETAIL_FT, join_style="mitre"), DETAIL_FT)
            shapely.prepare(area)
            points, starts, _ = lines_of(np.array([area]))
            edges = np.delete(np.hstack([points[:-1], np.diff(points, axis=0)]), starts[1:-1] - 1, axis=0)
            self.contours.append(Contour(float(ldn), area, edges[(edges[:, 2:] != 0).any(axis=1)]))

    def levels(self, x: Array, y: Array) -> Array:
        with self._lock:
            inside = np.sum([shapely.intersects_xy(contour.area, x, y) for contour in self.contours], axis=0)
        levels = np.full(len(x), self.contours[-1].ldn + INSIDE_DB)
        for number, inner in enumerate(self.contours):
            if (here := inside == number).any() and number:
                outer = self.contours[number - 1]
                from_outer, to_inner = outer.distance_ft(x[here], y[here]), inner.distance_ft(x[here], y[here])
                levels[here] = outer.ldn + (inner.ldn - outer.ldn) * from_outer / np.maximum(
                    from_outer + to_inner, 1e-9
                )
            elif here.any():
                levels[here] = self._outside(x[here], y[here])
        return levels

    def _outside(self, x: Array, y: Array) -> Array:
        lowest = self.contours[0]
        beyond_ft = lowest.distance_ft(x, y)
        if len(self.contours) == 1:
            half_width_ft = 2 * lowest.area.area / lowest.area.length
            return np.asarray(lowest.ldn - SCREENING_SLOPE_DB * np.log10(1 + beyond_ft / half_width_ft))
        gap_ft = np.maximum(self.contours[1].distance_ft(x, y) - beyond_ft, 1)
        return np.asarray(lowest.ldn - (self.contours[1].ldn - lowest.ldn) * beyond_ft / gap_ft)

    def warning(self) -> str:
        highest = amount_text(self.contours[-1].ldn, "dB")
        words = f"{self.name}: Inside its {highest} contour the level is taken as just above it. It may be far higher."
        if shapely.get_num_interior_rings(shapely.get_parts(self.contours[-1].area)).any():
            words += " Holes in that contour are taken as quieter. If they are louder, add the contours inside them."
        if len(self.contours) == 1:
            words += " With no second contour to give a slope, the level outside it is a rough screening estimate."
        return words


def find_airports(names: Sequence[str | None], polygons: Array, levels: Array) -> list[Airport]:
    if not len(polygons):
        return []
    surroundings = shapely.buffer(shapely.simplify(polygons, 100), ONE_AIRPORT_FT / 2)
    airports = []
    for region in shapely.get_parts(shapely.union_all(surroundings)):
        ours = np.flatnonzero(shapely.intersects(region, shapely.point_on_surface(polygons)))
        airports.append(Airport(names[ours[levels[ours].argmin()]] or "Aircraft", polygons[ours], levels[ours]))
    return airports


@cached(error_model="numpy")
def _distances(x: Array, y: Array, edges: Array) -> Array:
    """Squared, to the nearest edge. Points are the inner loop, which lets the compiler take many at a time."""
    nearest = np.full(len(x), math.inf)
    for edge in range(len(edges)):
        start_x, start_y, run_x, run_y = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
        per_length_sq = 1 / (run_x**2 + run_y**2)
        for point in range(len(x)):
            dx, dy = x[point] - start_x, y[point] - start_y
            along = min(max((dx * run_x + dy * run_y) * per_length_sq, 0.0), 1.0)
            nearest[point] = min(nearest[point], (dx - along * run_x) ** 2 + (dy - along * run_y) ** 2)
    return nearest
