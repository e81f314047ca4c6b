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
    inlined,
    larger,
    largest,
    load,
    magnitude,
    smallest,
    spread,
    sqrt,
    store,
    where,
)  # fmt: skip
from calc_engine.map.rays import NEAREST_FT, Obstacles, rho_squared, spreading, transmitted
from calc_engine.map.sources import LEAF, Sources
from calc_engine.map.walk import Packet
from calc_engine.sources.rail import HORN_DB

HORN = energy(HORN_DB)
STEEPEST = 1.2  # a stretch longer than this many times its distance is split, whatever its share
NODE_ALLOWANCE = 8  # a node's spreading is corrected for its extent, so it may be this much coarser than a piece's
MOST_ROUNDS = 100
STRETCH = np.dtype(
    [
        ("child", "i8"), ("piece", "i8"),
        ("before", "i4"), ("after", "i4"),  # the slots of the rays on either side of its own
        ("middle", "f8"), ("part", "f8"),  # as fractions of the piece
        ("low", "f8"), ("high", "f8"),
        ("steepness", "f8"),  # how much the distance changes along it, as a fraction of itself
    ]
)  # fmt: skip
SPREAD, LOW, HIGH, ROWS = 0, 1, 2, 3  # a stretch's rows of lanes: g(ρ), and 10^(−A/10) for each source height


class Tolerance(NamedTuple):
    """The largest shares of a receiver's total that one stretch may stand for."""

    spreading: float  # times its steepness squared. The midpoint rule is then off by at most 0.4 of this.
    anywhere: float  # unshielded, which is the most that a gap or a shadow between two rays can change
    at_shadow_edge: float  # the same, times how much the shielding differs among the packet's receivers
    between_rays: float = math.inf  # the same, times how much it differs from that of the next ray


class Work(NamedTuple):
    """Room for one packet, to be used by one thread."""

    stretches: Array
    lanes: Array
    horns: Array

    @classmethod
    def sized(cls, stretches: int, horns: int) -> "Work":
        return cls(np.empty(stretches, STRETCH), *(np.empty((n, WIDTH), np.float32) for n in (ROWS * stretches, horns)))


@inlined
def _place(work: Work, slot: int, packet: Packet, x: float, y: float, length_ft: float, half_width_ft: float) -> None:
    dx, dy = packet.dx + (packet.x - x), packet.dy + (packet.y - y)
    plan_sq = dx * dx + dy * dy
    rho_sq, farthest_ft = rho_squared(plan_sq, half_width_ft), sqrt(plan_sq) + length_ft / 2
    store(work.lanes, ROWS * slot + SPREAD, spreading(rho_sq, packet.is_soft))
    is_level = farthest_ft * farthest_ft < half_width_ft**2 + NEAREST_FT**2  # on the road itself, ρ is constant
    work.stretches[slot].steepness = largest(where(is_level, 0, farthest_ft / rho_sq)) * length_ft


@inlined
def _put_node(work: Work, slot: int, packet: Packet, sources: Sources, number: int) -> None:
    node, stretch = sources.nodes[number], work.stretches[slot]
    stretch.child, stretch.piece, stretch.middle, stretch.part = node.child, node.piece, 0.5, 1.0
    stretch.low, stretch.high, half_width_ft = node.low, node.high, sources.pieces[node.piece].half_width_ft
    _place(work, slot, packet, node.x, node.y, node.length_ft, half_width_ft)
    if node.child != LEAF and stretch.steepness < STEEPEST:
        # The second-order term of g over the node, which leaves an error of the third order in its steepness.
        dx, dy, power = (
            packet.dx + (packet.x - node.x),
            packet.dy + (packet.y - node.y),
            1.25 if packet.is_soft else 1.0,
        )
        rho_sq = rho_squared(dx * dx + dy * dy, half_width_ft)
        radial = (dx * dx * node.xx + dx * dy * (2 * node.xy) + dy * dy * node.yy) / rho_sq
        term = where(rho_sq > NEAREST_FT**2, (radial * (2 * (power + 1)) - (node.xx + node.yy)) * power / rho_sq, 0)
        store(work.lanes, ROWS * slot + SPREAD, load(work.lanes, ROWS * slot + SPREAD) * (1 + term))


@inlined
def _put_part(work: Work, slot: int, packet: Packet, sources: Sources, number: int, middle: float, part: float) -> None:
    piece, stretch = sources.pieces[number], work.stretches[slot]
    length_ft = part * piece.length_ft
    stretch.child, stretch.piece, stretch.middle, stretch.part = LEAF, number, middle, part
    stretch.low, stretch.high = piece.low * length_ft, piece.high * length_ft
    x, y = piece.x + middle * piece.run_x, piece.y + middle * piece.run_y
    _place(work, slot, packet, x, y, length_ft, piece.half_width_ft)


