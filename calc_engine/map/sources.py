"""Roads and railways as straight pieces, in a tree whose nodes can stand for everything below them from afar."""

import math
from typing import NamedTuple

import numpy as np

from calc_engine.map.compiled import cached
from calc_engine.map.geometry import Array

LEAF = -1
PIECE = np.dtype(
    [
        ("x", "f8"), ("y", "f8"), ("run_x", "f8"), ("run_y", "f8"), ("length_ft", "f8"),  # a horn has no length
        ("low_source_energy", "f8"), ("high_source_energy", "f8"),  # at 50 ft
        ("low_source_height_ft", "f8"), ("high_source_height_ft", "f8"), ("half_width_ft", "f8"),
        ("group", "i8"),  # matches it with the edges of its own deck or cut
        ("owner", "i8"),  # its place among the scene's sources
    ]
)  # fmt: skip
NODE = np.dtype(
    [
        ("x", "f8"), ("y", "f8"),  # the centre of its energy
        ("xx", "f8"), ("xy", "f8"), ("yy", "f8"),  # and that energy's covariance
        ("length_ft", "f8"),  # across all of it
        ("low_source_energy", "f8"), ("high_source_energy", "f8"),  # at 50 ft, times the length of their pieces
        ("piece", "i8"),  # the one whose middle is traced for all, from the louder child
        ("child", "i8"),  # the first of two, or LEAF
    ]
)  # fmt: skip


class Sources(NamedTuple):
    pieces: Array
    nodes: Array
    horns: Array


def build_tree(pieces: Array) -> Array:
    """The nodes of a binary tree, root first. Each node's pieces are halved across their wider extent."""
    nodes = np.zeros(max(0, 2 * len(pieces) - 1), NODE)
    middles = np.stack([pieces["x"] + pieces["run_x"] / 2, pieces["y"] + pieces["run_y"] / 2])
    order, spans = np.arange(len(pieces)), np.zeros((len(nodes), 2), np.int64)
    level, count = np.arange(min(1, len(nodes))), 1
    spans[level, 1] = len(pieces)
    nodes["child"] = LEAF
    while len(level := level[spans[level, 1] - spans[level, 0] > 1]):
        starts, sizes = spans[level, 0], spans[level, 1] - spans[level, 0]
        offsets = np.cumsum(sizes) - sizes
        places = np.repeat(starts - offsets, sizes) + np.arange(sizes.sum())
        points = middles[:, order[places]]
        extents = np.maximum.reduceat(points, offsets, axis=1) - np.minimum.reduceat(points, offsets, axis=1)
        keys = np.where(np.repeat(extents[0] > extents[1], sizes), points[0], points[1])
        order[places] = order[places][np.lexsort((keys, np.repeat(level, sizes)))]
        nodes["child"][level] = children = count + 2 * np.arange(len(level))
        spans[children] = np.column_stack([starts, starts + sizes // 2])
        spans[children + 1] = np.column_stack([starts + sizes // 2, starts + sizes])
        level, count = np.arange(count, count + 2 * len(level)), count + 2 * len(level)
    nodes["piece"] = order[spans[:, 0]]
    _combine_children(nodes, pieces)
    return nodes


@cached()
def _combine_children(nodes: Array, pieces: Array) -> None:
    """Gives each node the energy, centre and extent of the pieces below it."""
    for number in range(len(nodes) - 1, -1, -1):
        node = nodes[number]
        if node.child == LEAF:
            piece = pieces[node.piece]
            node.x, node.y, node.length_ft = piece.x + piece.run_x / 2, piece.y + piece.run_y / 2, piece.length_ft
            node.low_source_energy = piece.low_source_energy * piece.length_ft
            node.high_source_energy = piece.high_source_energy * piece.length_ft
            node.xx, node.xy, node.yy = piece.run_x**2 / 12, piece.run_x * piece.run_y / 12, piece.run_y**2 / 12
            continue
        a, b = nodes[node.child], nodes[node.child + 1]
        node.low_source_energy = a.low_source_energy + b.low_source_energy
        node.high_source_energy = a.high_source_energy + b.high_source_energy
        share = (a.low_source_energy + a.high_source_energy) / (node.low_source_energy + node.high_source_energy)
        node.x, node.y = b.x + share * (a.x - b.x), b.y + share * (a.y - b.y)
        node.piece = a.piece if share >= 0.5 else b.piece
        dx, dy = a.x - b.x, a.y - b.y
        node.xx = share * a.xx + (1 - share) * (b.xx + share * dx * dx)
        node.xy = share * a.xy + (1 - share) * (b.xy + share * dx * dy)
        node.yy = share * a.yy + (1 - share) * (b.yy + share * dy * dy)
        separation_ft = math.hypot(dx, dy)
        node.length_ft = max(a.length_ft + 2 * (1 - share) * separation_ft, b.length_ft + 2 * share * separation_ft)
