"""The integral along all roads, for packets of sixteen receivers.

The roads are held as a list of stretches, each taken at its middle. The list starts as the root of the tree, and a
stretch is split for as long as it could be wrong by more than a set share of any receiver's total. So rays go where
the energy is, far roads stay merged, and nothing is cut off. A packet's result depends on nothing outside it, and so
is the same for any tiles and threads.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from calc_engine.common.decibels import energy
from calc_engine.map.compiled import cached
from calc_engine.map.geometry import Array
from calc_engine.map.lanes import (
    WIDTH,
    Lanes,
    absolute,
    broadcast,
    inlined,
    load,
    max_of_lanes,
    maximum,
    min_of_lanes,
    sqrt,
    store,
    where,
)
from calc_engine.map.rays import MIN_DISTANCE_FT, Obstacles, rho_squared, spreading, transmission
from calc_engine.map.sources import LEAF, Sources
from calc_engine.map.walk import Packet
from calc_engine.sources.rail import HORN_DB

HORN_ENERGY_RATIO = energy(HORN_DB)
MAX_STEEPNESS = 1.2  # a stretch longer than this many times its distance is split, whatever its share
NODE_ALLOWANCE = 8  # a node's spreading is corrected for its extent, so it may be this much coarser than a piece's
MAX_ROUNDS = 100
STRETCH = np.dtype(
    [
        ("child", "i8"), ("piece", "i8"),
        ("before", "i4"), ("after", "i4"),  # the slots of the rays on either side of its own
        ("middle", "f8"), ("part", "f8"),  # as fractions of the piece
        ("low_source_energy", "f8"), ("high_source_energy", "f8"),
        ("steepness", "f8"),  # how much the distance changes along it, as a fraction of itself
    ]
)  # fmt: skip
# A stretch's rows of lanes: g(ρ), and 10^(−A/10) for each source height.
SPREADING_ROW, LOW_SOURCE_ROW, HIGH_SOURCE_ROW, ROWS_PER_STRETCH = 0, 1, 2, 3


class Tolerance(NamedTuple):
    """The largest shares of a receiver's total that one stretch may stand for."""

    spreading: float  # times its steepness squared. The midpoint rule is then off by at most 0.4 of this.
    anywhere: float  # unshielded, which is the most that a gap or a shadow between two rays can change
    at_shadow_edge: float  # the same, times how much the shielding differs among the packet's receivers
    between_rays: float = math.inf  # the same, times how much it differs from that of the next ray


class Workspace(NamedTuple):
    """Room for one packet, to be used by one thread."""

    stretches: Array
    lanes: Array
    horns: Array

    @classmethod
    def allocate(cls, stretches: int, horns: int) -> "Workspace":
        return cls(
            np.empty(stretches, STRETCH),
            *(np.empty((n, WIDTH), np.float32) for n in (ROWS_PER_STRETCH * stretches, horns)),
        )


@inlined
def _store_spreading(
    workspace: Workspace, slot: int, packet: Packet, x: float, y: float, length_ft: float, half_width_ft: float
) -> None:
    """Stores g(ρ) from the point (x, y) to each receiver, and the stretch's steepness."""
    dx, dy = packet.dx + (packet.x - x), packet.dy + (packet.y - y)
    plan_sq = dx * dx + dy * dy
    rho_sq, farthest_ft = rho_squared(plan_sq, half_width_ft), sqrt(plan_sq) + length_ft / 2
    store(workspace.lanes, ROWS_PER_STRETCH * slot + SPREADING_ROW, spreading(rho_sq, packet.is_soft))
    is_level = farthest_ft * farthest_ft < half_width_ft**2 + MIN_DISTANCE_FT**2  # on the road itself, ρ is constant
    workspace.stretches[slot].steepness = max_of_lanes(where(is_level, 0, farthest_ft / rho_sq)) * length_ft