@inlined
def _split(work: Work, slot: int, count: int, packet: Packet, sources: Sources) -> int:
    """A node splits in two and a piece in three, so that what stays in the slot keeps the ray that was traced."""
    stretch = work.stretches[slot]
    first_new, second_new = work.stretches[count], work.stretches[count + 1]
    if stretch.child != LEAF:
        first_new.before, first_new.after, stretch.after = slot, stretch.after, count
        first, is_second = stretch.child, sources.nodes[stretch.child].piece != stretch.piece
        _put_node(work, slot, packet, sources, first + is_second)
        _put_node(work, count, packet, sources, first + 1 - is_second)
        return count + 1
    first_new.before, first_new.after = stretch.before, slot
    second_new.before, second_new.after = slot, stretch.after
    stretch.before, stretch.after = count, count + 1
    piece, middle, third = stretch.piece, stretch.middle, stretch.part / 3
    for place, shift in (slot, 0), (count, -1), (count + 1, 1):
        _put_part(work, place, packet, sources, piece, middle + shift * third, third)
    return count + 2


@inlined
def _heard(work: Work, slot: int, is_traced: bool) -> Lanes:
    stretch, g = work.stretches[slot], load(work.lanes, ROWS * slot + SPREAD)
    if not is_traced:
        return g * (stretch.low + stretch.high)
    return g * _passed(work, slot, stretch)


@inlined
def _passed(work: Work, slot: int, stretch: Any) -> Lanes:
    """What the ray in a slot would let through of a stretch's energy."""
    return load(work.lanes, ROWS * slot + LOW) * stretch.low + load(work.lanes, ROWS * slot + HIGH) * stretch.high


@inlined
def _is_too_coarse(work: Work, slot: int, per_total: Lanes, tolerance: Tolerance, is_traced: bool) -> bool:
    stretch = work.stretches[slot]
    shares = _heard(work, slot, False) * per_total
    share = largest(shares)
    if stretch.steepness > STEEPEST or share > tolerance.anywhere:
        return True
    allowed = tolerance.spreading * (1 if stretch.child == LEAF else NODE_ALLOWANCE)
    if not is_traced:
        return bool(share * stretch.steepness**2 > allowed)
    passed = _passed(work, slot, stretch)
    before, after = _passed(work, stretch.before, stretch), _passed(work, stretch.after, stretch)
    most, least, whole = largest(passed), smallest(passed), stretch.low + stretch.high
    return bool(
        share * most * stretch.steepness**2 > allowed * whole
        or share * (most - least) > tolerance.at_shadow_edge * whole
        or shares * larger(magnitude(passed - before), magnitude(passed - after)) > tolerance.between_rays * whole
    )


@inlined
def _horn_energy(packet: Packet, horn: Any) -> Lanes:
    """10 dB above the locomotives, as an endless track at the horn's distance."""
    dx, dy = packet.dx + (packet.x - horn.x), packet.dy + (packet.y - horn.y)
    nearness = 50 / sqrt(larger(dx * dx + dy * dy, NEAREST_FT**2))
    return (nearness * sqrt(nearness) if packet.is_soft else nearness) * (HORN * horn.high)


@inlined
def _integrate(
    work: Work, packet: Packet, in_woods: int, sources: Sources, obstacles: Obstacles, tolerance: Tolerance
) -> tuple[Lanes, int]:
    """First without rays, which is cheap. Then every stretch is traced, and the splitting goes on where it must."""
    horns, count, traced, is_tracing = spread(0), min(1, len(sources.nodes)), 0, False
    for number in range(len(sources.horns)):
        horn = sources.horns[number]
        heard = _horn_energy(packet, horn) * transmitted(obstacles, packet, in_woods, horn.x, horn.y, horn)[1]
        store(work.horns, number, heard)
        horns = horns + heard
    if count:
        _put_node(work, 0, packet, sources, 0)
        work.stretches[0].before = work.stretches[0].after = 0
    for _ in range(MOST_ROUNDS):
        while is_tracing and traced < count:
            stretch = work.stretches[traced]
            piece = sources.pieces[stretch.piece]
            x, y = piece.x + stretch.middle * piece.run_x, piece.y + stretch.middle * piece.run_y
            low, high = transmitted(obstacles, packet, in_woods, x, y, piece)
            store(work.lanes, ROWS * traced + LOW, low)
            store(work.lanes, ROWS * traced + HIGH, high)
            traced += 1
        total, before = horns, count
        for slot in range(count):
            total = total + _heard(work, slot, is_tracing)
        per_total = 1 / total
        for slot in range(before):
            if count + 2 <= len(work.stretches) and _is_too_coarse(work, slot, per_total, tolerance, is_tracing):
                count = _split(work, slot, count, packet, sources)
        if count == before:
            if is_tracing:
                return total, count
            is_tracing = True
    return spread(math.nan), 0


@cached(error_model="numpy", _nrt=False)
def energies(
    centres: Array, dx: Array, dy: Array, in_woods: Array, height_ft: float, is_soft: bool, sources: Sources,
    obstacles: Obstacles, tolerance: Tolerance, work: Work, out: Array, counts: Array,
) -> None:  # fmt: skip
    """Fills `out` with each packet's energies, and `counts` with its number of stretches."""
    for number in range(len(centres)):
        xs, ys = load(dx, number), load(dy, number)
        reach_ft = math.sqrt(float(largest(xs * xs + ys * ys)))
        packet = Packet(centres[number, 0], centres[number, 1], xs, ys, reach_ft, height_ft, is_soft)
        total, counts[number] = _integrate(work, packet, in_woods[number], sources, obstacles, tolerance)
        store(out, number, total)
