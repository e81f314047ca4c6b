"""What is left of a source's energy after walls, buildings and woods. Working in energies, it needs no logarithm."""

import math
from typing import Any, NamedTuple

from calc_engine.common.decibels import energy
from calc_engine.map.lanes import EVERY_LANE, Lanes, inlined, larger, smaller, smallest, spread, sqrt, where
from calc_engine.map.obstacles import ANY_SOURCE, Index
from calc_engine.map.walk import FAR, Bundle, Packet, crossing, side_of, walker
from calc_engine.propagation.barrier import GRAZING_DB, MAX_RAY_LOSS_DB, WAVELENGTH_FT
from calc_engine.propagation.lines import VEGETATION_DB

NEAREST_FT = 15.0
SOFT_INTEGRAL = 2.3963  # of (1 + x²)^−1.25 along an endless road
GRAZING, LEAST_OVER_WALL = energy(-GRAZING_DB), energy(-MAX_RAY_LOSS_DB)
LEAST_PAST_BUILDINGS = energy(-10)  # with any woods
CAPPED_DETOUR_FT = 0.5  # one of 0.489 ft loses 10 dB
SEEN = -1.0
MOST_LOST_GROUND = energy(4)
WOODS_STEPS = tuple((start_ft, energy(-db)) for start_ft, db in VEGETATION_DB.steps())


class Obstacles(NamedTuple):
    walls: Index
    buildings: Index
    woods: Index


@inlined
def rho_squared(plan_squared: Lanes, half_width_ft: float) -> Lanes:
    return larger(plan_squared - half_width_ft**2, NEAREST_FT**2)


@inlined
def spreading(rho_sq: Lanes, is_soft: bool) -> Lanes:
    """g(ρ): the share of the energy at 50 ft that one foot of road brings."""
    return 50**1.5 / SOFT_INTEGRAL / (rho_sq * sqrt(sqrt(rho_sq))) if is_soft else 50 / math.pi / rho_sq


@inlined
def _detours(packet: Packet, bundle: Bundle, top_ft: float, to_edge_ft: Lanes) -> tuple[Lanes, Lanes]:
    """The way over an edge less the direct way, from the low source and the high. It is SEEN if that is in sight."""
    from_edge_ft, eye_ft = larger(bundle.rho_ft - to_edge_ft, 1), packet.height_ft
    span_ft, down_ft = from_edge_ft + to_edge_ft, sqrt(to_edge_ft * to_edge_ft + (top_ft - eye_ft) ** 2)
    low_direct_ft, high_direct_ft = bundle.low_direct_ft, bundle.high_direct_ft
    if to_edge_ft + 1 > bundle.rho_ft:  # an edge within the road's width lengthens the span
        low_direct_ft, high_direct_ft = (
            _slant(span_ft, eye_ft - bundle.low_ft),
            _slant(span_ft, eye_ft - bundle.high_ft),
        )
    low = _slant(from_edge_ft, top_ft - bundle.low_ft) + down_ft - low_direct_ft
    high = _slant(from_edge_ft, top_ft - bundle.high_ft) + down_ft - high_direct_ft
    return (
        where(span_ft * (top_ft - bundle.low_ft) > from_edge_ft * (eye_ft - bundle.low_ft), larger(low, 0), SEEN),
        where(span_ft * (top_ft - bundle.high_ft) > from_edge_ft * (eye_ft - bundle.high_ft), larger(high, 0), SEEN),
    )


@inlined
def _slant(across_ft: Lanes, up_ft: float) -> Lanes:
    return sqrt(across_ft * across_ft + up_ft**2)


@inlined
def _over_edge(detour_ft: Lanes) -> Lanes:
    """10^(−P/10) by Kurze and Anderson."""
    x2 = smaller(detour_ft * (4 * math.pi / WAVELENGTH_FT), 32)  # the loss reaches its cap at x² = 31.6
    # Lambert's continued fraction for tanh x / x, within 0.003 dB up to that cap.
    ratio = (135135 + x2 * (17325 + x2 * (378 + x2))) / (135135 + x2 * (62370 + x2 * (3150 + 28 * x2)))
    return where(detour_ft < 0, 1, larger(ratio * ratio * GRAZING, LEAST_OVER_WALL))


@inlined
def _at_wall(found: Any, packet: Packet, bundle: Bundle, index: Index, run: Any) -> Any:
    """Finds the least that any wall lets through, with the ground effect that it loses."""
    low, high = found
    if run.group == ANY_SOURCE or run.group == bundle.group:
        side = side_of(bundle, index, run.first)
        for vertex in range(run.first + 1, run.last + 1):
            crossed, to_edge_ft, side = crossing(bundle, index, vertex, side)
            if crossed:
                to_edge_ft, lost = where(crossed, to_edge_ft, 0), spread(1)
                if packet.is_soft and run.loses_ground:
                    lost = smaller(sqrt(bundle.rho_ft / larger(bundle.rho_ft - to_edge_ft, 1)), MOST_LOST_GROUND)
                low_ft, high_ft = _detours(packet, bundle, run.top_ft, to_edge_ft)
                low = where(crossed, smaller(_over_edge(low_ft) * lost, low), low)
                high = where(crossed, smaller(_over_edge(high_ft) * lost, high), high)
    return (low, high), EVERY_LANE


