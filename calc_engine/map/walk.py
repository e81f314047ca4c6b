"""Finds the edges that a bundle of rays crosses: sixteen rays, from one source to sixteen receivers close together."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from calc_engine.map.lanes import ALL_LANES, Lanes, absolute, first_lane, inlined, load, min_of_lanes, minimum, where
from calc_engine.map.obstacles import ROWS_PER_BLOCK, ObstacleIndex

FAR_FT = 1e30
RAY_END_FT = 300.0  # the part of a ray, at each end, that is walked before the middle


class Packet(NamedTuple):
    """The receivers. They lie at `dx`, `dy` from the centre, and within `reach_ft` of it."""

    x: float
    y: float
    dx: Lanes
    dy: Lanes
    reach_ft: float
    height_ft: float
    is_soft: bool


class Bundle(NamedTuple):
    """Measured from the source, so that float32 loses nothing to large coordinates."""

    x: float
    y: float
    dx: Lanes
    dy: Lanes
    plan_ft: Lanes
    rho_ft: Lanes
    low_direct_ft: Lanes
    high_direct_ft: Lanes
    low_source_height_ft: float
    high_source_height_ft: float
    half_width_ft: float
    group: int


@inlined
def _span_within_grid(start: float, direction: float, size: float) -> tuple[float, float]:
    """From where to where a line is between 0 and `size` on one axis."""
    if abs(direction) < 1e-12:
        return (-FAR_FT, FAR_FT) if 0 <= start < size else (FAR_FT, -FAR_FT)
    first, second = -start / direction, (size - start) / direction
    return min(first, second), max(first, second)


@inlined
def _first_cell_and_steps(
    start: float, direction: float, at: float, cell_ft: float, count: int
) -> tuple[int, int, float, float]:
    """On one axis: the cell at distance `at`, the way to the next, the distance to it, and the distance between two."""
    cell = min(max(int((start + direction * at) / cell_ft), 0), count - 1)
    if abs(direction) < 1e-12:
        return cell, 0, FAR_FT, FAR_FT
    return (
        cell,
        1 if direction > 0 else -1,
        ((cell + (direction > 0)) * cell_ft - start) / direction,
        cell_ft / abs(direction),
    )


@inlined
def crossing(bundle: Bundle, index: ObstacleIndex, vertex: int, a_side: Lanes) -> tuple[int, Lanes, Lanes]:
    """The rays that cross the edge which ends at this vertex, how far from their receivers, and the vertex's side.

    A vertex has one side for both of its edges, so a ray through it crosses exactly one of them.
    """
    ax, ay = index.vertices[vertex - 1, 0] - bundle.x, index.vertices[vertex - 1, 1] - bundle.y
    bx, by = index.vertices[vertex, 0] - bundle.x, index.vertices[vertex, 1] - bundle.y
    b_side = side_of(bundle, index, vertex)
    fraction = (ax * by - ay * bx) / (b_side - a_side)
    return ((a_side > 0) ^ (b_side > 0)) & (fraction > 0) & (fraction < 1), bundle.plan_ft * (1 - fraction), b_side


@inlined
def side_of(bundle: Bundle, index: ObstacleIndex, vertex: int) -> Lanes:
    """Positive where the vertex is to the left of the ray."""
    return bundle.dx * (index.vertices[vertex, 1] - bundle.y) - bundle.dy * (index.vertices[vertex, 0] - bundle.x)


@inlined
def _every_run(
    found: Any, packet: Packet, bundle: Bundle, top_ft: Lanes, to_site_ft: Lanes, to_source_ft: Lanes
) -> int:
    return int(ALL_LANES)


def make_walker(on_run: Callable[..., Any], may_matter: Callable[..., int] = _every_run) -> Callable[..., Any]:
    """A function that calls `on_run(found, packet, bundle, index, run)` for each run of edges that a ray may cross.

    `on_run` gives back what has been found so far, and the lanes that still care. The walk ends when none does,
    so it takes the two ends of a long ray first: an edge shields most where it is near the receiver or the source.
    `may_matter` sees sixteen runs at a time, with the least that each can lie from a receiver and from the source.
    No other edge that a ray crosses is skipped, so the walk is exact.
    """

    @inlined
    def walk_leg(
        found: Any,
        active_lanes: int,
        packet: Packet,
        bundle: Bundle,
        index: ObstacleIndex,
        line: Any,
        entered: float,
        until: float,
    ) -> Any:
        x, y, ux, uy, length, start, end = line
        begin = max(start, entered)
        span = max(length - packet.reach_ft, 1e-3)  # over which the bundle narrows toward the source
        column, column_step, x_next, x_stride = _first_cell_and_steps(x, ux, begin, index.cell_ft, index.columns)
        row, row_step, y_next, y_stride = _first_cell_and_steps(y, uy, begin, index.cell_ft, index.rows)
        while 0 <= column < index.columns and 0 <= row < index.rows:
            is_last = min(x_next, y_next) >= min(until, end)
            exited = until if is_last else min(x_next, y_next)
            cell = row * index.columns + column
            for block in range(index.first_block[cell], index.first_block[cell + 1]):
                cx = load(index.circles, ROWS_PER_BLOCK * block) - x
                cy = load(index.circles, ROWS_PER_BLOCK * block + 1) - y
                radius, along = load(index.circles, ROWS_PER_BLOCK * block + 2), cx * ux + cy * uy
                half_width = minimum(absolute(length - along) + radius, span) * (packet.reach_ft / span)
                # A run is filed in several cells, and is taken in the one where the central ray passes it.
                near = (along > entered) & ~(along > exited) & (along + radius > -packet.reach_ft)
                near &= absolute(cx * uy - cy * ux) < radius + half_width
                if near:
                    slack_ft, top_ft = radius + packet.reach_ft, load(index.circles, ROWS_PER_BLOCK * block + 3)
                    near &= may_matter(found, packet, bundle, top_ft, along - slack_ft, length - along - slack_ft)
                while near:
                    waiting = where(near, along, FAR_FT)
                    lane = first_lane(
                        ~(waiting > min_of_lanes(waiting))
                    )  # the nearest is the likeliest to end the walk
                    near &= ~(1 << lane)
                    run = index.runs[index.members[block, lane]]
                    off_ray_area = absolute(bundle.dx * (run.y - bundle.y) - bundle.dy * (run.x - bundle.x))
                    if active_lanes & (off_ray_area < bundle.plan_ft * run.radius):
                        found, active_lanes = on_run(found, packet, bundle, index, run)
                        if not active_lanes:
                            return found, active_lanes
            if is_last:
                break
            entered = exited
            if x_next < y_next:
                column, x_next = column + column_step, x_next + x_stride
            else:
                row, y_next = row + row_step, y_next + y_stride
        return found, active_lanes

    @inlined
    def walk(found: Any, packet: Packet, bundle: Bundle, index: ObstacleIndex) -> Any:
        if not index.columns:
            return found
        x, y = packet.x - index.west, packet.y - index.south
        length = math.sqrt((bundle.x - packet.x) ** 2 + (bundle.y - packet.y) ** 2)
        ux, uy = ((bundle.x - packet.x) / length, (bundle.y - packet.y) / length) if length > 0 else (1.0, 0.0)
        x_in, x_out = _span_within_grid(x, ux, index.columns * index.cell_ft)
        y_in, y_out = _span_within_grid(y, uy, index.rows * index.cell_ft)
        start, end = max(0.0, x_in, y_in), min(length, x_out, y_out)
        if start > end:
            return found
        line, active_lanes = (x, y, ux, uy, length, start, end), ALL_LANES
        near, far = (start + RAY_END_FT, end - RAY_END_FT) if end - start > 3 * RAY_END_FT else (FAR_FT, FAR_FT)
        for entered, until in (-FAR_FT, near), (far, FAR_FT), (near, far):
            if active_lanes and entered < until:
                found, active_lanes = walk_leg(found, active_lanes, packet, bundle, index, line, entered, until)
        return found

    return walk
