"""What is left of a source's energy after walls, buildings and woods. Working in energies, it needs no logarithm."""

import math
from typing import Any, NamedTuple

from calc_engine.common.decibels import energy
from calc_engine.map.lanes import ALL_LANES, Lanes, broadcast, inlined, maximum, min_of_lanes, minimum, sqrt, where
from calc_engine.map.obstacles import ANY_SOURCE, ObstacleIndex
from calc_engine.map.walk import FAR_FT, Bundle, Packet, crossing, make_walker, side_of
from calc_engine.propagation.barrier import GRAZING_DB, MAX_RAY_LOSS_DB, WAVELENGTH_FT
from calc_engine.propagation.lines import VEGETATION_DB

MIN_DISTANCE_FT = 15.0
SOFT_GROUND_INTEGRAL = 2.3963  # of (1 + x²)^−1.25 along an endless road
GRAZING_TRANSMISSION, MIN_WALL_TRANSMISSION = energy(-GRAZING_DB), energy(-MAX_RAY_LOSS_DB)
MIN_BUILDING_TRANSMISSION = energy(-10)  # with any woods
CAPPED_DETOUR_FT = 0.5  # one of 0.489 ft loses 10 dB
IN_SIGHT = -1.0  # stands for the detour of a ray that no edge blocks
MAX_LOST_GROUND_EFFECT = energy(4)
WOODS_STEPS = tuple((start_ft, energy(-db)) for start_ft, db in VEGETATION_DB.steps())


class Obstacles(NamedTuple):
    walls: ObstacleIndex
    buildings: ObstacleIndex
    woods: ObstacleIndex


@inlined
def rho_squared(plan_squared: Lanes, half_width_ft: float) -> Lanes:
    """ρ², the square of the effective distance: that in plan, less the square of the road's half width."""
    return maximum(plan_squared - half_width_ft**2, MIN_DISTANCE_FT**2)


@inlined
def spreading(rho_sq: Lanes, is_soft: bool) -> Lanes:
    """g(ρ): the share of the energy at 50 ft that one foot of road brings."""
    return 50**1.5 / SOFT_GROUND_INTEGRAL / (rho_sq * sqrt(sqrt(rho_sq))) if is_soft else 50 / math.pi / rho_sq


@inlined
def _detours_ft(packet: Packet, bundle: Bundle, top_ft: float, to_edge_ft: Lanes) -> tuple[Lanes, Lanes]:
    """The way over an edge less the direct way, from the low source and the high. IN_SIGHT if it blocks nothing."""
    low_height_ft, high_height_ft = bundle.low_source_height_ft, bundle.high_source_height_ft
    from_edge_ft, receiver_height_ft = maximum(bundle.rho_ft - to_edge_ft, 1), packet.height_ft
    span_ft, down_ft = from_edge_ft + to_edge_ft, sqrt(to_edge_ft * to_edge_ft + (top_ft - receiver_height_ft) ** 2)
    low_direct_ft, high_direct_ft = bundle.low_direct_ft, bundle.high_direct_ft
    if to_edge_ft + 1 > bundle.rho_ft:  # an edge within the road's width lengthens the span
        low_direct_ft = _slant_ft(span_ft, receiver_height_ft - low_height_ft)
        high_direct_ft = _slant_ft(span_ft, receiver_height_ft - high_height_ft)
    low_detour_ft = _slant_ft(from_edge_ft, top_ft - low_height_ft) + down_ft - low_direct_ft
    high_detour_ft = _slant_ft(from_edge_ft, top_ft - high_height_ft) + down_ft - high_direct_ft
    blocks_low = span_ft * (top_ft - low_height_ft) > from_edge_ft * (receiver_height_ft - low_height_ft)
    blocks_high = span_ft * (top_ft - high_height_ft) > from_edge_ft * (receiver_height_ft - high_height_ft)
    return (
        where(blocks_low, maximum(low_detour_ft, 0), IN_SIGHT),
        where(blocks_high, maximum(high_detour_ft, 0), IN_SIGHT),
    )


@inlined
def _slant_ft(across_ft: Lanes, up_ft: float) -> Lanes:
    return sqrt(across_ft * across_ft + up_ft**2)