@inlined
def _store_node(workspace: Workspace, slot: int, packet: Packet, sources: Sources, number: int) -> None:
    """Makes the stretch in a slot stand for all the pieces below a node of the tree."""
    node, stretch = sources.nodes[number], workspace.stretches[slot]
    stretch.child, stretch.piece, stretch.middle, stretch.part = node.child, node.piece, 0.5, 1.0
    stretch.low_source_energy = node.low_source_energy
    stretch.high_source_energy = node.high_source_energy
    half_width_ft = sources.pieces[node.piece].half_width_ft
    _store_spreading(workspace, slot, packet, node.x, node.y, node.length_ft, half_width_ft)
    if node.child != LEAF and stretch.steepness < MAX_STEEPNESS:
        # The second-order term of g over the node, which leaves an error of the third order in its steepness.
        dx = packet.dx + (packet.x - node.x)
        dy = packet.dy + (packet.y - node.y)
        power = 1.25 if packet.is_soft else 1.0
        rho_sq = rho_squared(dx * dx + dy * dy, half_width_ft)
        radial = (dx * dx * node.xx + dx * dy * (2 * node.xy) + dy * dy * node.yy) / rho_sq
        term = where(
            rho_sq > MIN_DISTANCE_FT**2, (radial * (2 * (power + 1)) - (node.xx + node.yy)) * power / rho_sq, 0
        )
        row = ROWS_PER_STRETCH * slot + SPREADING_ROW
        store(workspace.lanes, row, load(workspace.lanes, row) * (1 + term))


@inlined
def _store_part_of_piece(
    workspace: Workspace, slot: int, packet: Packet, sources: Sources, number: int, middle: float, part: float
) -> None:
    """Makes the stretch in a slot stand for a fraction of one piece."""
    piece, stretch = sources.pieces[number], workspace.stretches[slot]
    length_ft = part * piece.length_ft
    stretch.child, stretch.piece, stretch.middle, stretch.part = LEAF, number, middle, part
    stretch.low_source_energy = piece.low_source_energy * length_ft
    stretch.high_source_energy = piece.high_source_energy * length_ft
    x, y = piece.x + middle * piece.run_x, piece.y + middle * piece.run_y
    _store_spreading(workspace, slot, packet, x, y, length_ft, piece.half_width_ft)


@inlined
def _split_stretch(workspace: Workspace, slot: int, count: int, packet: Packet, sources: Sources) -> int:
    """Gives the new count of stretches.

    A node splits in two and a piece in three, so that what stays in the slot keeps the ray that was traced.
    """
    stretch = workspace.stretches[slot]
    first_new, second_new = workspace.stretches[count], workspace.stretches[count + 1]
    if stretch.child != LEAF:
        first_new.before, first_new.after, stretch.after = slot, stretch.after, count
        first, is_second = stretch.child, sources.nodes[stretch.child].piece != stretch.piece
        _store_node(workspace, slot, packet, sources, first + is_second)
        _store_node(workspace, count, packet, sources, first + 1 - is_second)
        return count + 1
    first_new.before, first_new.after = stretch.before, slot
    second_new.before, second_new.after = slot, stretch.after
    stretch.before, stretch.after = count, count + 1
    piece, middle, third = stretch.piece, stretch.middle, stretch.part / 3
    for place, shift in (slot, 0), (count, -1), (count + 1, 1):
        _store_part_of_piece(workspace, place, packet, sources, piece, middle + shift * third, third)
    return count + 2


@inlined
def _stretch_energy(workspace: Workspace, slot: int, is_traced: bool) -> Lanes:
    """What a stretch brings to each receiver. Until its ray is traced, it is taken as unshielded."""
    stretch, g = workspace.stretches[slot], load(workspace.lanes, ROWS_PER_STRETCH * slot + SPREADING_ROW)
    if not is_traced:
        return g * (stretch.low_source_energy + stretch.high_source_energy)
    return g * _transmitted_energy(workspace, slot, stretch)


@inlined
def _transmitted_energy(workspace: Workspace, slot: int, stretch: Any) -> Lanes:
    """What the ray in a slot would let through of a stretch's energy."""
    return (
        load(workspace.lanes, ROWS_PER_STRETCH * slot + LOW_SOURCE_ROW) * stretch.low_source_energy
        + load(workspace.lanes, ROWS_PER_STRETCH * slot + HIGH_SOURCE_ROW) * stretch.high_source_energy
    )