@inlined
def _at_building(found: Any, packet: Packet, bundle: Bundle, index: Index, run: Any) -> Any:
    """Finds the longest detours. A ray whose loss has reached the cap needs no more edges.

    Along a flat roof the detour is convex in the distance, so only the nearest and farthest crossings can be longest.
    """
    low, high = found
    nearest_ft, farthest_ft, side = spread(FAR), spread(0), side_of(bundle, index, run.first)
    for vertex in range(run.first + 1, run.last + 1):
        crossed, to_edge_ft, side = crossing(bundle, index, vertex, side)
        nearest_ft = smaller(where(crossed, to_edge_ft, FAR), nearest_ft)
        farthest_ft = larger(where(crossed, to_edge_ft, 0), farthest_ft)
    hit = nearest_ft < FAR / 2
    for to_edge_ft in where(hit, nearest_ft, 0), farthest_ft:
        low_ft, high_ft = _detours(packet, bundle, run.top_ft, to_edge_ft)
        low, high = larger(where(hit, low_ft, SEEN), low), larger(where(hit, high_ft, SEEN), high)
    return (low, high), smaller(low, high) < CAPPED_DETOUR_FT


@inlined
def _may_lengthen(
    found: Any, packet: Packet, bundle: Bundle, top_ft: Lanes, to_site_ft: Lanes, to_source_ft: Lanes
) -> int:
    """The buildings that could give some ray a longer detour than it has. Few in the middle of a long ray can.

    A slope of height h over a distance d is at most h²/2d longer than the level way, and ρ is at most the road's
    half width short of the plan distance.
    """
    drop, per_foot = top_ft - packet.height_ft, 0.5 / larger(to_source_ft - bundle.half_width_ft, 1)
    down_ft = drop * drop * (0.5 / larger(to_site_ft, 1e-3))
    low_rise, high_rise = top_ft - bundle.low_ft, top_ft - bundle.high_ft
    low_ft, high_ft = smallest(found[0]), smallest(found[1])
    low = low_rise * low_rise * per_foot + down_ft > (low_ft if low_ft < CAPPED_DETOUR_FT else FAR)
    return int(low | (high_rise * high_rise * per_foot + down_ft > (high_ft if high_ft < CAPPED_DETOUR_FT else FAR)))


@inlined
def _at_woods(found: Any, packet: Packet, bundle: Bundle, index: Index, run: Any) -> Any:
    """Woods lie to the left of their edges. Each far side adds its distance to the depth, and each near side takes."""
    depth_ft, farthest_ft, ends_inside = found
    side = side_of(bundle, index, run.first)
    for vertex in range(run.first + 1, run.last + 1):
        crossed, to_edge_ft, side = crossing(bundle, index, vertex, side)
        is_near_side, is_farthest = side > 0, crossed & (to_edge_ft > farthest_ft)
        depth_ft = where(crossed, depth_ft + where(is_near_side, 0 - to_edge_ft, to_edge_ft), depth_ft)
        farthest_ft = where(is_farthest, to_edge_ft, farthest_ft)
        ends_inside = (ends_inside & ~is_farthest) | (is_near_side & is_farthest)
    return (depth_ft, farthest_ft, ends_inside), EVERY_LANE


_past_walls, _past_buildings, _through_woods = walker(_at_wall), walker(_at_building, _may_lengthen), walker(_at_woods)


@inlined
def transmitted(
    obstacles: Obstacles, packet: Packet, in_woods: int, x: float, y: float, source: Any
) -> tuple[Lanes, Lanes]:
    """10^(−A/10) from a point of a source to each receiver, for its low sound and for its high."""
    dx, dy = packet.dx + (packet.x - x), packet.dy + (packet.y - y)
    plan_sq = dx * dx + dy * dy
    rho_ft = sqrt(rho_squared(plan_sq, source.half_width_ft))
    low_direct_ft, high_direct_ft = (
        _slant(rho_ft, packet.height_ft - source.low_ft),
        _slant(rho_ft, packet.height_ft - source.high_ft),
    )
    bundle = Bundle(
        x,
        y,
        dx,
        dy,
        sqrt(plan_sq),
        rho_ft,
        low_direct_ft,
        high_direct_ft,
        source.low_ft,
        source.high_ft,
        source.half_width_ft,
        source.group,
    )
    woods = spread(1)
    if obstacles.woods.columns:
        depth_ft, _, ends_inside = _through_woods((spread(0), spread(-1), in_woods), packet, bundle, obstacles.woods)
        depth_ft = where(ends_inside, depth_ft + bundle.plan_ft, depth_ft)
        for start_ft, share in WOODS_STEPS:
            woods = where(depth_ft > start_ft, share, woods)
    low_ft, high_ft = _past_buildings((spread(SEEN), spread(SEEN)), packet, bundle, obstacles.buildings)
    low, high = _over_edge(low_ft), _over_edge(high_ft)
    low_walls, high_walls = _past_walls((spread(1), spread(1)), packet, bundle, obstacles.walls)
    return larger(low * woods, LEAST_PAST_BUILDINGS) * low_walls, larger(
        high * woods, LEAST_PAST_BUILDINGS
    ) * high_walls