@inlined
def _edge_transmission(detour_ft: Lanes) -> Lanes:
    """10^(−P/10) by Kurze and Anderson."""
    x2 = minimum(detour_ft * (4 * math.pi / WAVELENGTH_FT), 32)  # the loss reaches its cap at x² = 31.6
    # Lambert's continued fraction for tanh x / x, within 0.003 dB up to that cap.
    ratio = (135135 + x2 * (17325 + x2 * (378 + x2))) / (135135 + x2 * (62370 + x2 * (3150 + 28 * x2)))
    return where(detour_ft < 0, 1, maximum(ratio * ratio * GRAZING_TRANSMISSION, MIN_WALL_TRANSMISSION))


@inlined
def _visit_wall(found: Any, packet: Packet, bundle: Bundle, index: ObstacleIndex, run: Any) -> Any:
    """Finds the least that any wall lets through, with the ground effect that it loses."""
    low_transmission, high_transmission = found
    if run.group == ANY_SOURCE or run.group == bundle.group:
        side = side_of(bundle, index, run.first)
        for vertex in range(run.first + 1, run.last + 1):
            crossed, to_edge_ft, side = crossing(bundle, index, vertex, side)
            if crossed:
                to_edge_ft, lost_ground_effect = where(crossed, to_edge_ft, 0), broadcast(1)
                if packet.is_soft and run.loses_ground:
                    lost_ground_effect = minimum(
                        sqrt(bundle.rho_ft / maximum(bundle.rho_ft - to_edge_ft, 1)), MAX_LOST_GROUND_EFFECT
                    )
                low_detour_ft, high_detour_ft = _detours_ft(packet, bundle, run.top_ft, to_edge_ft)
                low_over_wall = _edge_transmission(low_detour_ft) * lost_ground_effect
                high_over_wall = _edge_transmission(high_detour_ft) * lost_ground_effect
                low_transmission = where(crossed, minimum(low_over_wall, low_transmission), low_transmission)
                high_transmission = where(crossed, minimum(high_over_wall, high_transmission), high_transmission)
    return (low_transmission, high_transmission), ALL_LANES


@inlined
def _visit_building(found: Any, packet: Packet, bundle: Bundle, index: ObstacleIndex, run: Any) -> Any:
    """Finds the longest detours. A ray whose loss has reached the cap needs no more edges.

    Along a flat roof the detour is convex in the distance, so only the nearest and farthest crossings can be longest.
    """
    longest_low_ft, longest_high_ft = found
    nearest_ft, farthest_ft, side = broadcast(FAR_FT), broadcast(0), side_of(bundle, index, run.first)
    for vertex in range(run.first + 1, run.last + 1):
        crossed, to_edge_ft, side = crossing(bundle, index, vertex, side)
        nearest_ft = minimum(where(crossed, to_edge_ft, FAR_FT), nearest_ft)
        farthest_ft = maximum(where(crossed, to_edge_ft, 0), farthest_ft)
    hit = nearest_ft < FAR_FT / 2
    for to_edge_ft in where(hit, nearest_ft, 0), farthest_ft:
        low_detour_ft, high_detour_ft = _detours_ft(packet, bundle, run.top_ft, to_edge_ft)
        longest_low_ft = maximum(where(hit, low_detour_ft, IN_SIGHT), longest_low_ft)
        longest_high_ft = maximum(where(hit, high_detour_ft, IN_SIGHT), longest_high_ft)
    return (longest_low_ft, longest_high_ft), minimum(longest_low_ft, longest_high_ft) < CAPPED_DETOUR_FT


