"""Which cells of a grid lie inside buildings."""

import numpy as np
import shapely

from calc_engine.map.compiled import cached
from calc_engine.map.geometry import Array
from calc_engine.map.obstacles import lines_of


def covered(polygons: Array, xs: Array, ys: Array) -> Array:
    """For each row of `ys`, falling, and each column of `xs`, rising: the last polygon that holds it, or −1."""
    found = np.full((len(ys), len(xs)), -1, np.int32)
    points, starts, owners = lines_of(polygons)
    first_rings = np.searchsorted(owners, np.arange(len(polygons) + 1))
    west, south, east, north = shapely.bounds(polygons).T
    rows = np.column_stack([np.searchsorted(-ys, -north), np.searchsorted(-ys, -south)])
    columns = np.column_stack([np.searchsorted(xs, west), np.searchsorted(xs, east)])
    _fill_polygons(found, xs, ys, points, starts, first_rings, rows, columns)
    return found


@cached()
def _fill_polygons(
    found: Array, xs: Array, ys: Array, points: Array, starts: Array, first_rings: Array, rows: Array, columns: Array
) -> None:
    """A point is inside where an odd number of edges lie to its east, which leaves courtyards out."""
    is_odd = np.zeros(len(xs), np.bool_)
    for polygon in range(len(rows)):
        for row in range(rows[polygon, 0], rows[polygon, 1]):
            for ring in range(first_rings[polygon], first_rings[polygon + 1]):
                for point in range(starts[ring], starts[ring + 1] - 1):
                    ax, ay, bx, by = points[point, 0], points[point, 1], points[point + 1, 0], points[point + 1, 1]
                    if (ay > ys[row]) != (by > ys[row]):
                        edge_x = ax + (ys[row] - ay) * (bx - ax) / (by - ay)
                        for column in range(columns[polygon, 0], columns[polygon, 1]):
                            is_odd[column] ^= xs[column] < edge_x
            for column in range(columns[polygon, 0], columns[polygon, 1]):
                if is_odd[column]:
                    found[row, column], is_odd[column] = polygon, False