@inlined
def _is_too_coarse(workspace: Workspace, slot: int, per_total: Lanes, tolerance: Tolerance, is_traced: bool) -> bool:
    """Whether a stretch could be wrong by more than the tolerance at any receiver, and so must be split."""
    stretch = workspace.stretches[slot]
    shares = _stretch_energy(workspace, slot, False) * per_total
    share = max_of_lanes(shares)
    if stretch.steepness > MAX_STEEPNESS or share > tolerance.anywhere:
        return True
    allowed = tolerance.spreading * (1 if stretch.child == LEAF else NODE_ALLOWANCE)
    if not is_traced:
        return bool(share * stretch.steepness**2 > allowed)
    own_ray = _transmitted_energy(workspace, slot, stretch)
    before = _transmitted_energy(workspace, stretch.before, stretch)
    after = _transmitted_energy(workspace, stretch.after, stretch)
    highest = max_of_lanes(own_ray)
    lowest = min_of_lanes(own_ray)
    source_energy = stretch.low_source_energy + stretch.high_source_energy
    return bool(
        share * highest * stretch.steepness**2 > allowed * source_energy
        or share * (highest - lowest) > tolerance.at_shadow_edge * source_energy
        or shares * maximum(absolute(own_ray - before), absolute(own_ray - after))
        > tolerance.between_rays * source_energy
    )


@inlined
def _horn_energy(packet: Packet, horn: Any) -> Lanes:
    """A horn's unshielded energy: 10 dB above the locomotives, as an endless track at the horn's distance."""
    dx, dy = packet.dx + (packet.x - horn.x), packet.dy + (packet.y - horn.y)
    nearness = 50 / sqrt(maximum(dx * dx + dy * dy, MIN_DISTANCE_FT**2))
    return (nearness * sqrt(nearness) if packet.is_soft else nearness) * (HORN_ENERGY_RATIO * horn.high_source_energy)


@inlined
def _integrate(
    workspace: Workspace, packet: Packet, in_woods: int, sources: Sources, obstacles: Obstacles, tolerance: Tolerance
) -> tuple[Lanes, int]:
    """The energy at each receiver, and the number of stretches. The energy is NaN if the splitting does not end.

    First without rays, which is cheap. Then every stretch is traced, and the splitting goes on where it must.
    """
    horns_energy, count, traced, is_tracing = broadcast(0), min(1, len(sources.nodes)), 0, False
    for number in range(len(sources.horns)):
        horn = sources.horns[number]
        horn_energy = _horn_energy(packet, horn) * transmission(obstacles, packet, in_woods, horn.x, horn.y, horn)[1]
        store(workspace.horns, number, horn_energy)
        horns_energy = horns_energy + horn_energy
    if count:
        _store_node(workspace, 0, packet, sources, 0)
        workspace.stretches[0].before = workspace.stretches[0].after = 0
    for _ in range(MAX_ROUNDS):
        while is_tracing and traced < count:
            stretch = workspace.stretches[traced]
            piece = sources.pieces[stretch.piece]
            x, y = piece.x + stretch.middle * piece.run_x, piece.y + stretch.middle * piece.run_y
            low_transmission, high_transmission = transmission(obstacles, packet, in_woods, x, y, piece)
            store(workspace.lanes, ROWS_PER_STRETCH * traced + LOW_SOURCE_ROW, low_transmission)
            store(workspace.lanes, ROWS_PER_STRETCH * traced + HIGH_SOURCE_ROW, high_transmission)
            traced += 1
        total, count_before = horns_energy, count
        for slot in range(count):
            total = total + _stretch_energy(workspace, slot, is_tracing)
        per_total = 1 / total
        for slot in range(count_before):
            if count + 2 <= len(workspace.stretches) and _is_too_coarse(
                workspace, slot, per_total, tolerance, is_tracing
            ):
                count = _split_stretch(workspace, slot, count, packet, sources)
        if count == count_before:
            if is_tracing:
                return total, count
            is_tracing = True
    return broadcast(math.nan), 0


@cached(error_model="numpy", _nrt=False)
def packet_energies(
    centres: Array, dx: Array, dy: Array, in_woods: Array, height_ft: float, is_soft: bool, sources: Sources,
    obstacles: Obstacles, tolerance: Tolerance, workspace: Workspace, out: Array, counts: Array,
) -> None:  # fmt: skip
    """Fills `out` with each packet's energies, and `counts` with its number of stretches."""
    for number in range(len(centres)):
        xs, ys = load(dx, number), load(dy, number)
        reach_ft = math.sqrt(float(max_of_lanes(xs * xs + ys * ys)))
        packet = Packet(centres[number, 0], centres[number, 1], xs, ys, reach_ft, height_ft, is_soft)
        total, counts[number] = _integrate(workspace, packet, in_woods[number], sources, obstacles, tolerance)
        store(out, number, total)