@inlined
def _may_lengthen_detour(
    found: Any, packet: Packet, bundle: Bundle, top_ft: Lanes, to_site_ft: Lanes, to_source_ft: Lanes
) -> int:
    """The buildings that could give some ray a longer detour than it has. Few in the middle of a long ray can.

    A slope of height h over a distance d is at most h²/2d longer than the level way, and ρ is at most the road's
    half width short of the plan distance.
    """
    drop, per_foot = top_ft - packet.height_ft, 0.5 / maximum(to_source_ft - bundle.half_width_ft, 1)
    down_ft = drop * drop * (0.5 / maximum(to_site_ft, 1e-3))
    low_rise, high_rise = top_ft - bundle.low_source_height_ft, top_ft - bundle.high_source_height_ft
    low_detour_ft, high_detour_ft = min_of_lanes(found[0]), min_of_lanes(found[1])
    low_to_beat_ft = low_detour_ft if low_detour_ft < CAPPED_DETOUR_FT else FAR_FT
    high_to_beat_ft = high_detour_ft if high_detour_ft < CAPPED_DETOUR_FT else FAR_FT
    may_lengthen_low = low_rise * low_rise * per_foot + down_ft > low_to_beat_ft
    may_lengthen_high = high_rise * high_rise * per_foot + down_ft > high_to_beat_ft
    return int(may_lengthen_low | may_lengthen_high)


@inlined
def _visit_woods(found: Any, packet: Packet, bundle: Bundle, index: ObstacleIndex, run: Any) -> Any:
    """Woods lie to the left of their edges. Each far side adds its distance to the depth, and each near side takes."""
    depth_ft, farthest_ft, ends_inside = found
    side = side_of(bundle, index, run.first)
    for vertex in range(run.first + 1, run.last + 1):
        crossed, to_edge_ft, side = crossing(bundle, index, vertex, side)
        is_near_side, is_farthest = side > 0, crossed & (to_edge_ft > farthest_ft)
        depth_ft = where(crossed, depth_ft + where(is_near_side, 0 - to_edge_ft, to_edge_ft), depth_ft)
        farthest_ft = where(is_farthest, to_edge_ft, farthest_ft)
        ends_inside = (ends_inside & ~is_farthest) | (is_near_side & is_farthest)
    return (depth_ft, farthest_ft, ends_inside), ALL_LANES


_walk_walls = make_walker(_visit_wall)
_walk_buildings = make_walker(_visit_building, _may_lengthen_detour)
_walk_woods = make_walker(_visit_woods)


@inlined
def transmission(
    obstacles: Obstacles, packet: Packet, in_woods: int, x: float, y: float, source: Any
) -> tuple[Lanes, Lanes]:
    """10^(−A/10) from a point of a source to each receiver, for its low sound and for its high."""
    dx, dy = packet.dx + (packet.x - x), packet.dy + (packet.y - y)
    plan_sq = dx * dx + dy * dy
    rho_ft = sqrt(rho_squared(plan_sq, source.half_width_ft))
    low_direct_ft = _slant_ft(rho_ft, packet.height_ft - source.low_source_height_ft)
    high_direct_ft = _slant_ft(rho_ft, packet.height_ft - source.high_source_height_ft)
    bundle = Bundle(
        x,
        y,
        dx,
        dy,
        sqrt(plan_sq),
        rho_ft,
        low_direct_ft,
        high_direct_ft,
        source.low_source_height_ft,
        source.high_source_height_ft,
        source.half_width_ft,
        source.group,
    )
    woods = broadcast(1)
    if obstacles.woods.columns:
        depth_ft, _, ends_inside = _walk_woods((broadcast(0), broadcast(-1), in_woods), packet, bundle, obstacles.woods)
        depth_ft = where(ends_inside, depth_ft + bundle.plan_ft, depth_ft)
        for start_ft, share in WOODS_STEPS:
            woods = where(depth_ft > start_ft, share, woods)
    low_detour_ft, high_detour_ft = _walk_buildings(
        (broadcast(IN_SIGHT), broadcast(IN_SIGHT)), packet, bundle, obstacles.buildings
    )
    low_buildings, high_buildings = _edge_transmission(low_detour_ft), _edge_transmission(high_detour_ft)
    low_walls, high_walls = _walk_walls((broadcast(1), broadcast(1)), packet, bundle, obstacles.walls)
    return (
        maximum(low_buildings * woods, MIN_BUILDING_TRANSMISSION) * low_walls,
        maximum(high_buildings * woods, MIN_BUILDING_TRANSMISSION) * high_walls,
    )
