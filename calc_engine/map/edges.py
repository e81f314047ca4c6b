"""The distance from many points to the nearest of many straight edges."""

import math

import numpy as np
from shapely.geometry.base import BaseGeometry

from calc_engine.map.compiled import cached
from calc_engine.map.geometry import Array
from calc_engine.map.obstacles import lines_of

BLOCK = 32  # points that come one after another, and in a grid lie side by side


class Edges:
    """Those of some lines, or of the outlines of some areas."""

    def __init__(self, *geometries: BaseGeometry) -> None:
        points, starts, _ = lines_of(np.array(geometries))
        edges = np.delete(np.hstack([points[:-1], np.diff(points, axis=0)]), starts[1:-1] - 1, axis=0)
        self._starts_and_runs = edges[(edges[:, 2:] != 0).any(axis=1)].T.copy()

    def distance_ft(self, x: Array, y: Array) -> Array:
        found: Array = np.sqrt(_squared_distances(x, y, self._starts_and_runs))
        return found


@cached(error_model="numpy")
def _squared_distance(dx: float, dy: float, run_x: float, run_y: float) -> float:
    along = min(max((dx * run_x + dy * run_y) * (1 / (run_x**2 + run_y**2)), 0.0), 1.0)
    return (dx - along * run_x) ** 2 + (dy - along * run_y) ** 2


@cached(error_model="numpy")
def _squared_distances(x: Array, y: Array, edges: Array) -> Array:
    """Exact: an edge that is a block's width further from its middle than the nearest edge is nearest to none of it."""
    start_x, start_y, run_x, run_y = edges[0], edges[1], edges[2], edges[3]
    nearest, from_middle = np.full(len(x), math.inf), np.empty(len(start_x))
    for first in range(0, len(x), BLOCK):
        xs, ys, found = x[first : first + BLOCK], y[first : first + BLOCK], nearest[first : first + BLOCK]
        middle_x, middle_y = (xs.min() + xs.max()) / 2, (ys.min() + ys.max()) / 2
        for edge in range(len(start_x)):
            dx, dy = middle_x - start_x[edge], middle_y - start_y[edge]
            from_middle[edge] = _squared_distance(dx, dy, run_x[edge], run_y[edge])
        reach = (math.sqrt(from_middle.min()) + math.hypot(xs.max() - xs.min(), ys.max() - ys.min()) + 1) ** 2
        for edge in range(len(start_x)):
            if from_middle[edge] <= reach:
                for point in range(len(xs)):
                    dx, dy = xs[point] - start_x[edge], ys[point] - start_y[edge]
                    found[point] = min(found[point], _squared_distance(dx, dy, run_x[edge], run_y[edge]))
    return nearest
