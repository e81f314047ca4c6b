"""Walls, buildings or woods, cut into short runs of edges and filed in a grid that a bundle of rays can walk."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from calc_engine.map.compiled import cached
from calc_engine.map.geometry import Array
from calc_engine.map.lanes import WIDTH

MAX_EDGE_FT, MAX_RUN_WIDTH_FT, MAX_EDGES_PER_RUN = 100.0, 120.0, 12
MAX_CELLS = 1_000_000
SLACK_FT = 0.5  # covers the rounding of a run's centre to float32
ANY_SOURCE = -1
ROWS_PER_BLOCK = 4

RUN = np.dtype(
    [
        ("first", "i4"), ("last", "i4"),  # of its vertices
        ("x", "f8"), ("y", "f8"), ("radius", "f8"),  # the circle around it
        ("top_ft", "f4"),
        ("group", "i4"),  # the roads that it alone shields, or ANY_SOURCE
        ("loses_ground", "?"),
    ],
    align=True,
)  # fmt: skip


class Outline(NamedTuple):
    """Lines or polygons in feet, with a value for each or one for all."""

    geometries: Array
    top_ft: Array | float = 0
    group: Array | int = ANY_SOURCE
    loses_ground: Array | bool = True


class ObstacleIndex(NamedTuple):
    """Each cell lists the runs that come within a packet's reach of it, in blocks of sixteen.

    A block is four rows of `circles` (x and y from the grid's corner, radius, and top) and one row of `members`.
    """

    vertices: Array
    runs: Array
    west: float
    south: float
    cell_ft: float
    columns: int
    rows: int
    first_block: Array
    circles: Array
    members: Array


def lines_of(geometries: Array) -> tuple[Array, Array, Array]:
    """The points of every line and ring, where each of those starts among them, and the geometry that it is from."""
    is_area = shapely.get_dimensions(geometries) == 2
    outlines = geometries.copy()
    outlines[is_area] = shapely.boundary(geometries[is_area])
    lines, owners = shapely.get_parts(outlines, return_index=True)
    points, line_of_point = shapely.get_coordinates(lines, return_index=True)
    return points, np.searchsorted(line_of_point, np.arange(len(lines) + 1)), owners


def build_index(outline: Outline, reach_ft: float) -> ObstacleIndex:
    """An outline's runs, filed by cell. `reach_ft` is the farthest that a receiver lies from its packet's centre."""
    vertices, starts, owners = lines_of(shapely.segmentize(outline.geometries, MAX_EDGE_FT))
    runs, line_of_run = np.zeros(len(vertices), RUN), np.zeros(len(vertices), np.int64)
    count = _cut_into_runs(vertices, starts, runs, line_of_run)
    runs = runs[:count].copy()
    for name in "top_ft", "group", "loses_ground":
        runs[name] = np.broadcast_to(getattr(outline, name), len(outline.geometries))[owners[line_of_run[:count]]]
    if not count:
        no_blocks = np.zeros((0, WIDTH), np.float32)
        return ObstacleIndex(
            vertices, runs, 0.0, 0.0, 1.0, 0, 0, np.zeros(1, np.int64), no_blocks, no_blocks.astype(np.int32)
        )
    margin = float(runs["radius"].max()) + reach_ft + 2 * SLACK_FT
    west, south = float(runs["x"].min()) - margin, float(runs["y"].min()) - margin
    width_ft, height_ft = runs["x"].max() + margin - west, runs["y"].max() + margin - south
    cell_ft = max(
        _cell_size_ft(runs, reach_ft), math.sqrt(width_ft * height_ft / MAX_CELLS), max(width_ft, height_ft) / 4000
    )
    columns, rows = int(width_ft / cell_ft) + 1, int(height_ft / cell_ft) + 1
    blocks = _assign_runs_to_cells(runs, west, south, cell_ft, columns, rows, reach_ft + SLACK_FT)
    return ObstacleIndex(vertices, runs, west, south, float(cell_ft), columns, rows, *blocks)


def _cell_size_ft(runs: Array, reach_ft: float) -> float:
    """The size at which a cell, where the runs are, holds about one block."""
    _, counts = np.unique(runs["x"] // 1000 * 1e5 + runs["y"] // 1000, return_counts=True)
    per_sq_ft = float((counts**2).sum() / counts.sum()) / 1000**2
    overlap_ft = 2 * (float(runs["radius"].mean()) + reach_ft)
    return max(overlap_ft, 60, math.sqrt(0.7 * WIDTH / per_sq_ft) - overlap_ft)


@cached()
def _cut_into_runs(vertices: Array, starts: Array, runs: Array, line_of_run: Array) -> int:
    """Fills `runs` and `line_of_run`, and gives how many runs there are."""
    count = 0
    for line in range(len(starts) - 1):
        first = starts[line]
        while first < starts[line + 1] - 1:
            last = first
            west, south = east, north = vertices[first, 0], vertices[first, 1]
            while last < starts[line + 1] - 1 and last - first < MAX_EDGES_PER_RUN:
                x, y = vertices[last + 1, 0], vertices[last + 1, 1]
                if (
                    math.hypot(max(east, x) - min(west, x), max(north, y) - min(south, y)) > MAX_RUN_WIDTH_FT
                    and last > first
                ):
                    break
                west, south, east, north, last = min(west, x), min(south, y), max(east, x), max(north, y), last + 1
            run = runs[count]
            run.first, run.last, run.x, run.y = first, last, (west + east) / 2, (south + north) / 2
            run.radius = math.hypot(east - west, north - south) / 2 + SLACK_FT
            line_of_run[count], first = line, last
            count += 1
    return count


@cached()
def _assign_runs_to_cells(
    runs: Array, west: float, south: float, cell_ft: float, columns: int, rows: int, reach_ft: float
) -> tuple[Array, Array, Array]:
    """Counts each cell's runs, makes room for them, and goes over them again to file them."""
    first_block = np.zeros(columns * rows + 1, np.int64)
    circles, members = np.zeros((0, WIDTH), np.float32), np.zeros((0, WIDTH), np.int32)
    for is_filing in False, True:
        counts = np.zeros(columns * rows, np.int64)
        for number in range(len(runs)):
            x, y, extent_ft = runs[number].x - west, runs[number].y - south, runs[number].radius + reach_ft
            for row in range(int((y - extent_ft) / cell_ft), int((y + extent_ft) / cell_ft) + 1):
                for column in range(int((x - extent_ft) / cell_ft), int((x + extent_ft) / cell_ft) + 1):
                    cell = row * columns + column
                    if is_filing:
                        block, lane = first_block[cell] + counts[cell] // WIDTH, counts[cell] % WIDTH
                        circles[ROWS_PER_BLOCK * block, lane], circles[ROWS_PER_BLOCK * block + 1, lane] = x, y
                        circles[ROWS_PER_BLOCK * block + 2, lane], members[block, lane] = runs[number].radius, number
                        circles[ROWS_PER_BLOCK * block + 3, lane] = runs[number].top_ft
                    counts[cell] += 1
        if not is_filing:
            for cell in range(columns * rows):
                first_block[cell + 1] = first_block[cell] + (counts[cell] + WIDTH - 1) // WIDTH
            circles = np.full(
                (ROWS_PER_BLOCK * first_block[-1], WIDTH), np.nan, np.float32
            )  # an empty lane passes no test
            members = np.zeros((first_block[-1], WIDTH), np.int32)
    return first_block, circles, members
